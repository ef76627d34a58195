import type { Matrix } from '../../compute/matrix';

/** The smooth part of a lasso: b' gram b / 2 - cross' b. */
export interface Quadratic {
  gram: Matrix;
  cross: Float64Array;
}

const MOST_SWEEPS = 100_000;
/** A column with a smaller share of the largest variance is constant but for rounding, and keeps a zero. */
const CONSTANT = 1e-13;

/**
 * Minimises the quadratic plus penalty * sum |b_j| by covariance updates (Friedman, Hastie and Tibshirani 2010, section
 * 2.2), in place from the given `coefficients`. The first `free` of them are not penalised. Stops when no step has
 * gram_jj step^2 above `tolerance`, and returns whether it got there.
 */
export function descend(
  { gram, cross }: Quadratic,
  penalty: number,
  coefficients: Float64Array,
  tolerance: number,
  free = 0,
): boolean {
  const { rows: size, data } = gram;
  const slope = cross.slice();
  let smallest = 0;
  for (let j = 0; j < size; j++) {
    smallest = Math.max(smallest, CONSTANT * data[j * size + j]);
    const value = coefficients[j];
    if (value !== 0) for (let k = 0; k < size; k++) slope[k] -= value * data[j * size + k];
  }

  // Between full sweeps, only the non-zero coefficients are visited.
  for (let sweep = 0, full = true; sweep < MOST_SWEEPS; sweep++) {
    let largest = 0;
    for (let j = 0; j < size; j++) {
      const variance = data[j * size + j];
      if ((!full && coefficients[j] === 0) || variance <= smallest) continue;
      const target = slope[j] + variance * coefficients[j];
      const excess = Math.abs(target) - (j < free ? 0 : penalty);
      const next = excess > 0 ? (Math.sign(target) * excess) / variance : 0;
      const step = next - coefficients[j];
      if (step === 0) continue;
      coefficients[j] = next;
      for (let k = 0, at = j * size; k < size; k++, at++) slope[k] -= step * data[at];
      largest = Math.max(largest, variance * step * step);
    }
    if (full && largest <= tolerance) return true;
    full = largest <= tolerance;
  }
  return false;
}
