import { planFor, rolesOfQuestion, type Enquiry } from '../../core/analysis/advice';
import { checkPlan } from '../../core/analysis/check';
import type { Plan } from '../../core/analysis/plan';
import { warning, type Problem } from '../../core/common/refusal';
import { memoryBudget } from '../../core/compute/memory';
import { describeMethods, findMethod } from '../../core/methods/registry';
import { QUESTIONS, ROLES, type Question, type RoleId } from '../../core/methods/vocabulary';
import type { Dataset } from '../../core/table/dataset';
import type { Catalogue, Draft, Review } from '../bridge';
import { adviseQuickly } from './quick-advice';

export function catalogue(): Catalogue {
  const questions = (Object.keys(QUESTIONS) as Question[]).map((id) => ({ id, roles: rolesOfQuestion(id) }));
  return { methods: describeMethods(), questions: questions.filter(({ roles }) => roles.length > 0) };
}

export function planOfDraft({
  question,
  roles,
  mechanism,
  levels,
  seed,
  method,
  ...draft
}: Draft & { method: string }): Plan {
  const options = { ...draft.options[method], ...levels };
  return { ...planFor(findMethod(method), { question, roles, mechanism, options }), seed };
}

const MOST_REMEMBERED = 100;

/** Checks pass over every row, so their answers are kept for when the analyst comes back to the same choices. */
function remembering<Input, Answer>(work: (input: Input) => Answer): (input: Input) => Answer {
  const answers = new Map<string, Answer>();
  let leastFree = Infinity;
  return (input) => {
    const key = JSON.stringify(input);
    // A refusal for lack of memory must not outlast the closing of other programs.
    const { free } = memoryBudget();
    if (answers.size > MOST_REMEMBERED || free > 1.1 * leastFree) answers.clear();
    leastFree = answers.size > 0 ? Math.min(leastFree, free) : free;
    if (!answers.has(key)) answers.set(key, work(input));
    return answers.get(key)!;
  };
}

export function checkerOf(dataset: Dataset): (plan: Plan) => Problem[] {
  return remembering((plan: Plan) => checkPlan(dataset, plan));
}

export function reviewerOf(dataset: Dataset, check = checkerOf(dataset)): (draft: Draft) => Review {
  const advise = remembering((enquiry: Enquiry) => adviseQuickly(dataset, enquiry, check));
  return (draft) => {
    const { question, roles, mechanism, levels } = draft;
    // Advanced options stay out of the advice, or a half-typed number would reorder the methods.
    const advice = advise({ question, roles, mechanism, options: levels });
    const method = draft.method ?? advice[0].method;
    return { advice, method, problems: [...check(planOfDraft({ ...draft, method })), ...unusedRoles(draft, method)] };
  };
}

/** The form offers every role of the question, and the plan drops those that the method does not take. */
function unusedRoles(draft: Draft, methodId: string): Problem[] {
  const { title, roles } = findMethod(methodId);
  return (Object.keys(ROLES) as RoleId[])
    .filter((id) => draft.roles[id]?.length && !roles[id])
    .map((id) => warning(`${title} takes no ${ROLES[id].label.toLowerCase()}, so those chosen will not be used.`));
}
