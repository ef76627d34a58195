import { Refusal } from '../../common/refusal';
import { cholesky, invertCholesky } from '../../compute/cholesky';
import { submatrix, type Matrix } from '../../compute/matrix';
import { largestMagnitude, range } from '../../compute/vector';
import { defineCountedBootstrap } from '../../models/bootstrap';
import { originalCoefficients, originalStandardErrors } from '../../models/estimates';
import { freePositions, type Model } from './model';
import { maximise, type Sampled } from './sampled';

/** A standardised log odds ratio past this has no finite estimate in practice. */
const LARGE_COEFFICIENT = 10;
/** Well under the spread between resamples. */
const LEAST_GAIN = 2e-3;
const AS_IS = { centre: 0, scale: 1 };

export function isSeparated({ terms }: Model['layout'], parameters: Float64Array): boolean {
  return largestMagnitude(parameters.subarray(1, terms.length)) > LARGE_COEFFICIENT;
}

/** What is reported: b in the file's units, then each own-value slope per SD. */
export function reported({ layout: { terms }, equations }: Model, parameters: Float64Array): Float64Array {
  const b = originalCoefficients(terms, AS_IS, parameters.slice(0, terms.length));
  return Float64Array.of(...b, ...equations.slice(1).map(({ at }) => parameters[at + 1]));
}

/** Of `reported`, from the inverse information of all free parameters. A stated slope gets 0. */
export function scoreErrors(model: Model, information: Matrix): Float64Array {
  const free = freePositions(model);
  const lower = cholesky(submatrix(information, free, free));
  if (!lower) {
    throw new Refusal(
      'The data do not determine this model, so there are no standard errors. Use fewer predictors with gaps, let ' +
        'recording depend on fewer columns, or choose bootstrap intervals (option "intervals").',
    );
  }
  const covariance = invertCholesky(lower);
  const { terms } = model.layout;
  const slopes = model.equations.slice(1).map(({ at }) => free.indexOf(at + 1));
  return Float64Array.of(
    ...originalStandardErrors(terms, AS_IS, submatrix(covariance, range(terms.length), range(terms.length))),
    ...slopes.map((index) => (index < 0 ? 0 : Math.sqrt(covariance.data[index * free.length + index]))),
  );
}

export interface Refittable {
  sampled: Sampled;
  parameters: Float64Array;
  scaling: Matrix;
}

/** A resample keeps each row's draws, so that no network is trained again. */
export const resampledFit = defineCountedBootstrap<Refittable>(
  'av-lr',
  ({ sampled, parameters, scaling }) =>
    (weights) => {
      const refit = maximise(sampled, parameters, { scaling, weights, leastGain: LEAST_GAIN });
      const { model } = sampled;
      const isSound = refit.converged && (model.layout.ridge || !isSeparated(model.layout, refit.parameters));
      return isSound ? reported(model, refit.parameters) : undefined;
    },
);
