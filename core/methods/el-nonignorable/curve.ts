import { conclusionOf } from '../../models/conclusion';
import type { Estimate } from '../../models/findings';

/** The fit at one assumed gamma, the log odds ratio per SD. */
export interface Point {
  gamma: number;
  estimates: Estimate[];
  /** Implied, of all non-responders, in the outcome's units. */
  missingMean: number;
  effectiveSampleSize: number;
}

const STEPS_PER_SIDE = 7;

/** Even steps from -`limit` to `limit`, and on to `own` where it lies beyond. 0 and `own` are always among them. */
export function gammaGrid(limit: number, own: number): number[] {
  const side = (end: number): number[] =>
    Array.from({ length: STEPS_PER_SIDE }, (_, step) => end * ((step + 1) / STEPS_PER_SIDE));
  const others = [...side(Math.min(-limit, own)), ...side(Math.max(limit, own))];
  return [...new Set([0, own, ...others.filter((gamma) => Math.abs(gamma - own) > 1e-9)])].sort((a, b) => a - b);
}

/** The nearest gammas on either side of `from` at which a limit of the term's interval meets zero. */
export function tippingPoints(curve: readonly Point[], term: number, from: number): { below?: number; above?: number } {
  const start = curve.findIndex(({ gamma }) => gamma === from);
  const [below, above] = [curve.slice(0, start + 1).reverse(), curve.slice(start)].map((path) => {
    const conclusions = path.map(({ estimates }) => conclusionOf(estimates[term]));
    const changed = conclusions.findIndex((conclusion) => conclusion !== conclusions[0]);
    if (changed < 0) return undefined;
    const side = (conclusions[0] || conclusions[changed]) === 1 ? 'lower' : 'upper';
    const [near, far] = [path[changed - 1], path[changed]];
    const [nearLimit, farLimit] = [near, far].map(({ estimates }) => estimates[term][side] ?? NaN);
    // Over one step the limit is close to straight.
    return near.gamma + ((far.gamma - near.gamma) * nearLimit) / (nearLimit - farLimit);
  });
  return { below, above };
}

/**
 * Limits that span the intervals at every gamma, and so cover at least as often as the one at the true gamma, if that is
 * in the range. No single standard error or p-value goes with them.
 */
export function spanningEstimates(curve: readonly Point[], middle: readonly Estimate[]): Estimate[] {
  return middle.map(({ se: _se, pValue: _pValue, ...estimate }, term) => ({
    ...estimate,
    lower: Math.min(...curve.map(({ estimates }) => estimates[term].lower ?? NaN)),
    upper: Math.max(...curve.map(({ estimates }) => estimates[term].upper ?? NaN)),
  }));
}
