import type { Transposition } from './backend';
import { transpose, zeros, type Matrix } from './matrix';

/** Matrix products in plain loops: for small matrices, and the fallback backend. */

export function productShape(left: Matrix, right: Matrix, transposition: Transposition): [number, number] {
  const [rows, inner] = transposition.transposeLeft ? [left.columns, left.rows] : [left.rows, left.columns];
  const [other, columns] = transposition.transposeRight ? [right.columns, right.rows] : [right.rows, right.columns];
  if (inner !== other) throw new RangeError(`cannot multiply ${rows} x ${inner} by ${other} x ${columns}`);
  return [rows, columns];
}

export function multiply(left: Matrix, right: Matrix, transposition: Transposition = {}): Matrix {
  const [rows, columns] = productShape(left, right, transposition);
  const { transposeLeft, transposeRight } = transposition;
  if (columns === 1 && !transposeLeft) return { rows, columns, data: multiplyVector(left, right.data) };
  if (rows === 1 && !transposeRight) return { rows, columns, data: sumOfRows(right, left.data) };

  const result = zeros(rows, columns);
  const [a, b, c] = [left.data, (transposeRight ? transpose(right) : right).data, result.data];
  // Reads the left matrix in storage order, whichever way it is turned.
  for (let outer = 0; outer < left.rows; outer++) {
    for (let inner = 0; inner < left.columns; inner++) {
      const factor = a[outer * left.columns + inner];
      const target = (transposeLeft ? inner : outer) * columns;
      const source = (transposeLeft ? outer : inner) * columns;
      for (let j = 0; j < columns; j++) c[target + j] += factor * b[source + j];
    }
  }
  return result;
}

export function multiplyVector(matrix: Matrix, vector: Float64Array): Float64Array {
  const { rows, columns, data } = matrix;
  const result = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let total = 0;
    for (let j = 0; j < columns; j++) total += data[i * columns + j] * vector[j];
    result[i] = total;
  }
  return result;
}

/** X' diag(weights) X. Four rows go in at once, since writing to the result costs more than the products. */
export function crossProduct(x: Matrix, weights?: Float64Array): Matrix {
  const { rows, columns, data } = x;
  const result = zeros(columns, columns);
  const c = result.data;
  const weightOf = (row: number): number => (weights ? weights[row] : 1);
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    const a0 = row * columns;
    const a1 = a0 + columns;
    const a2 = a1 + columns;
    const a3 = a2 + columns;
    for (let j = 0; j < columns; j++) {
      const f0 = weightOf(row) * data[a0 + j];
      const f1 = weightOf(row + 1) * data[a1 + j];
      const f2 = weightOf(row + 2) * data[a2 + j];
      const f3 = weightOf(row + 3) * data[a3 + j];
      for (let k = 0, at = j * columns; k <= j; k++, at++) {
        c[at] += f0 * data[a0 + k] + f1 * data[a1 + k] + (f2 * data[a2 + k] + f3 * data[a3 + k]);
      }
    }
  }
  for (; row < rows; row++) {
    for (let j = 0; j < columns; j++) {
      const factor = weightOf(row) * data[row * columns + j];
      for (let k = 0; k <= j; k++) c[j * columns + k] += factor * data[row * columns + k];
    }
  }
  for (let j = 0; j < columns; j++) for (let k = 0; k < j; k++) c[k * columns + j] = c[j * columns + k];
  return result;
}

/** A B A'. */
export function congruence(outer: Matrix, inner: Matrix): Matrix {
  return multiply(multiply(outer, inner), outer, { transposeRight: true });
}

/** Each row times its factor. */
export function scaleRows({ rows, columns, data }: Matrix, factors: Float64Array): Matrix {
  const scaled = zeros(rows, columns);
  for (let row = 0; row < rows; row++) {
    for (let at = row * columns; at < (row + 1) * columns; at++) scaled.data[at] = factors[row] * data[at];
  }
  return scaled;
}

/** The sum over rows of factors_i x_i. */
export function sumOfRows({ rows, columns, data }: Matrix, factors: Float64Array): Float64Array {
  const totals = new Float64Array(columns);
  for (let row = 0; row < rows; row++) {
    const factor = factors[row];
    if (factor !== 0) for (let k = 0; k < columns; k++) totals[k] += factor * data[row * columns + k];
  }
  return totals;
}
