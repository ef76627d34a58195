import { cholesky, invertCholesky, logDeterminant } from '../compute/cholesky';
import { zeros, type Matrix } from '../compute/matrix';
import { dot } from '../compute/vector';
import type { GaussianStatistics, PatternStatistics } from './pattern-statistics';

export interface Gaussian {
  mean: Float64Array;
  covariance: Matrix;
}

export interface GaussianStep {
  next: Gaussian;
  /** Of the model that the step started from. */
  logLikelihood: number;
}

const LOG_TWO_PI = Math.log(2 * Math.PI);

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

  const filler = new Filler(precision, observedProducts(statistics, model.mean));
  let deviance = rowCount * logDeterminant(lower);
  for (const pattern of patterns) {
    deviance += pattern.count * (filler.addPattern(pattern, model.mean) + pattern.observed.length * LOG_TWO_PI);
  }
  if (!Number.isFinite(deviance)) return undefined;

  const { total, half, conditional } = filler;
  const shift = total.map((value) => value / rowCount);
  const covariance = zeros(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const products = half[i * size + j] + half[j * size + i] + conditional[i * size + j];
      covariance.data[i * size + j] = covariance.data[j * size + i] = products / rowCount - shift[i] * shift[j];
    }
  }
  return {
    next: { mean: model.mean.map((value, j) => value + shift[j]), covariance },
    logLikelihood: -(deviance + 2 * dot(precision.data, half)) / 2,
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

/** Sums over the filled rows. There may be a pattern for nearly every row, so it allocates nothing as it goes. */
class Filler {
  /** The sum of d. */
  readonly total: Float64Array;
  /** The sum of C, padded with zeros. */
  readonly conditional: Float64Array;
  private readonly residual: Float64Array;
  private readonly deviation: Float64Array;
  private readonly pull: Float64Array;

  constructor(
    private readonly precision: Matrix,
    /** H, with H + H' = the sum of d d'. It arrives holding the products of observed cells. */
    readonly half: Float64Array,
  ) {
    const size = precision.rows;
    this.total = new Float64Array(size);
    this.conditional = new Float64Array(size * size);
    this.residual = new Float64Array(size * size);
    this.deviation = new Float64Array(size);
    this.pull = new Float64Array(size);
  }

  /** Returns log det K_mm. */
  addPattern({ count, observed, missing, mean, spread }: PatternStatistics, centre: Float64Array): number {
    const { total, conditional, residual, deviation } = this;
    const { rows: size, data: k } = this.precision;
    const gaps = missing.length;
    for (let a = 0; a < gaps; a++)
      for (let b = 0; b < gaps; b++) residual[a * gaps + b] = k[missing[a] * size + missing[b]];
    const logDeterminant = invertBySweeping(residual, gaps);
    for (let a = 0; a < gaps; a++) {
      for (let b = 0; b < gaps; b++) conditional[missing[a] * size + missing[b]] += count * residual[a * gaps + b];
    }

    for (let j = 0; j < observed.length; j++) deviation[observed[j]] = mean[j] - centre[observed[j]];
    this.fill(missing, count);
    for (let j = 0; j < size; j++) total[j] += count * deviation[j];
    for (let row = 0; gaps > 0 && row < spread.rows; row++) {
      for (let j = 0; j < observed.length; j++) deviation[observed[j]] = spread.data[row * observed.length + j];
      this.fill(missing, 1);
    }
    return logDeterminant;
  }

  /** Fills the gaps of the current deviation, and adds the products that involve them to H. */
  private fill(missing: readonly number[], weight: number): void {
    const { deviation, pull, residual, half } = this;
    const k = this.precision.data;
    const size = deviation.length;
    const gaps = missing.length;
    for (let a = 0; a < gaps; a++) deviation[missing[a]] = 0;
    for (let a = 0; a < gaps; a++) {
      const offset = missing[a] * size;
      let value = 0;
      for (let j = 0; j < size; j++) value += k[offset + j] * deviation[j];
      pull[a] = value;
    }
    // A product of two filled cells enters H from both sides, so one factor is halved while they are added.
    for (let a = 0; a < gaps; a++) {
      let value = 0;
      for (let b = 0; b < gaps; b++) value -= residual[a * gaps + b] * pull[b];
      deviation[missing[a]] = value / 2;
    }
    for (let a = 0; a < gaps; a++) {
      const offset = missing[a] * size;
      const factor = 2 * weight * deviation[missing[a]];
      for (let j = 0; j < size; j++) half[offset + j] += factor * deviation[j];
    }
    for (let a = 0; a < gaps; a++) deviation[missing[a]] *= 2;
  }
}

/** Inverts a positive definite matrix in place (Goodnight 1979) and returns its log determinant. */
export function invertBySweeping(data: Float64Array, size: number): number {
  let logDeterminant = 0;
  for (let k = 0; k < size; k++) {
    const pivot = data[k * size + k];
    logDeterminant += Math.log(pivot);
    data[k * size + k] = 1;
    for (let j = 0; j < size; j++) data[k * size + j] /= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = data[i * size + k];
      data[i * size + k] = 0;
      for (let j = 0; j < size; j++) data[i * size + j] -= factor * data[k * size + j];
    }
  }
  return logDeterminant;
}
