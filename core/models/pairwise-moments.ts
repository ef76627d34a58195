import type { Backend } from '../compute/backend';
import { mapEigenvalues } from '../compute/eigen';
import { zeros, type Matrix } from '../compute/matrix';
import type { Column } from '../table/column';
import type { Design } from './design-matrix';

/** D, shaped like the design: 1 where a term is observed and 0 where it is missing. */
export function observedIndicators({ x, positions }: Design, columns: readonly Column[]): Matrix {
  const observed = zeros(x.rows, x.columns);
  observed.data.fill(1);
  columns.forEach(({ values, missingCount }, index) => {
    for (let row = 0; row < x.rows && missingCount > 0; row++) {
      if (Number.isNaN(values[row]))
        for (const position of positions[index]) observed.data[row * x.columns + position] = 0;
    }
  });
  return observed;
}

export interface PairwiseMoments {
  /** D'D: in how many rows both terms are observed. */
  overlaps: Matrix;
  /** The mean of x_j x_k over those rows; 0 where there are none. */
  products: Matrix;
}

/** `x` holds 0 wherever `observed` does. */
export function pairwiseMoments(backend: Backend, x: Matrix, observed: Matrix): PairwiseMoments {
  const overlaps = backend.crossProduct(observed);
  const data = backend.crossProduct(x).data.map((total, cell) => total / Math.max(overlaps.data[cell], 1));
  return { overlaps, products: { ...overlaps, data } };
}

/** Pairwise covariances need not be positive definite; near-zero eigenvalues would make the fills wild. */
const SMALLEST_EIGENVALUE = 0.02;

/**
 * K, the inverse of the design's pairwise covariance, for filling gaps by x_m = -K_mm^-1 K_mo x_o.
 * The intercept keeps its place, so that positions match the design's.
 */
export function pairwisePrecision(backend: Backend, design: Design, columns: readonly Column[]): Matrix {
  const { products } = pairwiseMoments(backend, design.x, observedIndicators(design, columns));
  return mapEigenvalues(products, (value) => 1 / Math.max(value, SMALLEST_EIGENVALUE));
}
