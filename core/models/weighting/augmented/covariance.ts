import type { Backend } from '../../../compute/backend';
import { submatrix, type Matrix } from '../../../compute/matrix';
import { range } from '../../../compute/vector';
import { withoutProjection, type Nuisance } from '../../sandwich';
import { mappedContributions } from './equation';
import type { AugmentedProblem } from './problem';
import type { AugmentedFit } from './solve';

/**
 * The sandwich of equation 24, A^-1 (sum S* S*') A^-1, for the first `size` parameters. With an estimated propensity,
 * S*_i = S_i - C F^-1 m_i (r_i - pi_i), where C = sum h_i (1 - pi_i)(u_i(z_i) - ubar_i) m_i' and F is its information.
 */
export function augmentedCovariance(
  backend: Backend,
  problem: AugmentedProblem,
  fit: AugmentedFit,
  propensity?: Nuisance,
  size = fit.parameters.length,
): Matrix {
  const { counts } = problem;
  const bread = submatrix(fit.inverseHessian, range(fit.parameters.length), range(size));
  const { whole, weighted } = mappedContributions(backend, problem, fit, bread);
  if (!propensity) return backend.crossProduct(whole, counts);
  if (counts) weighted.data.forEach((value, at) => (weighted.data[at] = value * counts[Math.floor(at / size)]));
  return backend.crossProduct(withoutProjection(backend, whole, propensity, weighted), counts);
}
