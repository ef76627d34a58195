import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { cholesky, invertCholesky } from '../../compute/cholesky';
import { scaleRows } from '../../compute/dense';
import type { Matrix } from '../../compute/matrix';
import { FAMILIES } from '../../models/family';
import { sandwichCovariance, withoutProjection } from '../../models/sandwich';
import { propensityNuisance } from '../../models/weighting/propensity';
import { fittedMeans, type Fit } from './estimator';
import { responseIndicator, type Problem } from './problem';

/**
 * Han (2014), theorem 2, which holds if the first propensity model is right:
 *
 *   Q = R U / pi - (R - pi) / pi L G^-1 g      L = sum R U g' / pi^2      G = sum R g g' / pi^2
 *
 * Var = D^-1 (sum Q Q') D^-1 with D = sum mu' X X', once Q is freed of its regression on that model's scores.
 */
export function theoremTwoCovariance(backend: Backend, problem: Problem, fit: Fit): Matrix {
  const { x, y, family, propensityModels } = problem;
  const [propensity] = fit.propensities;
  const [pi, { g }, seen] = [propensity.probabilities, fit.constraints, responseIndicator(problem)];
  const mu = fittedMeans(backend, problem, x, fit.coefficients);

  let q = scaleRows(
    x,
    pi.map((_, row) => (seen[row] ? (y[row] - mu[row]) / pi[row] : 0)),
  );
  if (g.columns > 0) {
    const weighted = scaleRows(
      g,
      pi.map((_, row) => seen[row] / pi[row]),
    );
    const transposedL = backend.multiply(weighted, q, { transposeLeft: true });
    const slopes = backend.multiply(inverseOf(backend.crossProduct(weighted)), transposedL);
    const correction = scaleRows(
      backend.multiply(g, slopes),
      pi.map((_, row) => seen[row] / pi[row] - 1),
    );
    q = { ...q, data: q.data.map((value, at) => value - correction.data[at]) };
  }
  const { scores } = propensityNuisance(backend, propensityModels[0].x, seen, propensity);
  const residuals = withoutProjection(backend, q, { scores, information: backend.crossProduct(scores) });
  const slopes = mu.map((mean) => FAMILIES[family].variance(mean));
  return sandwichCovariance(backend, inverseOf(backend.crossProduct(x, slopes)), residuals);
}

function inverseOf(matrix: Matrix): Matrix {
  const factor = cholesky(matrix);
  if (factor) return invertCholesky(factor);
  throw new Refusal('Sandwich intervals cannot be computed, since a few rows outweigh the rest. Use the bootstrap.');
}
