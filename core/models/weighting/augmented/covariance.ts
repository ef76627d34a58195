import type { Backend } from '../../../compute/backend';
import { congruence } from '../../../compute/dense';
import { zeros, type Matrix } from '../../../compute/matrix';
import { withoutProjection, type Nuisance } from '../../sandwich';
import { augmentedContributions } from './equation';
import type { AugmentedProblem } from './problem';
import type { AugmentedFit } from './solve';

/**
 * The sandwich of equation 24, A^-1 (sum S* S*') A^-1, for all the parameters. With an estimated propensity,
 * S*_i = S_i - C F^-1 m_i (r_i - pi_i), where C = sum h_i (1 - pi_i)(u_i(z_i) - ubar_i) m_i' and F is its information.
 */
export function augmentedCovariance(
  backend: Backend,
  problem: AugmentedProblem,
  fit: AugmentedFit,
  propensity?: Nuisance,
): Matrix {
  const weighted = propensity && zeros(problem.x.rows, fit.parameters.length);
  const contributions = augmentedContributions(problem, fit, weighted);
  const corrected = propensity ? withoutProjection(backend, contributions, propensity, weighted) : contributions;
  return congruence(fit.inverseHessian, backend.crossProduct(corrected, problem.counts));
}
