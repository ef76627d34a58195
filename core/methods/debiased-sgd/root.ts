import type { Backend } from '../../compute/backend';
import { congruence, crossProduct, multiplyVector } from '../../compute/dense';
import { symmetricEigen, type Eigensystem } from '../../compute/eigen';
import { asColumn, diagonal, rowOf, zeros, type Matrix } from '../../compute/matrix';
import { mean } from '../../compute/vector';
import { pairwiseMoments } from '../../models/pairwise-moments';
import type { ZeroFilled } from './gradient';

/** The mean debiased gradient is H beta - c. */
export interface Moments {
  /** U_jk, counted. */
  shares: Matrix;
  h: Matrix;
  c: Float64Array;
}

export function debiasedMoments(backend: Backend, { x, observed, y }: ZeroFilled): Moments {
  const { overlaps, products } = pairwiseMoments(backend, x, observed);
  const counts = diagonal(overlaps);
  const c = backend
    .multiply(x, asColumn(y), { transposeLeft: true })
    .data.map((total, j) => total / Math.max(counts[j], 1));
  return { shares: { ...overlaps, data: overlaps.data.map((count) => count / x.rows) }, h: products, c };
}

/** One eigendecomposition of H serves every ridge. */
export class RidgePath {
  private readonly eigensystem: Eigensystem;

  constructor(private readonly moments: Moments) {
    this.eigensystem = symmetricEigen(moments.h);
  }

  get smallestEigenvalue(): number {
    return this.eigensystem.values[this.eigensystem.values.length - 1];
  }

  /** Moments taken on different rows need not form a covariance matrix. */
  isIndefinite(ridge: number): boolean {
    return this.smallestEigenvalue + 2 * ridge <= 1e-10;
  }

  /** (H + 2 ridge I)^-1; if that is indefinite, with H's eigenvalues floored at 1% of their mean. */
  inverse(ridge: number): Matrix {
    const { values, vectors } = this.eigensystem;
    const floor = this.isIndefinite(ridge) ? 0.01 * mean(values) : -Infinity;
    return crossProduct(
      vectors,
      values.map((value) => 1 / (Math.max(value, floor) + 2 * ridge)),
    );
  }

  root(ridge: number): Float64Array {
    return multiplyVector(this.inverse(ridge), this.moments.c);
  }
}

/**
 * The covariance of the intercept and the slopes at the unpenalised root. With g the debiased gradient,
 *
 *   slopes:    phi_ij = g_ij - D_ij (sum_k D_ik H_jk beta_k / U_jk - c_j / U_jj), times -H^-1
 *   intercept: y_i - sum_j beta_j x_ij / U_jj
 *
 * The subtracted term allows for counting U; the intercept's is the influence of the means. Not in the paper.
 */
export function rootCovariance(backend: Backend, data: ZeroFilled, moments: Moments, path: RidgePath): Matrix {
  const { x, observed, y } = data;
  const { shares, h, c } = moments;
  const size = x.columns;
  const beta = path.root(0);
  const p = diagonal(shares);
  const scaled = shares.data.map((share, cell) => beta[cell % size] / share);
  const times = (left: Matrix, right: Float64Array): Float64Array =>
    backend.multiply(left, { ...shares, data: right }, { transposeRight: true }).data;
  const fitted = times(x, scaled);
  const expected = times(
    observed,
    scaled.map((value, cell) => value * h.data[cell]),
  );

  const phi = zeros(x.rows, size + 1);
  for (let row = 0; row < x.rows; row++) {
    const own = rowOf(phi, row);
    own[0] = y[row];
    for (let j = 0, cell = row * size; j < size; j++, cell++) {
      own[0] -= (beta[j] * x.data[cell]) / p[j];
      own[j + 1] = x.data[cell] * (fitted[cell] - y[row] / p[j]) - observed.data[cell] * (expected[cell] - c[j] / p[j]);
    }
  }

  const bread = zeros(size + 1, size + 1);
  bread.data[0] = 1 / x.rows;
  path.inverse(0).data.forEach((value, cell) => {
    bread.data[(Math.floor(cell / size) + 1) * (size + 1) + (cell % size) + 1] = -value / x.rows;
  });
  return congruence(bread, backend.crossProduct(phi));
}
