import { adviseMethods, planFor, rolesOfQuestion, type Advice } from '../../core/analysis/advice';
import { checkPlan } from '../../core/analysis/check';
import type { Plan } from '../../core/analysis/plan';
import { describeMethods, findMethod } from '../../core/methods/registry';
import { QUESTIONS, type Question } from '../../core/methods/vocabulary';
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
  return { advice, method, problems: checkPlan(dataset, planOfDraft(dataset, { ...draft, method })) };
}
