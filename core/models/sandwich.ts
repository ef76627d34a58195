import type { Backend } from '../compute/backend';
import { cholesky, independentVariables, solveLower } from '../compute/cholesky';
import { congruence, crossProduct } from '../compute/dense';
import { columnOf, submatrix, zeros, type Matrix } from '../compute/matrix';
import { addScaled, range } from '../compute/vector';

/**
 * Cov(w) = H^-1 (sum phi phi') H^-1 for the root of sum psi = 0; `contributions` has a row psi_i per patient.
 *
 * Where the equation depends on a model fitted by maximum likelihood, `nuisanceScores` holds that model's scores and phi
 * is the residual of psi regressed on them (Pierce 1982). Without them phi is psi: the HC0 sandwich.
 */
export function sandwichCovariance(
  backend: Backend,
  inverseHessian: Matrix,
  contributions: Matrix,
  nuisanceScores?: Matrix,
): Matrix {
  const meat = backend.crossProduct(contributions);
  return congruence(inverseHessian, nuisanceScores ? residualMeat(backend, meat, contributions, nuisanceScores) : meat);
}

function residualMeat(backend: Backend, meat: Matrix, contributions: Matrix, scores: Matrix): Matrix {
  const gram = backend.crossProduct(scores);
  const kept = independentVariables(gram);
  const factor = cholesky(submatrix(gram, kept, kept));
  if (!factor) return meat;

  const cross = submatrix(backend.multiply(scores, contributions, { transposeLeft: true }), kept, range(meat.rows));
  const explained = zeros(kept.length, meat.rows);
  for (let column = 0; column < meat.rows; column++) {
    solveLower(factor, columnOf(cross, column)).forEach((value, row) => {
      explained.data[row * meat.rows + column] = value;
    });
  }
  const residual = meat.data.slice();
  addScaled(residual, -1, crossProduct(explained).data);
  // Each regressor explains a share 1 / n by chance alone; give that back.
  const correction = scores.rows / (scores.rows - kept.length);
  return { ...meat, data: residual.map((value) => value * correction) };
}
