import { rowOf, submatrix, zeros, type Matrix } from './matrix';

/** A pivot is the share of a variable's variance that the earlier ones leave unexplained; below this it is rounding. */
const SMALLEST_PIVOT = 1e-11;

/** Factors `matrix`, leaving a zero column wherever a pivot is too small, and lists those positions. */
function factorise(matrix: Matrix, tolerance: number): { lower: Matrix; skipped: number[] } {
  const size = matrix.rows;
  const lower = zeros(size, size);
  const [a, l] = [matrix.data, lower.data];
  const skipped: number[] = [];
  for (let j = 0; j < size; j++) {
    let pivot = a[j * size + j];
    for (let k = 0; k < j; k++) pivot -= l[j * size + k] * l[j * size + k];
    if (!(pivot > tolerance * Math.abs(a[j * size + j]))) {
      skipped.push(j);
      continue;
    }
    const root = Math.sqrt(pivot);
    l[j * size + j] = root;
    for (let i = j + 1; i < size; i++) {
      let value = a[i * size + j];
      for (let k = 0; k < j; k++) value -= l[i * size + k] * l[j * size + k];
      l[i * size + j] = value / root;
    }
  }
  return { lower, skipped };
}

/** The lower triangle L with L L' = matrix, or undefined if the matrix is not positive definite. Reads its lower half. */
export function cholesky(matrix: Matrix): Matrix | undefined {
  const { lower, skipped } = factorise(matrix, SMALLEST_PIVOT);
  return skipped.length === 0 ? lower : undefined;
}

/** Solves L z = vector. */
export function solveLower(lower: Matrix, vector: ArrayLike<number>): Float64Array {
  const { rows: size, data: l } = lower;
  const z = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    let value = vector[i];
    for (let k = 0; k < i; k++) value -= l[i * size + k] * z[k];
    z[i] = value / l[i * size + i];
  }
  return z;
}

/** Solves L' x = vector. */
export function solveUpper(lower: Matrix, vector: ArrayLike<number>): Float64Array {
  const { rows: size, data: l } = lower;
  const x = new Float64Array(size);
  for (let i = size - 1; i >= 0; i--) {
    let value = vector[i];
    for (let k = i + 1; k < size; k++) value -= l[k * size + i] * x[k];
    x[i] = value / l[i * size + i];
  }
  return x;
}

/** Solves L L' x = vector. */
export function solveCholesky(lower: Matrix, vector: ArrayLike<number>): Float64Array {
  return solveUpper(lower, solveLower(lower, vector));
}

/** The inverse of L L'. Row j solves L L' x = e_j from position j on: before it z is zero, and x known by symmetry. */
export function invertCholesky(lower: Matrix): Matrix {
  const { rows: size, data: l } = lower;
  const inverse = zeros(size, size);
  const x = inverse.data;
  for (let j = 0; j < size; j++) {
    const row = j * size;
    for (let i = j; i < size; i++) {
      let value = i === j ? 1 : 0;
      for (let k = j; k < i; k++) value -= l[i * size + k] * x[row + k];
      x[row + i] = value / l[i * size + i];
    }
    for (let i = size - 1; i >= j; i--) {
      let value = x[row + i];
      for (let k = i + 1; k < size; k++) value -= l[k * size + i] * x[row + k];
      x[row + i] = x[i * size + j] = value / l[i * size + i];
    }
  }
  return inverse;
}

/** The log determinant of L L'. */
export function logDeterminant(lower: Matrix): number {
  let total = 0;
  for (let index = 0; index < lower.rows; index++) total += 2 * Math.log(lower.data[index * lower.rows + index]);
  return total;
}

/** The variables of a cross-product matrix that are not combinations of earlier ones. */
export function independentVariables(crossProduct: Matrix, tolerance = 1e-9): number[] {
  const skipped = new Set(factorise(crossProduct, tolerance).skipped);
  return Array.from({ length: crossProduct.rows }, (_, index) => index).filter((index) => !skipped.has(index));
}

/** The first variable of a cross-product matrix that is a combination of earlier ones, and which those are. */
export function firstDependency(
  crossProduct: Matrix,
  tolerance = 1e-9,
): { variable: number; on: number[] } | undefined {
  const { lower, skipped } = factorise(crossProduct, tolerance);
  if (skipped.length === 0) return undefined;

  const variable = skipped[0];
  const earlier = Array.from({ length: variable }, (_, index) => index);
  const coefficients = solveCholesky(submatrix(lower, earlier, earlier), rowOf(crossProduct, variable));
  const norm = (index: number): number => Math.sqrt(crossProduct.data[index * crossProduct.rows + index]);
  return {
    variable,
    on: earlier.filter((index) => Math.abs(coefficients[index]) * norm(index) > 1e-4 * norm(variable)),
  };
}
