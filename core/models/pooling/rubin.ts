import { mean, observedMoments } from '../../compute/vector';

export interface Pooled {
  estimate: number;
  se: number;
  df: number;
  within: number;
  between: number;
  /** The share of the total variance that is due to the gaps. */
  lambda: number;
  /** The fraction of missing information. */
  fmi: number;
  /** Of the estimate, from using only m imputations. */
  monteCarloError: number;
}

/**
 * Pools one estimate over m imputed data sets (Rubin 1987), with the df of Barnard and Rubin (1999):
 *
 *   T = W + (1 + 1/m) B      lambda = (1 + 1/m) B / T      1 / df = lambda^2 / (m - 1) + 1 / df_observed
 *
 * `completeDf` is the residual df had nothing been missing, or Infinity.
 */
export function poolRubin(estimates: ArrayLike<number>, variances: ArrayLike<number>, completeDf: number): Pooled {
  const m = estimates.length;
  if (m < 2 || variances.length !== m)
    throw new RangeError(`cannot pool ${m} estimates and ${variances.length} variances`);
  const { mean: estimate, standardDeviation } = observedMoments(estimates);
  const [within, between] = [mean(variances), standardDeviation ** 2];
  const total = within + (1 + 1 / m) * between;
  const lambda = 1 - within / total;
  const observedDf = (1 - lambda) * completeDf * (1 - 2 / (completeDf + 3));
  const df = 1 / (lambda ** 2 / (m - 1) + 1 / observedDf);
  const fmi = lambda + ((1 - lambda) * 2) / (df + 3);
  return { estimate, se: Math.sqrt(total), df, within, between, lambda, fmi, monteCarloError: Math.sqrt(between / m) };
}
