import { cholesky, invertCholesky, logDeterminant } from '../compute/cholesky';
import { submatrix, zeros, type Matrix } from '../compute/matrix';
import { dot } from '../compute/vector';
import type { GaussianStatistics, PatternStatistics } from './pattern-statistics';

export interface Gaussian {
  mean: Float64Array;
  covariance: Matrix;
}

export interface GaussianStep {
  next: Gaussian;
  /** These two describe the model that the step started from. */
  logLikelihood: number;
  logDeterminant: number;
}

/**
 * One EM step for a multivariate normal (Dempster, Laird and Rubin 1977); undefined if the covariance is singular.
 *
 * With K the inverse covariance, a pattern that lacks m and has o gets C = inverse of K_mm, and a row's deviation d from
 * the mean is filled by d_m = -C K_mo d_o. The new moments are those of the filled rows, plus the mean of C.
 * The likelihood comes free: d_o' inverse(S_oo) d_o = d' K d, and det S_oo = det S det K_mm.
 */
export function gaussianStep(statistics: GaussianStatistics, model: Gaussian): GaussianStep | undefined {
  const lower = cholesky(model.covariance);
  if (!lower) return undefined;
  const precision = invertCholesky(lower);
  const size = model.mean.length;
  const { patterns, rowCount } = statistics;

  const total = new Float64Array(size);
  // H, with H + H' = the sum of d d' over the filled rows.
  const filledHalf = observedProducts(statistics, model.mean);
  const conditional = new Float64Array(size * size);
  const filler = new Filler(precision, filledHalf);
  let deviance = rowCount * logDeterminant(lower);
  for (const pattern of patterns) {
    const { count, observed, missing, mean, spread } = pattern;
    const block = cholesky(submatrix(precision, missing, missing));
    if (!block) return undefined;
    const residual = invertCholesky(block).data;
    deviance += count * (logDeterminant(block) + observed.length * Math.log(2 * Math.PI));
    for (let a = 0; a < missing.length; a++) {
      for (let b = 0; b < missing.length; b++) {
        conditional[missing[a] * size + missing[b]] += count * residual[a * missing.length + b];
      }
    }
    const { deviation } = filler;
    for (let j = 0; j < observed.length; j++) deviation[observed[j]] = mean[j] - model.mean[observed[j]];
    filler.add(pattern, residual, count);
    for (let j = 0; j < size; j++) total[j] += count * deviation[j];
    for (let row = 0; missing.length > 0 && row < spread.rows; row++) {
      for (let j = 0; j < observed.length; j++) deviation[observed[j]] = spread.data[row * observed.length + j];
      filler.add(pattern, residual, 1);
    }
  }

  const shift = total.map((value) => value / rowCount);
  const covariance = zeros(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const products = filledHalf[i * size + j] + filledHalf[j * size + i] + conditional[i * size + j];
      covariance.data[i * size + j] = covariance.data[j * size + i] = products / rowCount - shift[i] * shift[j];
    }
  }
  return {
    next: { mean: model.mean.map((value, j) => value + shift[j]), covariance },
    logLikelihood: -(deviance + 2 * dot(precision.data, filledHalf)) / 2,
    logDeterminant: logDeterminant(lower),
  };
}

/** H with H + H' = the sum of d_i d_j over the rows in which both columns are observed. */
function observedProducts({ pairs }: GaussianStatistics, mean: Float64Array): Float64Array {
  const size = mean.length;
  const half = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const at = i * size + j;
      half[at] = (pairs.products[at] + pairs.counts[at] * mean[i] * mean[j]) / 2 - pairs.sums[at] * mean[j];
    }
  }
  return half;
}

/** Fills the gaps of one deviation at a time, and adds the products that involve them to H. */
class Filler {
  readonly deviation: Float64Array;
  private readonly pull: Float64Array;

  constructor(
    private readonly precision: Matrix,
    private readonly half: Float64Array,
  ) {
    this.deviation = new Float64Array(precision.rows);
    this.pull = new Float64Array(precision.rows);
  }

  add({ observed, missing }: PatternStatistics, residual: Float64Array, weight: number): void {
    const { deviation, pull, half } = this;
    const { rows: size, data: k } = this.precision;
    const gaps = missing.length;
    for (let a = 0; a < gaps; a++) {
      const offset = missing[a] * size;
      let value = 0;
      for (let j = 0; j < observed.length; j++) value += k[offset + observed[j]] * deviation[observed[j]];
      pull[a] = value;
    }
    for (let a = 0; a < gaps; a++) {
      let value = 0;
      for (let b = 0; b < gaps; b++) value -= residual[a * gaps + b] * pull[b];
      deviation[missing[a]] = value;
    }
    for (let a = 0; a < gaps; a++) {
      const offset = missing[a] * size;
      const factor = weight * deviation[missing[a]];
      for (let j = 0; j < observed.length; j++) half[offset + observed[j]] += factor * deviation[observed[j]];
      for (let b = 0; b < gaps; b++) half[offset + missing[b]] += 0.5 * factor * deviation[missing[b]];
    }
  }
}
