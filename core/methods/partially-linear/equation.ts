import { cholesky, invertCholesky, solveCholesky } from '../../compute/cholesky';
import { diagonal, rowOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, dot, range, sum } from '../../compute/vector';
import { addResiduals, combineResiduals, residualMoments } from './residuals';
import type { Standardised } from './standardise';

/** The entry (j, k) of v = Cov(X | Y, Z), with k <= j: one value for all rows, or one for each. */
export interface Covariance {
  j: number;
  k: number;
  values: number | Float64Array;
}

export interface Smooths {
  /** E(X | Z), a column for each term, and E(Y | Z). */
  m1: Float64Array[];
  m2: Float64Array;
  /** How many rows' windows along Z were widened. */
  widened: number;
  /** E(X | Y, Z) and v, where the equation is augmented; and the windows that a plane widened to find them. */
  expected?: { means: Float64Array[]; covariances: Covariance[]; widened?: number };
}

export interface Solution {
  coefficients: Float64Array;
  /** (sum A)^-1. */
  inverse: Matrix;
  /** u_i = B_i - A_i b, a row for each. */
  contributions(): Matrix;
}

const ROUNDING = 1e-12;

/**
 * Solves (sum A_i) b = sum B_i, which restates equation A.1. With x = X - m1, y = Y - m2 and c = E(X | Y, Z) - m1,
 *
 *   A_i = w x x' + (1 - w)(v + c c')        B_i = (w x + (1 - w) c) y
 *
 * each times the row's count and precision. Undefined where the negative 1 - w leave sum A indefinite.
 */
export function solveSlopes(
  data: Standardised,
  { m1, m2, expected }: Smooths,
  weights: Float64Array,
  counts: Float64Array,
): Solution | undefined {
  const [rows, size] = [weights.length, m1.length];
  const [own, rest] = [new Float64Array(rows), new Float64Array(rows)];
  for (let row = 0; row < rows; row++) {
    own[row] = counts[row] * data.precisions[row] * weights[row];
    rest[row] = counts[row] * data.precisions[row] - own[row];
  }
  // With y as the last residual, one set of moments holds both A and B.
  const parts = [{ columns: [...data.x, data.y], smooths: [...m1, m2], shares: own }];
  if (expected) parts.push({ columns: [...expected.means, data.y], smooths: [...m1, m2], shares: rest });
  const moments = zeros(size + 1, size + 1);
  for (const part of parts) addScaled(moments.data, 1, residualMoments(part, part.shares).data);
  const [sumA, sumB] = [submatrix(moments, range(size), range(size)), rowOf(moments, size)];
  const covariances = expected?.covariances ?? [];
  const restTotal = sum(rest);
  for (const { j, k, values } of covariances) {
    sumA.data[j * size + k] += typeof values === 'number' ? values * restTotal : dot(values, rest);
    sumA.data[k * size + j] = sumA.data[j * size + k];
  }
  // A term that does not vary, as a level absent from a resample, leaves only rounding, which would factorise.
  const least = ROUNDING * sum(own);
  const varies = diagonal(sumA).every((value) => value > least);
  const factor = varies && cholesky(sumA);
  if (!factor) return undefined;
  const b = solveCholesky(factor, sumB);

  function contributions(): Matrix {
    const u = zeros(rows, size);
    for (const part of parts) {
      const errors = combineResiduals(part, [...b.map((slope) => -slope), 1]);
      for (let row = 0; row < rows; row++) errors[row] *= part.shares[row];
      addResiduals(u, part, errors);
    }
    for (const { j, k, values } of covariances) {
      for (let row = 0; row < rows; row++) {
        const entry = rest[row] * (typeof values === 'number' ? values : values[row]);
        u.data[row * size + j] -= entry * b[k];
        if (k !== j) u.data[row * size + k] -= entry * b[j];
      }
    }
    return u;
  }
  return { coefficients: b, inverse: invertCholesky(factor), contributions };
}

/** nu = m2 - m1'b at each row. */
export function curveAtRows({ m1, m2 }: Smooths, coefficients: Float64Array): Float64Array {
  const curve = m2.slice();
  m1.forEach((smooth, j) => addScaled(curve, -coefficients[j], smooth));
  return curve;
}
