import { diagonal } from '../../compute/matrix';
import { sumWithinGroups } from '../../models/groups';
import { sandwichCovariance, withoutProjection } from '../../models/sandwich';
import { propensityNuisance, type Propensity } from '../../models/weighting/propensity';
import { curveAtRows, solveSlopes, type Smooths } from './equation';
import { smoothsOf, type Setting } from './estimators';
import type { Estimator } from './options';

/** One estimator's answer, in standardised units. */
export interface SingleFit {
  coefficients: Float64Array;
  standardErrors: Float64Array;
  /** nu at each row. */
  curve: Float64Array;
  widened: number;
  widenedInPlane?: number;
}

export interface Sampling {
  patients?: readonly Int32Array[];
  /** The regression behind the weights, if there was one. */
  propensity?: Propensity;
}

/**
 * The slopes with their sandwich (Theorem 1), summed within patients (section 3.4). Estimating pi changes nothing in an
 * augmented equation (Theorem 2), but makes the weighted one more precise (equation 7).
 */
export function fitOnce(
  estimator: Estimator,
  setting: Setting,
  { patients, propensity }: Sampling = {},
  smooths: Smooths = smoothsOf(estimator, setting),
): SingleFit | undefined {
  const { backend, data, weights, counts } = setting;
  const solution = solveSlopes(data, smooths, weights, counts);
  if (!solution) return undefined;
  let contributions = solution.contributions();
  if (estimator === 'weighted' && propensity && 'model' in data.chanceModel) {
    const nuisance = propensityNuisance(backend, data.chanceModel.model.x, data.seen, propensity);
    contributions = withoutProjection(backend, contributions, nuisance);
  }
  if (patients) contributions = sumWithinGroups(contributions, patients);
  return {
    coefficients: solution.coefficients,
    standardErrors: diagonal(sandwichCovariance(backend, solution.inverse, contributions)).map(Math.sqrt),
    curve: curveAtRows(smooths, solution.coefficients),
    widened: smooths.widened,
    widenedInPlane: smooths.expected?.widened,
  };
}
