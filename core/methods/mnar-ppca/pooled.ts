import { cholesky, solveLower } from '../../compute/cholesky';
import { multiplyVector } from '../../compute/dense';
import { rowOf } from '../../compute/matrix';
import { dot, range } from '../../compute/vector';
import type { Gaussian } from '../../models/incomplete-gaussian';
import { entry, regressionsWithin, singularRefusal, type Moments } from './moments';

/** In this folder `selected` holds u and T: the moments of (an MNAR column, the pivots) where all are observed. */

export interface Correction {
  mean: number;
  variance: number;
  /** With each pivot. */
  covariances: Float64Array;
}

export interface PivotFit {
  slopes: Float64Array;
  rSquared: number;
  fStatistic: number;
}

export function regressOnPivots({ count, covariance }: Moments): PivotFit {
  const pivots = covariance.rows - 1;
  const { slopes, residualVariance } = regressionsWithin(covariance, [...range(pivots + 1)])(0);
  const rSquared = 1 - residualVariance / entry(covariance, 0, 0);
  return { slopes: slopes.slice(1), rSquared, fStatistic: (rSquared / (1 - rSquared) / pivots) * (count - pivots - 1) };
}

/**
 * With D = S_PP - T_PP:   alpha_m = u_m + w'(alpha_P - u_P),   S_mm = T_mm + w'Dw,   S_Pm = T_Pm + Dw.
 * The slopes c of the column on the pivots give w: c under MAR (the paper's appendix II), and c / R^2 under MNAR.
 */
export function pooledCorrection(selected: Moments, pivots: Gaussian, mechanism: 'mar' | 'mnar'): Correction {
  const { slopes, rSquared } = regressOnPivots(selected);
  const weights = mechanism === 'mar' ? slopes : slopes.map((slope) => slope / rSquared);
  const size = slopes.length;
  const data = pivots.covariance.data.map(
    (value, at) => value - entry(selected.covariance, 1 + Math.floor(at / size), 1 + (at % size)),
  );
  const pull = multiplyVector({ rows: size, columns: size, data }, weights);
  const shifts = pivots.mean.map((mean, k) => mean - selected.mean[k + 1]);
  const observed = rowOf(selected.covariance, 0);
  return {
    mean: selected.mean[0] + dot(weights, shifts),
    variance: observed[0] + dot(weights, pull),
    covariances: pull.map((value, k) => observed[k + 1] + value),
  };
}

/**
 * The covariance s of two MNAR columns, whatever the rank. `both` is of (the two columns, the pivots). Selecting on the
 * two leaves the pivots' slopes g_1, g_2 on them undistorted, so   S_P1 = g_1 S_11 + g_2 s   and   S_P2 = g_1 s + g_2 S_22.
 * These are solved by least squares in the metric of the pivots, each in SDs of its column.
 */
export function pooledPairCovariance(both: Moments, pair: readonly [Correction, Correction], pivots: Gaussian): number {
  const t = (j: number, k: number): number => entry(both.covariance, j, k);
  const lower = cholesky(pivots.covariance);
  const determinant = t(0, 0) * t(1, 1) - t(0, 1) ** 2;
  if (!lower || !(determinant > 1e-10 * t(0, 0) * t(1, 1))) throw singularRefusal();
  const slopes = [0, 1].map((own) =>
    pivots.mean.map((_, k) => (t(1 - own, 1 - own) * t(own, k + 2) - t(0, 1) * t(1 - own, k + 2)) / determinant),
  );
  let [numerator, denominator] = [0, 0];
  pair.forEach(({ covariances, variance }, own) => {
    const left = solveLower(
      lower,
      covariances.map((value, k) => value - slopes[own][k] * variance),
    );
    const other = solveLower(lower, slopes[1 - own]);
    numerator += dot(other, left) / t(own, own);
    denominator += dot(other, other) / t(own, own);
  });
  return numerator / denominator;
}
