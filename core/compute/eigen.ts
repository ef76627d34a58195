import { crossProduct } from './dense';
import { diagonal, identity, submatrix, type Matrix } from './matrix';
import { range } from './vector';

export interface Eigensystem {
  /** Largest first. */
  values: Float64Array;
  /** Row k is the unit eigenvector of `values[k]`. */
  vectors: Matrix;
}

const MOST_SWEEPS = 60;

/** Of a symmetric matrix, by cyclic Jacobi rotations (Golub and Van Loan 2013, section 8.5). */
export function symmetricEigen(matrix: Matrix): Eigensystem {
  const size = matrix.rows;
  const a = matrix.data.slice();
  const vectors = identity(size);

  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const [app, aqq, apq] = [a[p * size + p], a[q * size + q], a[p * size + q]];
        if (!(Math.abs(apq) > 1e-16 * (Math.abs(app) + Math.abs(aqq)))) continue;
        rotated = true;
        const theta = (aqq - app) / (2 * apq);
        const tangent = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.hypot(theta, 1));
        const cosine = 1 / Math.hypot(tangent, 1);
        rotate(a, p * size, q * size, 1, size, cosine, tangent * cosine);
        rotate(a, p, q, size, size, cosine, tangent * cosine);
        rotate(vectors.data, p * size, q * size, 1, size, cosine, tangent * cosine);
      }
    }
  }

  const values = diagonal({ rows: size, columns: size, data: a });
  const order = range(size).sort((i, j) => values[j] - values[i]);
  return {
    values: Float64Array.from(order, (index) => values[index]),
    vectors: submatrix(vectors, order, range(size)),
  };
}

/** Rotates the two strided vectors that start at `first` and `second`. */
function rotate(
  data: Float64Array,
  first: number,
  second: number,
  stride: number,
  count: number,
  cosine: number,
  sine: number,
): void {
  for (let offset = 0; offset < count * stride; offset += stride) {
    const x = data[first + offset];
    const y = data[second + offset];
    data[first + offset] = cosine * x - sine * y;
    data[second + offset] = sine * x + cosine * y;
  }
}

/** The symmetric matrix with the same eigenvectors and each eigenvalue passed through `change`. */
export function mapEigenvalues(matrix: Matrix, change: (value: number) => number): Matrix {
  const { values, vectors } = symmetricEigen(matrix);
  return crossProduct(vectors, values.map(change));
}
