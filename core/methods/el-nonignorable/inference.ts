import type { Backend } from '../../compute/backend';
import { originalCoefficients, toEstimates } from '../../models/estimates';
import type { Estimate } from '../../models/findings';
import { likelihoodLimits, type Limits, type Solution } from './solution';
import type { Study } from './study';
import { varianceOf } from './variance';

type Units = Pick<Study, 'terms' | 'scaling'>;

/** For each term, the combination of standardised coefficients that is its own, but for the outcome's centre. */
export function contrastsOf({ terms, scaling }: Units): Float64Array[] {
  const images = terms.map((_, k) =>
    originalCoefficients(terms, { ...scaling, centre: 0 }, new Float64Array(terms.length).with(k, 1)),
  );
  return terms.map((_, term) => Float64Array.from(images, (image) => image[term]));
}

export function waldEstimates(units: Units, { coefficients, covariance }: Solution): Estimate[] {
  const errors = Float64Array.from(contrastsOf(units), (contrast) => Math.sqrt(varianceOf(covariance, contrast)));
  return toEstimates(units.terms, originalCoefficients(units.terms, units.scaling, coefficients), errors);
}

/** Limits of `contrastsOf`, as limits of the terms. */
export function inOwnUnits({ scaling }: Units, limits: (Limits | undefined)[]): (Limits | undefined)[] {
  return limits.map((pair, term) => (pair && term === 0 ? [pair[0] + scaling.centre, pair[1] + scaling.centre] : pair));
}

export function likelihoodIntervals(backend: Backend, units: Units, solution: Solution): (Limits | undefined)[] {
  return inOwnUnits(units, likelihoodLimits(backend, solution, contrastsOf(units)));
}
