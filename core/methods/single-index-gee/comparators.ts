import { Refusal } from '../../common/refusal';
import { countOf } from '../../common/words';
import type { Backend } from '../../compute/backend';
import type { Matrix } from '../../compute/matrix';
import { sum } from '../../compute/vector';
import type { Bootstrap } from '../../models/bootstrap';
import { originalCoefficients, originalStandardErrors, toEstimates } from '../../models/estimates';
import type { Comparison, Estimate } from '../../models/findings';
import { completeCaseComparison } from '../../models/regression/ordinary-fit';
import type { Nuisance } from '../../models/sandwich';
import { comparisonOf } from '../../models/weighting/comparators';
import { inverseWeights, propensityNuisance, type Propensity } from '../../models/weighting/propensity';
import type { ChanceModel } from './chances';
import { contributions, equationSolver } from './equation';
import type { IndexFit } from './estimate';
import type { Rows, Units } from './rows';
import type { Settings } from './single-index';
import type { Study } from './study';
import { patientSandwich } from './variance';
import { fitAugmented, fitWeighted, weightedCovariance, type WeightedFit } from './weighted';

export interface Analysis {
  backend: Backend;
  study: Study;
  rows: Rows;
  units: Units;
  settings: Settings;
}

/** `errors` is the covariance of the standardised coefficients, or standard errors in the file's units. */
export function estimatesOf({ terms, outcome }: Units, fit: Float64Array, errors?: Matrix | Float64Array): Estimate[] {
  const standardErrors =
    errors instanceof Float64Array ? errors : errors && originalStandardErrors(terms, outcome, errors);
  return toEstimates(terms, originalCoefficients(terms, outcome, fit), standardErrors);
}

/** Past this share of failures the other resamples are a selected few. */
const MOST_FAILURES = 0.1;

/** Of the fit at `place` in each replicate. */
export function bootstrapErrors({ replicates, standardErrors }: Bootstrap, place: number, size: number): Float64Array {
  const failures = replicates.filter((replicate) => Number.isNaN(replicate[place * size])).length;
  if (failures <= MOST_FAILURES * replicates.length) return standardErrors.slice(place * size, (place + 1) * size);
  throw new Refusal(`It could not be fitted on ${countOf(failures, 'bootstrap sample')}.`);
}

/**
 * With repeated rows, complete cases are still the complete rows, as everywhere in Lacuna. Sun (2018) calls those the
 * available cases, and the patients with no gap the complete cases.
 */
export function unweightedComparisons({ backend, study, rows, units }: Analysis): Comparison[] {
  const { sample, incomplete, patients, seen } = study;
  if (!patients) return [completeCaseComparison(backend, sample)];

  const clustered = (label: string, own: Float64Array): Comparison =>
    comparisonOf(label, sum(own), () => {
      const count = patients.filter((visits) => visits.some((row) => own[row] === 1)).length;
      if (count <= units.terms.length) throw new Refusal('There are too few such patients for intervals.');
      const { coefficients, slopes } = equationSolver(backend, rows, { own })();
      const terms = contributions(rows, { own }, coefficients);
      return estimatesOf(units, coefficients, patientSandwich(backend, slopes, terms, patients));
    });
  const whole = new Float64Array(seen.length);
  for (const visits of wholePatients(study)) for (const row of visits) whole[row] = 1;
  return [clustered('Complete cases', seen), ...(incomplete ? [clustered('Patients with no gap', whole)] : [])];
}

export function wholePatients({ patients = [], seen }: Study): Int32Array[] {
  return patients.filter((visits) => visits.every((row) => seen[row] === 1));
}

/** `propensity` is the refusal where the chances could not be fitted. */
export function weightedComparisons(
  { backend, study: { patients, seen }, rows, units, settings }: Analysis,
  main: IndexFit,
  model: ChanceModel,
  propensity: Propensity | Refusal,
  intervals: Bootstrap | 'sandwich' | 'none',
): Comparison[] {
  let nuisance: Nuisance | undefined;
  const compare = (
    label: string,
    used: number,
    place: number,
    fit: (weights: Float64Array) => WeightedFit,
  ): Comparison =>
    comparisonOf(label, used, () => {
      if (propensity instanceof Refusal) throw propensity;
      const found = fit(inverseWeights(seen, propensity.probabilities));
      if (intervals === 'none') return estimatesOf(units, found.coefficients);
      if (intervals !== 'sandwich') {
        return estimatesOf(units, found.coefficients, bootstrapErrors(intervals, place, rows.q.columns));
      }
      // A row whose chance is 1 has no score and no information.
      nuisance ??= propensityNuisance(backend, model.x, seen, propensity);
      return estimatesOf(units, found.coefficients, weightedCovariance(backend, rows, found, nuisance, patients));
    });
  return [
    compare('Inverse weighting', sum(seen), 1, (weights) => fitWeighted(backend, rows, weights)),
    compare('Augmented weighting', seen.length, 2, (weights) =>
      fitAugmented(backend, rows, weights, settings, main, patients !== undefined),
    ),
  ];
}
