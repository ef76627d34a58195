import { identity, rowOf, type Matrix } from './matrix';

/** L U = the rows of a square matrix taken in `order`. L has a unit diagonal, and shares `factors` with U. */
export interface Lu {
  factors: Matrix;
  order: Int32Array;
}

/** Doolittle's method with partial pivoting, a column at a time, written over `matrix`. Undefined if it is singular. */
export function luInPlace(matrix: Matrix): Lu | undefined {
  const { rows: size, data: a } = matrix;
  const order = new Int32Array(size).map((_, row) => row);
  const column = new Float64Array(size);
  const held = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    let pivot = j;
    for (let i = 0; i < size; i++) {
      const start = i * size;
      const depth = Math.min(i, j);
      // Two sums, so that neither addition waits for the other.
      let even = a[start + j];
      let odd = depth % 2 === 1 ? a[start + depth - 1] * column[depth - 1] : 0;
      for (let k = 1; k < depth; k += 2) {
        even -= a[start + k - 1] * column[k - 1];
        odd += a[start + k] * column[k];
      }
      a[start + j] = column[i] = even - odd;
      if (i > j && Math.abs(column[i]) > Math.abs(column[pivot])) pivot = i;
    }
    if (!(Math.abs(column[pivot]) > 0)) return undefined;

    for (let k = 0; k < size; k++) held[k] = a[j * size + k];
    a.copyWithin(j * size, pivot * size, (pivot + 1) * size).set(held, pivot * size);
    [order[j], order[pivot]] = [order[pivot], order[j]];
    for (let i = j + 1; i < size; i++) a[i * size + j] /= column[pivot];
  }
  return { factors: matrix, order };
}

/** Solves A x = vector. */
export function solveLu({ factors: { rows: size, data: a }, order }: Lu, vector: ArrayLike<number>): Float64Array {
  const x = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    let value = vector[order[i]];
    for (let k = 0; k < i; k++) value -= a[i * size + k] * x[k];
    x[i] = value;
  }
  for (let i = size - 1; i >= 0; i--) {
    let value = x[i];
    for (let k = i + 1; k < size; k++) value -= a[i * size + k] * x[k];
    x[i] = value / a[i * size + i];
  }
  return x;
}

/** The inverse of a square matrix that need not be symmetric or definite. Undefined if it is singular. */
export function invert(matrix: Matrix): Matrix | undefined {
  const lu = luInPlace({ ...matrix, data: matrix.data.slice() });
  if (!lu) return undefined;
  const inverse = identity(matrix.rows);
  for (let row = 0; row < matrix.rows; row++) rowOf(inverse, row).set(solveLuTransposed(lu, rowOf(inverse, row)));
  return inverse;
}

/** Solves A' x = vector. */
export function solveLuTransposed({ factors: { rows: size, data: a }, order }: Lu, vector: Float64Array): Float64Array {
  const z = vector.slice();
  for (let i = 0; i < size; i++) {
    const value = (z[i] /= a[i * size + i]);
    for (let k = i + 1; k < size; k++) z[k] -= a[i * size + k] * value;
  }
  const x = new Float64Array(size);
  for (let i = size - 1; i >= 0; i--) {
    const value = (x[order[i]] = z[i]);
    for (let k = 0; k < i; k++) z[k] -= a[i * size + k] * value;
  }
  return x;
}
