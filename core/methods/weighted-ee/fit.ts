import type { Backend } from '../../compute/backend';
import { submatrix, type Matrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import { originalCoefficients, originalStandardErrors, toEstimates } from '../../models/estimates';
import type { Estimate } from '../../models/findings';
import { augmentedCovariance } from '../../models/weighting/augmented/covariance';
import type { AugmentedProblem } from '../../models/weighting/augmented/problem';
import { solveAugmented, type AugmentedFit } from '../../models/weighting/augmented/solve';
import { fitPropensity, inverseWeights, propensityNuisance, type Propensity } from '../../models/weighting/propensity';
import { likelihoodProblem, type Study } from './study';

export interface Solution {
  problem: AugmentedProblem;
  root: AugmentedFit;
  /** Of all the parameters. */
  covariance: Matrix;
  estimates: Estimate[];
}

/** Either solution is absent where its equations have no root. */
export interface Fits {
  propensity: Propensity;
  /** h = r / pi. */
  weights: Float64Array;
  weighted?: Solution;
  likelihood?: Solution;
}

/** The weighted equations (15) and maximum likelihood (13), each with its sandwich (24). `counts` are case weights. */
export function fitBoth(
  backend: Backend,
  study: Study,
  counts?: Float64Array,
  { onHalfway, weightedOnly }: { onHalfway?: () => void; weightedOnly?: boolean } = {},
): Fits {
  const { terms, seen, propensityModel, response } = study;
  const solution = (problem: AugmentedProblem, root: AugmentedFit, propensity?: Propensity): Solution => {
    const nuisance = propensity && propensityNuisance(backend, propensityModel.x, seen, propensity, counts);
    const covariance = augmentedCovariance(backend, problem, root, nuisance);
    const own = range(terms.length);
    const standardErrors = originalStandardErrors(terms, response.scaling, submatrix(covariance, own, own));
    const coefficients = originalCoefficients(terms, response.scaling, root.coefficients);
    return { problem, root, covariance, estimates: toEstimates(terms, coefficients, standardErrors) };
  };

  const propensity = fitPropensity(backend, propensityModel, seen, { counts });
  const weights = inverseWeights(seen, propensity.probabilities);
  const plain = { ...likelihoodProblem(study), counts };
  const augmented = { ...plain, h: weights };
  const root = solveAugmented(backend, augmented);
  const weighted = root && solution(augmented, root, propensity);
  // Without a root, the refusal says whether maximum likelihood has one.
  if (weightedOnly && weighted) return { propensity, weights, weighted };
  onHalfway?.();
  const maximum = (root && solveAugmented(backend, plain, root, true)) ?? solveAugmented(backend, plain);
  return { propensity, weights, weighted, likelihood: maximum && solution(plain, maximum) };
}
