import { medianInPlace } from '../../compute/order-statistics';
import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';
import type { Gaussian } from '../../models/incomplete-gaussian';
import { entry, regressionsWithin, type Moments } from './moments';
import type { Correction } from './pooled';

/**
 * The published estimators (section 3), as medians over sets of pivots. Their sigma^2 terms are left out, as in the
 * authors' code: least-squares slopes have already absorbed the noise.
 */

const MOST_SETS = 100;

const median = (values: number[]): number => medianInPlace(Float64Array.from(values));

/** Every set of `size` among `count` pivots; or, of too many, a sample in which each pivot occurs. */
export function pivotSets(count: number, size: number, random: Random): number[][] {
  let total = 1;
  for (let k = 0; k < size; k++) total = (total * (count - k)) / (k + 1);
  if (total <= MOST_SETS) return subsets(0, count, size);
  const sets = new Map<string, number[]>();
  // The first shuffle is dealt out whole, which covers every pivot.
  for (let first = true; sets.size < MOST_SETS; first = false) {
    const order = random.shuffle(range(count));
    for (let start = 0; start < (first ? count : 1); start += size) {
      const set = Array.from({ length: size }, (_, k) => order[(start + k) % count]).sort((a, b) => a - b);
      sets.set(set.join(), set);
    }
  }
  return [...sets.values()];
}

function subsets(from: number, count: number, size: number): number[][] {
  if (size === 0) return [[]];
  return [...range(count - size - from + 1)].flatMap((step) =>
    subsets(from + step + 1, count, size - 1).map((rest) => [from + step, ...rest]),
  );
}

/** `means` holds the estimate of each set and response, of which `mean` is the median. */
export function publishedCorrection(
  selected: Moments,
  pivots: Gaussian,
  sets: readonly number[][],
  estimator: 'algebraic' | 'graphical',
): Correction & { means: number[] } {
  const full = (j: number, k: number): number => entry(pivots.covariance, j, k);
  const shift = (k: number): number => pivots.mean[k] - selected.mean[k + 1];
  const g = pivots.mean.map((_, k) => entry(selected.covariance, k + 1, 0) / entry(selected.covariance, 0, 0));
  const [means, variances]: number[][] = [[], []];
  const covariances = Array.from(g, (): number[] => []);

  for (const set of sets) {
    const regress = regressionsWithin(selected.covariance, [0, ...set.map((k) => k + 1)]);
    set.forEach((j, place) => {
      const { slopes, residualVariance } = regress(place + 1);
      const own = slopes[0];
      const overRest = (value: (k: number) => number): number =>
        set.reduce((total, k, at) => total + slopes[at + 1] * value(k), 0);
      // Equation 17.
      means.push(selected.mean[0] + (shift(j) - overRest(shift)) / own);
      if (estimator === 'graphical') {
        // Equations 14 to 16.
        const k = set[1 - place];
        const covariance = (full(j, k) - overRest((other) => full(other, k))) / own;
        covariances[k].push(covariance);
        variances.push(covariance / g[k]);
        return;
      }
      // System 18, centred.
      const explained = full(j, j) - residualVariance - overRest((k) => overRest((other) => full(k, other)));
      const variance = explained / (own ** 2 + 2 * own * overRest((k) => g[k]));
      variances.push(variance);
      for (const k of set) covariances[k].push(g[k] * variance);
    });
  }
  return {
    means,
    mean: median(means),
    variance: median(variances),
    covariances: Float64Array.from(covariances, median),
  };
}

/**
 * Definition 16. `selected` is of (two MNAR columns, the pivots). Each of `sets` has r - 1 pivots, one of which is
 * regressed on the rest and the two columns:   S_12 = (S_jj - Q - b' S0 b) / (2 b_1 b_2).
 */
export function publishedPairCovariance(
  selected: Moments,
  pair: readonly [Correction, Correction],
  pivots: Gaussian,
  sets: readonly number[][],
): number {
  const known = (a: number, b: number): number => {
    if (a > b) return known(b, a);
    if (a >= 2) return entry(pivots.covariance, a - 2, b - 2);
    return b >= 2 ? pair[a].covariances[b - 2] : a === b ? pair[a].variance : 0;
  };
  const estimates = sets.flatMap((set) => {
    const block = [0, 1, ...set.map((k) => k + 2)];
    const regress = regressionsWithin(selected.covariance, block);
    return set.map((j, place) => {
      const { slopes, residualVariance } = regress(place + 2);
      let explained = 0;
      block.forEach((a, i) => block.forEach((b, k) => (explained += slopes[i] * slopes[k] * known(a, b))));
      return (known(j + 2, j + 2) - residualVariance - explained) / (2 * slopes[0] * slopes[1]);
    });
  });
  return median(estimates);
}
