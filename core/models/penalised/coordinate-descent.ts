import { submatrix, type Matrix } from '../../compute/matrix';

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
  let smallest = 0;
  for (let j = 0; j < size; j++) smallest = Math.max(smallest, CONSTANT * data[j * size + j]);
  const slopes = new Float64Array(size);

  for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
    slopes.set(cross);
    for (let j = 0; j < size; j++) if (coefficients[j] !== 0) subtractRow(slopes, coefficients[j], data, j * size);
    if (sweep(gram, slopes, coefficients, penalty, free, smallest) <= tolerance) return true;

    // Between full sweeps, the non-zero coefficients are settled as a small problem of their own.
    const active: number[] = [];
    for (let j = 0; j < size; j++) if (j < free || coefficients[j] !== 0) active.push(j);
    const part = submatrix(gram, active, active);
    const [partSlopes, values] = [new Float64Array(active.length), new Float64Array(active.length)];
    active.forEach((j, place) => {
      partSlopes[place] = slopes[j];
      values[place] = coefficients[j];
    });
    while (sweep(part, partSlopes, values, penalty, free, smallest) > tolerance && sweeps < MOST_SWEEPS) sweeps++;
    active.forEach((j, place) => (coefficients[j] = values[place]));
  }
  return false;
}

/** Steps each coefficient once, keeping `slopes` at cross - gram b. Returns the largest gram_jj step^2. */
function sweep(
  { rows: size, data }: Matrix,
  slopes: Float64Array,
  coefficients: Float64Array,
  penalty: number,
  free: number,
  smallest: number,
): number {
  let largest = 0;
  for (let j = 0; j < size; j++) {
    const variance = data[j * size + j];
    if (variance <= smallest) continue;
    const target = slopes[j] + variance * coefficients[j];
    const excess = Math.abs(target) - (j < free ? 0 : penalty);
    const next = excess > 0 ? (target > 0 ? excess : -excess) / variance : 0;
    const step = next - coefficients[j];
    if (step === 0) continue;
    coefficients[j] = next;
    subtractRow(slopes, step, data, j * size);
    largest = Math.max(largest, variance * step * step);
  }
  return largest;
}

/** Nearly all the time is spent here, so the loop is unrolled. */
function subtractRow(target: Float64Array, factor: number, data: Float64Array, start: number): void {
  const size = target.length;
  let k = 0;
  for (let at = start; k + 3 < size; k += 4, at += 4) {
    target[k] -= factor * data[at];
    target[k + 1] -= factor * data[at + 1];
    target[k + 2] -= factor * data[at + 2];
    target[k + 3] -= factor * data[at + 3];
  }
  for (; k < size; k++) target[k] -= factor * data[start + k];
}
