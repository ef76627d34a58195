import { plainBackend } from '../../compute/plain-backend';
import { dot } from '../../compute/vector';
import { defineCountedBootstrap } from '../../models/bootstrap';
import { originalCoefficients } from '../../models/estimates';
import type { AugmentedPoint } from '../../models/weighting/augmented/problem';
import { solveAugmented } from '../../models/weighting/augmented/solve';
import { fitPropensity, inverseWeights, type Propensity } from '../../models/weighting/propensity';
import { likelihoodProblem, type Study } from './study';

interface Shared {
  study: Study;
  from: AugmentedPoint;
  /** Absent for maximum likelihood. */
  propensity?: Pick<Propensity, 'coefficients' | 'separatedBy'>;
}

/** Refits all three models, with the same terms, from the full sample's solution. */
export const resampleTask = defineCountedBootstrap('weighted-ee', ({ study, from, propensity }: Shared) => {
  const { seen, propensityModel, terms, response } = study;
  const problem = likelihoodProblem(study);
  return (counts) => {
    const hasGaps = dot(counts, seen) < seen.length;
    const refit =
      propensity && hasGaps && fitPropensity(plainBackend, propensityModel, seen, { counts, from: propensity });
    const resampled = { ...problem, counts, h: refit ? inverseWeights(seen, refit.probabilities) : seen };
    // A start from the complete cases finds out whether this resample separates the covariate model.
    const root = solveAugmented(plainBackend, resampled, from) ?? solveAugmented(plainBackend, resampled);
    return root && originalCoefficients(terms, response.scaling, root.coefficients);
  };
});
