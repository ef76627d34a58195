import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { cholesky, solveCholesky } from '../../compute/cholesky';
import { multiplyVector, sumOfRows } from '../../compute/dense';
import { columnOf, zeros, type Matrix } from '../../compute/matrix';
import { dot, sum } from '../../compute/vector';
import type { Rows } from './rows';

/**
 * Every fit here solves sum (own T + filled psi) = 0, where T = W (Y - W'b) is the least-squares score and psi is T with
 * E(X | Q) and E(X^2 | Q) put in. (own, filled) is (R, 1 - R) for the method itself (Sun 2018, 3.12 and 4.14),
 * (R / pi, 0) for inverse weighting and (R / pi, 1 - R / pi) for its augmented form (3.11).
 */
export interface Shares {
  own: Float64Array;
  filled?: Float64Array;
}

/** m1 and m2, the moments of X given Q in each row. */
export interface Moments {
  first: Float64Array;
  second: Float64Array;
}

export interface Solution {
  coefficients: Float64Array;
  /** D, minus the derivative of the equation in b at fixed moments. */
  slopes: Matrix;
}

/** What stands for 1, X and X^2 in each row's term of the equation. */
function blend({ x }: Rows, { own, filled }: Shares, moments?: Moments): Moments & { total: Float64Array } {
  const [total, first, second] = [own.slice(), new Float64Array(x.length), new Float64Array(x.length)];
  for (let row = 0; row < x.length; row++) {
    first[row] = own[row] * x[row];
    second[row] = first[row] * x[row];
    if (!filled || !moments) continue;
    total[row] += filled[row];
    first[row] += filled[row] * moments.first[row];
    second[row] += filled[row] * moments.second[row];
  }
  return { total, first, second };
}

/** Solves D b = s for any moments. The block of D and s that holds no X is computed once. */
export function equationSolver(backend: Backend, rows: Rows, shares: Shares): (moments?: Moments) => Solution {
  const { q, at } = rows;
  const { own, filled } = shares;
  const fixed = backend.crossProduct(q, filled ? own.map((share, row) => share + filled[row]) : own);
  return (moments) => {
    const { first, second } = blend(rows, shares, moments);
    const withX = sumOfRows(q, first);
    const targets = columnOf(fixed, at).with(at, withX[at]);
    const slopes = { ...fixed, data: fixed.data.slice() };
    withX.with(at, sum(second)).forEach((value, k) => {
      slopes.data[at * q.columns + k] = slopes.data[k * q.columns + at] = value;
    });
    const factor = cholesky(slopes);
    if (!factor) throw singular();
    return { coefficients: solveCholesky(factor, targets), slopes };
  };
}

export function singular(): Refusal {
  return new Refusal(
    'The equations have no sound solution on these rows, as happens with rare levels or extreme weights.',
  );
}

/** Y - b0 - Z'bZ. */
export function partialResiduals({ q, at }: Rows, coefficients: Float64Array): Float64Array {
  return multiplyVector(q, coefficients.map((value) => -value).with(at, 1));
}

/** U_i: each row's term of the equation. */
export function contributions(rows: Rows, shares: Shares, coefficients: Float64Array, moments?: Moments): Matrix {
  const { q, at } = rows;
  const { total, first, second } = blend(rows, shares, moments);
  const residuals = partialResiduals(rows, coefficients);
  const terms = zeros(q.rows, q.columns);
  for (let row = 0, start = 0; row < q.rows; row++, start += q.columns) {
    const residual = total[row] * residuals[row] - coefficients[at] * first[row];
    for (let k = start; k < start + q.columns; k++) terms.data[k] = residual * q.data[k];
    terms.data[start + at] = first[row] * residuals[row] - coefficients[at] * second[row];
  }
  return terms;
}

/** The part of s - D b that depends on the moments, as a function of them at fixed b. */
export function filledPart(
  rows: Rows,
  filled: Float64Array,
  coefficients: Float64Array,
): (moments: Moments) => Float64Array {
  const { q, at } = rows;
  const residuals = partialResiduals(rows, coefficients);
  return ({ first, second }) => {
    const means = new Float64Array(q.rows);
    for (let row = 0; row < q.rows; row++) means[row] = filled[row] * first[row];
    const part = sumOfRows(q, means).map((total) => -coefficients[at] * total);
    return part.with(at, dot(means, residuals) - coefficients[at] * dot(filled, second));
  };
}
