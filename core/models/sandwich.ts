import type { Backend } from '../compute/backend';
import { cholesky, independentVariables, solveCholesky } from '../compute/cholesky';
import { congruence } from '../compute/dense';
import { columnOf, submatrix, zeros, type Matrix } from '../compute/matrix';
import { addScaled } from '../compute/vector';

/** A model fitted by maximum likelihood on which an estimating equation depends. */
export interface Nuisance {
  /** S_i, a row per patient. */
  scores: Matrix;
  /** The expected sum of S_i S_i'. */
  information: Matrix;
}

/**
 * Cov(w) = H^-1 (sum phi phi') H^-1 for the root of sum psi = 0; `contributions` has a row psi_i per patient.
 * Without a nuisance model phi is psi: the HC0 sandwich. With one, phi is psi less its projection on the scores
 * (Pierce 1982): phi_i = psi_i - (sum psi S') information^-1 S_i.
 */
export function sandwichCovariance(
  backend: Backend,
  inverseHessian: Matrix,
  contributions: Matrix,
  nuisance?: Nuisance,
): Matrix {
  if (!nuisance) return congruence(inverseHessian, backend.crossProduct(contributions));
  const meat = backend.crossProduct(withoutProjection(backend, contributions, nuisance));
  // Each score explains a share 1 / n by chance alone; give that back.
  const correction = contributions.rows / (contributions.rows - independentVariables(nuisance.information).length);
  return congruence(inverseHessian, { ...meat, data: meat.data.map((value) => value * correction) });
}

/**
 * phi for each row. Where only a part of psi depends on the nuisance model, as in an augmented equation, that part is
 * `dependent`, and the slopes are (sum dependent S') information^-1.
 */
export function withoutProjection(
  backend: Backend,
  contributions: Matrix,
  { scores, information }: Nuisance,
  dependent: Matrix = contributions,
): Matrix {
  const kept = independentVariables(information);
  const factor = cholesky(submatrix(information, kept, kept));
  if (!factor) return contributions;

  const cross = backend.multiply(scores, dependent, { transposeLeft: true });
  const slopes = zeros(cross.rows, cross.columns);
  for (let column = 0; column < cross.columns; column++) {
    solveCholesky(factor, columnOf(submatrix(cross, kept, [column]), 0)).forEach((slope, index) => {
      slopes.data[kept[index] * slopes.columns + column] = -slope;
    });
  }
  const phi = backend.multiply(scores, slopes);
  addScaled(phi.data, 1, contributions.data);
  return phi;
}
