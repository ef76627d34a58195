import { adviseMethods, planFor, rolesOfQuestion, type Advice } from '../../core/analysis/advice';
import { checkPlan } from '../../core/analysis/check';
import type { Plan } from '../../core/analysis/plan';
import { warning, type Problem } from '../../core/common/refusal';
import { describeMethods, findMethod } from '../../core/methods/registry';
import { QUESTIONS, ROLES, type Question, type RoleId } from '../../core/methods/vocabulary';
import type { Dataset } from '../../core/table/dataset';
import type { Catalogue, Draft, Review } from '../bridge';

export function catalogue(): Catalogue {
  const questions = (Object.keys(QUESTIONS) as Question[]).map((id) => ({ id, roles: rolesOfQuestion(id) }));
  return { methods: describeMethods(), questions: questions.filter(({ roles }) => roles.length > 0) };
}

/** Advanced options stay out of the advice, or a half-typed number would reorder the methods. */
function adviceOn(dataset: Dataset, { question, roles, mechanism, levels }: Draft): Advice[] {
  return adviseMethods(dataset, { question, roles, mechanism, options: levels });
}

/** The form as a plan for the chosen method, or else for the advised one. */
export function planOfDraft(dataset: Dataset, draft: Draft): Plan {
  const { question, roles, mechanism, levels, seed } = draft;
  const method = draft.method ?? adviceOn(dataset, draft)[0].method;
  const options = { ...draft.options[method], ...levels };
  return { ...planFor(findMethod(method), { question, roles, mechanism, options }), seed };
}

export function reviewDraft(dataset: Dataset, draft: Draft): Review {
  const advice = adviceOn(dataset, draft);
  const method = draft.method ?? advice[0].method;
  const problems = checkPlan(dataset, planOfDraft(dataset, { ...draft, method }));
  return { advice, method, problems: [...problems, ...unusedRoles(draft, method)] };
}

/** The form offers every role of the question, and the plan drops those that the method does not take. */
function unusedRoles(draft: Draft, methodId: string): Problem[] {
  const { title, roles } = findMethod(methodId);
  return (Object.keys(ROLES) as RoleId[])
    .filter((id) => draft.roles[id]?.length && !roles[id])
    .map((id) => warning(`${title} takes no ${ROLES[id].label.toLowerCase()}, so those chosen will not be used.`));
}
