import { cholesky, solveLower } from '../compute/cholesky';
import { chiSquaredUpperTail } from '../compute/distributions';
import { submatrix } from '../compute/matrix';
import { dot } from '../compute/vector';
import type { Gaussian, GaussianStatistics } from '../models/incomplete-gaussian';

/**
 * Little's (1988) test, from the maximum-likelihood mean and covariance S (divisor n) on the statistics' scale:
 *
 *   sum over patterns of  n (mean - mu_o)' inverse(S_oo) (mean - mu_o),   df = sum of observed columns - columns
 */
export function littleStatistic(
  { patterns }: GaussianStatistics,
  model: Gaussian,
): { statistic: number; df: number; pValue: number } {
  let statistic = 0;
  let df = -model.mean.length;
  for (const { count, observed, mean } of patterns) {
    const lower = cholesky(submatrix(model.covariance, observed, observed));
    if (!lower) throw new RangeError('the covariance must be positive definite');
    const distance = solveLower(
      lower,
      observed.map((column, j) => mean[j] - model.mean[column]),
    );
    statistic += count * dot(distance, distance);
    df += observed.length;
  }
  return { statistic, df, pValue: df > 0 ? chiSquaredUpperTail(statistic, df) : NaN };
}
