import { listOf } from '../../common/words';
import type { Method } from '../../methods/method';
import { MECHANISMS, type Mechanism, type Question } from '../../methods/vocabulary';
import { definingOptions, methodsFor, planFor } from '../enquiry';
import type { FullPlan, Plan } from '../plan';

/** One fit of a comparison. */
export interface Candidate {
  method: Method;
  /** The assumptions under which this one fit is valid. */
  mechanisms: Mechanism[];
  /** "Richardson-SGD, MAR". */
  label: string;
  /** It is the analysis from which the comparison was started. */
  own: boolean;
}

/** The assumptions of a method, grouped by the fit that they give. */
export function fitsOf({ mechanisms, separateFits = [] }: Method): Mechanism[][] {
  const shared = mechanisms.filter((mechanism) => !separateFits.includes(mechanism));
  return [...(shared.length > 0 ? [shared] : []), ...separateFits.map((mechanism) => [mechanism])];
}

/** The analyst's own fit first, then the others in the registry's order. */
export function candidatesFor(question: Question, plan: FullPlan): Candidate[] {
  const candidates = methodsFor(question).flatMap((method) => {
    const fits = fitsOf(method);
    const own = fits.find((mechanisms) => mechanisms.includes(plan.mechanism)) ?? fits[0];
    return fits.map((mechanisms) => ({
      method,
      mechanisms,
      label: fits.length > 1 ? `${method.title}, ${nameMechanisms(mechanisms)}` : method.title,
      own: method.id === plan.method && mechanisms === own,
    }));
  });
  return candidates.sort((first, second) => Number(second.own) - Number(first.own));
}

export function nameMechanisms(mechanisms: readonly Mechanism[]): string {
  return listOf(
    mechanisms.map((mechanism) => MECHANISMS[mechanism].name),
    'or',
  );
}

/** The plans to try for a candidate, in turn: the analyst's method keeps its options where it can. */
export function plansOf(
  { method, mechanisms }: Candidate,
  question: Question,
  plan: FullPlan,
  family?: string,
): Plan[] {
  const shared = { ...definingOptions(plan), ...(family && { family }) };
  const mechanism = mechanisms.includes(plan.mechanism) ? plan.mechanism : mechanisms[mechanisms.length - 1];
  return (method.id === plan.method ? [plan.options, shared] : [shared]).map((options) => ({
    ...planFor(method, { question, roles: plan.roles, mechanism, options }),
    seed: plan.seed,
  }));
}
