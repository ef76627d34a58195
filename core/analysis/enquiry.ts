import { gatherFacts, type Facts } from '../methods/facts';
import type { Method } from '../methods/method';
import { findMethod, METHODS } from '../methods/registry';
import type { Mechanism, Question } from '../methods/vocabulary';
import type { Dataset } from '../table/dataset';
import { findColumn } from '../table/find-column';
import { findApplicableRows, restrictInputs } from './applicable-rows';
import type { Plan } from './plan';

/** What the analyst has said before choosing a method. */
export interface Enquiry {
  question: Question;
  roles: Plan['roles'];
  mechanism: Mechanism;
  options?: Plan['options'];
}

export function methodsFor(question: Question): Method[] {
  return METHODS.filter((method) => method.questions.includes(question));
}

/** The entries whose names the declaration knows. */
export function declaredIn<Entries extends object>(known: object, entries: Entries): Entries {
  return Object.fromEntries(Object.entries(entries).filter(([name]) => Object.hasOwn(known, name))) as Entries;
}

/** The enquiry as a plan for one method, without the roles and options that it does not declare. */
export function planFor(method: Method, { question, roles, mechanism, options = {} }: Enquiry): Plan {
  return {
    method: method.id,
    question,
    mechanism,
    roles: declaredIn(method.roles, roles),
    options: declaredIn(method.options, options),
  };
}

/** The options that say what is estimated. Any other may mean something else to another method, even by the same name. */
export function definingOptions({ method, options = {} }: Plan): NonNullable<Plan['options']> {
  const declared = Object.entries(findMethod(method).options);
  const defining = declared.filter(([name, { kind }]) => name in options && (kind === 'level' || name === 'family'));
  return Object.fromEntries(defining.map(([name]) => [name, options[name]]));
}

/** Over the rows that a method would see. Call it once some method has accepted the enquiry's columns. */
export function factsOf(dataset: Dataset, { question, roles, mechanism }: Enquiry): Facts {
  const chosen = Object.entries(roles).map(([id, names]) => [id, names.map((name) => findColumn(dataset, name))]);
  const inputs = { columns: Object.fromEntries(chosen), options: {}, mechanism, question };
  const applicability = findApplicableRows(inputs);
  return gatherFacts(question, applicability ? restrictInputs(inputs, applicability) : inputs);
}
