import { cholesky, invertCholesky, logDeterminant } from '../../compute/cholesky';
import { submatrix, type Matrix } from '../../compute/matrix';
import { groupByPattern, rowsByPattern, splitColumns } from '../../models/patterns';
import { LOG_TWO_PI, type Cluster } from './mixture';
import type { Sample } from './sample';

/** A cluster's correlated Gaussian features. */
export interface GaussianBlock {
  mean: readonly number[];
  precision: Matrix;
  logDeterminant: number;
}

interface Pattern {
  missing: number[];
  rows: Int32Array;
}

const patternsBySample = new WeakMap<Sample, Pattern[]>();

/** The rows, grouped by which Gaussian features they lack. */
export function patternsOf(sample: Sample): Pattern[] {
  let patterns = patternsBySample.get(sample);
  if (!patterns) {
    const groups = groupByPattern(sample.values.slice(0, sample.gaussianCount));
    patterns = rowsByPattern(groups).map((rows, pattern) => ({ rows, missing: splitColumns(groups, pattern).missing }));
    patternsBySample.set(sample, patterns);
  }
  return patterns;
}

/** For matrices that the variance floor keeps positive definite. */
export function factorOf(matrix: Matrix | undefined): Matrix {
  const lower = matrix && cholesky(matrix);
  if (!lower) throw new RangeError('a covariance of the mixture is not positive definite');
  return lower;
}

export function blockOf({ mean, covariance }: Cluster): GaussianBlock {
  const lower = factorOf(covariance);
  return { mean, precision: invertCholesky(lower), logDeterminant: logDeterminant(lower) };
}

/**
 * The block given the observed cells of one pattern. With P the precision, the missing deviations have covariance
 * V = inverse of P_mm and mean -V P_mo d_o, so only a matrix the size of the gaps is factored.
 */
export class Conditional {
  readonly covariance: Matrix;
  /** Of the latest row from the cluster's mean, with its gaps filled. */
  readonly deviation: Float64Array;
  /** -P_mo d_o for the latest row. */
  readonly pull: Float64Array;
  private readonly constant: number;

  constructor(
    readonly block: GaussianBlock,
    readonly missing: readonly number[],
  ) {
    const size = block.precision.rows;
    const lower = factorOf(submatrix(block.precision, missing, missing));
    this.covariance = invertCholesky(lower);
    this.deviation = new Float64Array(size);
    this.pull = new Float64Array(missing.length);
    this.constant = (size - missing.length) * LOG_TWO_PI + block.logDeterminant + logDeterminant(lower);
  }

  /** Moves to a row of the pattern, and returns the log density of its observed cells. */
  visit(values: readonly Float64Array[], row: number): number {
    const { deviation, pull, missing } = this;
    const { mean, precision } = this.block;
    const [size, gaps, p, v] = [deviation.length, missing.length, precision.data, this.covariance.data];
    for (let j = 0; j < size; j++) deviation[j] = values[j][row] - mean[j];
    for (let a = 0; a < gaps; a++) deviation[missing[a]] = 0;
    for (let a = 0; a < gaps; a++) {
      let total = 0;
      for (let j = 0, offset = missing[a] * size; j < size; j++) total -= p[offset + j] * deviation[j];
      pull[a] = total;
    }
    for (let a = 0; a < gaps; a++) {
      let total = 0;
      for (let b = 0; b < gaps; b++) total += v[a * gaps + b] * pull[b];
      deviation[missing[a]] = total;
    }
    let distance = 0;
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = 0; j < i; j++) total += p[i * size + j] * deviation[j];
      distance += deviation[i] * (2 * total + p[i * size + i] * deviation[i]);
    }
    return -(this.constant + distance) / 2;
  }
}
