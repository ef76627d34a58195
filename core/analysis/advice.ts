import type { Method, Role } from '../methods/method';
import { METHODS } from '../methods/registry';
import { MECHANISMS, QUESTIONS, type Mechanism, type Question, type RoleId } from '../methods/vocabulary';
import { COLUMN_TYPES, type ColumnType } from '../table/column';
import type { Dataset } from '../table/dataset';
import { checkPlan } from './check';
import type { Plan } from './plan';

/** What the analyst has said before choosing a method. */
export interface Enquiry {
  question: Question;
  roles: Plan['roles'];
  mechanism: Mechanism;
  options?: Plan['options'];
}

export interface Advice {
  method: string;
  fits: boolean;
  advised: boolean;
  /** Why it fits, on what condition, or why it does not. */
  reason: string;
}

function methodsFor(question: Question): Method[] {
  return METHODS.filter((method) => method.questions.includes(question));
}

/** The roles of the question, with every type that any of its methods accepts. */
export function rolesOfQuestion(question: Question): { id: RoleId; types: ColumnType[]; optional: boolean }[] {
  return [...QUESTIONS[question].roles, 'auxiliary' as const].flatMap((id) => {
    const roles: (Role | undefined)[] = methodsFor(question).map((method) => method.roles[id]);
    const types = COLUMN_TYPES.filter((type) => roles.some((role) => role?.types.includes(type)));
    return types.length > 0 ? [{ id, types, optional: id === 'auxiliary' }] : [];
  });
}

/** The enquiry as a plan for one method, without the roles and options that it does not declare. */
export function planFor(method: Method, { roles, mechanism, options = {} }: Enquiry): Plan {
  const declared = <Entries extends object>(entries: Entries, known: object): Entries =>
    Object.fromEntries(Object.entries(entries).filter(([name]) => Object.hasOwn(known, name))) as Entries;
  return {
    method: method.id,
    mechanism,
    roles: declared(roles, method.roles),
    options: declared(options, method.options),
  };
}

/** The methods for a question: those valid under the assumption, then those valid on a condition, then the rest. */
export function adviseMethods(dataset: Dataset, enquiry: Enquiry): Advice[] {
  const ranked = methodsFor(enquiry.question).map((method) => {
    const refused = checkPlan(dataset, planFor(method, enquiry)).find((problem) => problem.severity === 'refusal');
    const condition = method.conditions?.[enquiry.mechanism];
    const reason = refused?.message ?? condition ?? `Valid under ${MECHANISMS[enquiry.mechanism].name}.`;
    const rank = refused ? 3 : condition ? 2 : method.standing === 'exploratory' ? 1 : 0;
    return { method: method.id, fits: !refused, reason, rank };
  });
  return ranked
    .sort((first, second) => first.rank - second.rank)
    .map(({ method, fits, reason }, position) => ({ method, fits, advised: fits && position === 0, reason }));
}
