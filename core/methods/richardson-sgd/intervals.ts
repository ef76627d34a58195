import { zeros, type Matrix } from '../../compute/matrix';
import { plainBackend } from '../../compute/plain-backend';
import { defineBootstrap } from '../../models/bootstrap';
import { originalStandardErrors } from '../../models/estimates';
import { isConstant } from '../../models/regression/collinearity';
import { sandwichCovariance, type Nuisance } from '../../models/sandwich';
import { Correction, type Solution } from './correction';
import { buildIncompleteDesign, maskKey, maskOf, type IncompleteDesign } from './incomplete-design';
import { fitMissingness, missingnessNuisance } from './missingness';
import type { Route } from './route';
import { resample, type RichardsonSample } from './sample';

const COMMON_PATTERN_ROWS = 20;
/** Allowing for the estimated rates only shortens intervals, by 2% or so. Where that is costly or shaky it is skipped. */
const ROWS_PER_SCORE = 10;
const MOST_SCORE_CELLS = 2 ** 24;

/**
 * Sandwich standard errors in the file's units, allowing for the estimated missing rates. The imputer needs no term:
 * up to the neglected order, the equation is unbiased for any fixed imputer. Not in the paper.
 */
export function sandwichErrors(
  correction: Correction,
  { order, coefficients, inverseHessian, equation }: Solution,
): Float64Array {
  const { backend, design } = correction.problem;
  const nuisance = order > 0 ? nuisanceOf(correction) : undefined;
  const covariance = sandwichCovariance(backend, inverseHessian, equation.contributions(coefficients), nuisance);
  return originalStandardErrors(design.terms, correction.scaling, covariance);
}

function nuisanceOf({ problem: { backend }, inputs }: Correction): Nuisance | undefined {
  const { design, missingness, route, sample } = inputs;
  const mostScores = Math.min(design.x.rows / ROWS_PER_SCORE, MOST_SCORE_CELLS / design.x.rows);
  if (route.thinning !== 'donor') {
    const count = design.units.length * missingness.explanatory.columns;
    return count <= mostScores ? missingnessNuisance(backend, design, missingness) : undefined;
  }
  // Matched donors follow no fitted model.
  if (sample.causes.length > 0) return undefined;
  const scores = patternScores(design, mostScores);
  return { scores, information: backend.crossProduct(scores) };
}

/** Donors estimate the whole distribution of patterns; its scores are the centred indicators of the common ones. */
function patternScores(design: IncompleteDesign, mostScores: number): Matrix {
  const { rows } = design.x;
  const keys = Array.from({ length: rows }, (_, row) => maskKey(maskOf(design, row)));
  const counts = new Map<number | string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const common = [...counts]
    .filter(([, count]) => count >= COMMON_PATTERN_ROWS)
    .sort((first, second) => second[1] - first[1])
    .slice(0, mostScores);

  const scores = zeros(rows, common.length);
  common.forEach(([pattern, count], column) => {
    keys.forEach((key, row) => (scores.data[row * common.length + column] = Number(key === pattern) - count / rows));
  });
  return scores;
}

export interface Resampling {
  sample: RichardsonSample;
  route: Route;
  /** The standardised solution on the whole sample. */
  start: Float64Array;
}

/** Refits the scaling, the missingness model and the imputer on each resample, by the route of the main fit. */
export const richardsonBootstrap = defineBootstrap<Resampling>(
  'richardson-sgd/bootstrap',
  ({ sample: whole, route, start }, patients, random) => {
    const sample = resample(whole, patients);
    if ([sample.outcome, ...sample.predictors].some(isConstant)) return undefined;
    const design = buildIncompleteDesign(sample.predictors);
    if (design.terms.length !== start.length) return undefined;

    const missingness = fitMissingness(plainBackend, design, sample.causes);
    // A resample's larger rates may rule out the analyst's C; the automatic one always fits.
    const inputs = { sample, design, missingness, route: { ...route, scale: null }, patients };
    const correction = new Correction(plainBackend, inputs, random);
    const solution = correction.solve(design.units.length > 0 ? route.order : 0, start);
    return solution && correction.inOriginalUnits(solution.coefficients);
  },
);
