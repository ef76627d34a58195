import { adviseMethods, planFor, rolesOfQuestion } from '../../core/analysis/advice';
import { checkPlan } from '../../core/analysis/check';
import { describeMethods, findMethod } from '../../core/methods/registry';
import { QUESTIONS, type Question } from '../../core/methods/vocabulary';
import type { Dataset } from '../../core/table/dataset';
import type { Catalogue, Draft, Review } from '../bridge';

export function catalogue(): Catalogue {
  const questions = (Object.keys(QUESTIONS) as Question[]).map((id) => ({ id, roles: rolesOfQuestion(id) }));
  return { methods: describeMethods(), questions };
}

/** The methods for the form as it stands, and the plan and problems of the chosen one. */
export function reviewDraft(dataset: Dataset, draft: Draft): Review {
  const { question, roles, mechanism, levels, seed } = draft;
  // Advanced options stay out of the advice, or a half-typed number would reorder the methods.
  const advice = adviseMethods(dataset, { question, roles, mechanism, options: levels });
  const { method } = advice.find((entry) => entry.method === draft.method) ?? advice[0];
  const options = { ...draft.options[method], ...levels };
  const plan = { ...planFor(findMethod(method), { question, roles, mechanism, options }), seed };
  return { advice, plan, problems: checkPlan(dataset, plan) };
}
