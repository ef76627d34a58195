import { collectProblems, type Problem } from '../common/refusal';
import { countOf, formatCount, formatPercent, listOf, quotedList } from '../common/words';
import { GRADES, type Facts, type Suitability } from '../methods/facts';
import type { Method, Role } from '../methods/method';
import { MECHANISMS, QUESTIONS, SPECIAL_ROLES, type Question, type RoleId } from '../methods/vocabulary';
import { COLUMN_TYPES, type ColumnType } from '../table/column';
import type { Dataset } from '../table/dataset';
import { checkPlan } from './check';
import { factsOf, methodsFor, planFor, type Enquiry } from './enquiry';
import type { Plan } from './plan';
import { describeIgnoredPatient, ignoredPatient } from './repeated-rows';

export { planFor, type Enquiry };

export interface Advice {
  method: string;
  fits: boolean;
  advised: boolean;
  /** Why it is advised, in two sentences; else how well it suits, on what condition, or why it does not fit. */
  reason: string;
}

/** A plan's problems. `decisive` is set while no method has been found to fit, so that this one would be advised. */
export type Checker = (plan: Plan, decisive: boolean) => Problem[];

/** The roles of the question, with every type that any of its methods accepts. */
export function rolesOfQuestion(question: Question): { id: RoleId; types: ColumnType[]; optional: boolean }[] {
  const optional: RoleId[] = ['auxiliary', ...SPECIAL_ROLES];
  return [...QUESTIONS[question].roles, ...optional].flatMap((id) => {
    const roles: (Role | undefined)[] = methodsFor(question).map((method) => method.roles[id]);
    const types = COLUMN_TYPES.filter((type) => roles.some((role) => role?.types.includes(type)));
    return types.length > 0 ? [{ id, types, optional: optional.includes(id) }] : [];
  });
}

/** The methods for a question, the best first and those that refuse last. */
export function adviseMethods(
  dataset: Dataset,
  enquiry: Enquiry,
  check: Checker = (plan) => checkPlan(dataset, plan),
): Advice[] {
  const facts = factsIfKnown(dataset, enquiry);
  const fitting: Advice[] = [];
  const refusing: Advice[] = [];
  for (const { method, because, condition } of rankMethods(methodsFor(enquiry.question), enquiry, facts)) {
    const advised = fitting.length === 0;
    const refused = check(planFor(method, enquiry), advised).find(({ severity }) => severity === 'refusal');
    if (refused) refusing.push({ method: method.id, fits: false, advised: false, reason: refused.message });
    else {
      const patient = enquiry.question === 'regression' ? ignoredPatient(enquiry, method) : undefined;
      const why = (condition ?? because) + (patient === undefined ? '' : ` ${describeIgnoredPatient(['It'], patient)}`);
      fitting.push({
        method: method.id,
        fits: true,
        advised,
        reason: advised && facts ? `${describeGaps(facts)} ${why}` : why,
      });
    }
  }
  return [...fitting, ...refusing];
}

interface Ranked extends Suitability {
  method: Method;
  /** Where the method is valid only on a condition, and says nothing better about this data. */
  condition?: string;
}

/** Established before exploratory; then valid before valid on a condition; then by grade; then in the given order. */
export function rankMethods(methods: Method[], { mechanism }: Pick<Enquiry, 'mechanism'>, facts?: Facts): Ranked[] {
  const plain: Suitability = { grade: 'usable', because: `It is valid under ${MECHANISMS[mechanism].name}.` };
  const ranked = methods.map((method) => {
    const { grade, because } = (facts && method.advise?.(facts)) ?? plain;
    const condition = grade === 'ideal' ? undefined : method.conditions?.[mechanism];
    const order = [Number(method.standing === 'exploratory'), Number(condition !== undefined), GRADES.indexOf(grade)];
    return { method, grade, because, condition: grade === 'good' ? undefined : condition, order };
  });
  return ranked.sort((first, second) => first.order.map((place, k) => place - second.order[k]).find(Boolean) ?? 0);
}

/** Undefined while the columns are not all chosen; the checks then say what is lacking. */
function factsIfKnown(dataset: Dataset, enquiry: Enquiry): Facts | undefined {
  if (!QUESTIONS[enquiry.question].roles.every((role) => enquiry.roles[role]?.length)) return undefined;
  let facts: Facts | undefined;
  collectProblems(() => {
    facts = factsOf(dataset, enquiry);
    return [];
  });
  return facts;
}

function describeGaps({ rows, incompleteRows, rowsWithoutOutcome, incomplete }: Facts): string {
  if (incompleteRows === 0) return `Nothing is missing in these columns, in any of the ${countOf(rows, 'row')}.`;
  const names = incomplete.map(({ name }) => name);
  const places = [
    ...(rowsWithoutOutcome > 0 ? ['the outcome'] : []),
    ...(names.length > 3
      ? [countOf(names.length, rowsWithoutOutcome > 0 ? 'other column' : 'column')]
      : names.map((name) => quotedList([name]))),
  ];
  return (
    `Of ${countOf(rows, 'row')}, ${formatCount(incompleteRows)} (${formatPercent(incompleteRows / rows)}) ` +
    (`${incompleteRows === 1 ? 'has' : 'have'} a gap, ` +
      `${names.length + Number(rowsWithoutOutcome > 0) === 1 ? 'only ' : ''}in ${listOf(places, 'or')}.`)
  );
}
