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
  const phi = nuisance ? withoutProjection(backend, contributions, nuisance) : contributions;
  return congruence(inverseHessian, backend.crossProduct(phi));
}

function withoutProjection(backend: Backend, contributions: Matrix, { scores, information }: Nuisance): Matrix {
  const kept = independentVariables(information);
  const factor = cholesky(submatrix(information, kept, kept));
  if (!factor) return contributions;

  const cross = backend.multiply(scores, contributions, { transposeLeft: true });
  const slopes = zeros(cross.rows, cross.columns);
  for (let column = 0; column < cross.columns; column++) {
    solveCholesky(factor, columnOf(submatrix(cross, kept, [column]), 0)).forEach((slope, index) => {
      slopes.data[kept[index] * slopes.columns + column] = -slope;
    });
  }
  const phi = backend.multiply(scores, slopes);
  addScaled(phi.data, 1, contributions.data);
  // Each score explains a share 1 / n by chance alone; give that back.
  const correction = Math.sqrt(scores.rows / (scores.rows - kept.length));
  for (let cell = 0; cell < phi.data.length; cell++) phi.data[cell] *= correction;
  return phi;
}
