import { cholesky, solveCholesky } from '../../compute/cholesky';
import { multiplyVector } from '../../compute/dense';
import { mapEigenvalues } from '../../compute/eigen';
import { diagonal, rowOf, submatrix, type Matrix } from '../../compute/matrix';
import { dot, largestMagnitude, range } from '../../compute/vector';
import type { Expectations } from './expectations';
import { packed, type Layout } from './layout';

/** The M-step, block by block. Each function writes its block of `next`. */

export type Solver = (vector: Float64Array) => Float64Array;

/** Solves by a symmetric matrix, or by its absolute eigenvalues if it is not positive definite, so as to go uphill. */
export function ascentSolver(matrix: Matrix): Solver {
  const lower = cholesky(matrix);
  if (lower) return (vector) => solveCholesky(lower, vector);
  const floor = 1e-11 * largestMagnitude(diagonal(matrix));
  const inverse = mapEigenvalues(matrix, (value) => (Math.abs(value) > floor ? 1 / Math.abs(value) : 0));
  return (vector) => multiplyVector(inverse, vector);
}

/** Lambda and Sigma: least squares of Z on D, from the expected cross-products. */
export function updateNormal({ known, numbers, at }: Layout, moments: Matrix, next: Float64Array): void {
  const solve = ascentSolver(submatrix(moments, range(known), range(known)));
  for (let i = 0; i < numbers; i++) {
    const slopes = solve(rowOf(moments, known + i).subarray(0, known));
    for (let k = 0; k < known; k++) next[at.lambda + k * numbers + i] = slopes[k];
    for (let j = 0; j <= i; j++) {
      const products = rowOf(moments, known + j);
      next[at.sigma + packed(i, j)] = (products[known + i] - dot(slopes, products)) / moments.data[0];
    }
  }
}

/**
 * b at the positions in `active`. With a residual variance, both come from least squares on the expected
 * cross-products; otherwise b takes a Newton step.
 */
export function updateOutcome(
  { hasVariance, at }: Layout,
  { moments, gradient, hessian }: Expectations,
  active: readonly number[],
  next: Float64Array,
): void {
  const variance = hasVariance ? next[at.variance] : 1;
  const curvature = submatrix(hasVariance ? moments : hessian, active, active);
  if (!hasVariance) curvature.data.set(curvature.data.map((value) => -value));
  const pull = Float64Array.from(active, (position) => variance * gradient[position]);
  const step = ascentSolver(curvature)(pull);
  active.forEach((position, index) => (next[position] += step[index]));
  if (hasVariance) next[at.variance] += (2 * variance ** 2 * gradient[at.variance] - dot(step, pull)) / moments.data[0];
}

/** A level that is all but impossible has almost no curvature, and an unchecked Newton step would overshoot. */
const LONGEST_STEP = 2;

/** Adds `gain` times a Newton step to the block that starts at `at`. */
export function addNewtonStep(
  solve: Solver,
  gradient: Float64Array,
  gain: number,
  at: number,
  next: Float64Array,
): void {
  const step = solve(gradient);
  const share = Math.min(gain, LONGEST_STEP / largestMagnitude(step));
  step.forEach((value, index) => (next[at + index] += share * value));
}
