import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { multiply, multiplyVector } from '../../compute/dense';
import { asColumn, diagonal, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled, dot, mean } from '../../compute/vector';
import type { Quadratic } from '../../models/penalised/coordinate-descent';
import { crossValidateLasso } from '../../models/penalised/lasso';
import { ledoitWolf } from '../../models/penalised/ledoit-wolf';
import { drawFolds, FOLD_TOLERANCE } from '../../models/penalised/path';
import { solveSlope, sortedNorm } from '../../models/penalised/slope';
import {
  centreColumns,
  divideBothWays,
  divideColumns,
  fillGaps,
  gapGroups,
  inverseOf,
  meanFilled,
} from '../../models/selection/gaps';
import type { Options } from './options';
import { penaltySequence, startingPrior, updatePrior } from './prior';

/** What is estimated. Term j enters as (value - centres_j) / scales_j, which has unit length over the rows. */
interface Parameters {
  coefficients: Float64Array;
  sigma: number;
  covariance: Matrix;
  centres: Float64Array;
  scales: Float64Array;
}

export interface SlopeFit extends Parameters {
  intercept: number;
  inclusion: Float64Array;
  selected: boolean[];
  /** From the start on. Slopes are per unit of the table's columns. */
  trace: { slopes: Float64Array; sigma: number }[];
  converged: boolean;
}

export const MOST_ITERATIONS = 300;
export const BURN_IN = 20;
const FEWEST_DRAWS = 120;
const SETTLED = 1e-6;
/** As a share of the outcome's SD. */
const NO_NOISE = 1e-4;

/** Algorithms 5 and 6 of Jiang (2020). `table` has NaN in its gaps, and `outcome` has a variance of about 1. */
export function fitSlope(
  table: Matrix,
  outcome: Float64Array,
  { variant, fdr }: Pick<Options, 'variant' | 'fdr'>,
  { backend, random }: { backend: Backend; random: Random },
  onProgress?: (fraction: number) => void,
): SlopeFit {
  const { rows, columns: size } = table;
  const intercept = mean(outcome);
  const y = outcome.map((value) => value - intercept);
  const groups = gapGroups(table);
  const penalties = penaltySequence(size, fdr);
  const draws = variant === 'abslope' ? random : undefined;
  const { x, means: centres } = meanFilled(table);
  const scales = new Float64Array(size).fill(1);

  /** Centres and scales x anew (section 3.7.2). `spread` is V, what filling by means leaves out of X'X. */
  const summarise = (spread?: Matrix): Quadratic & { covariance: Matrix } => {
    centreColumns(x).forEach((shift, j) => (centres[j] += shift * scales[j]));
    const products = backend.crossProduct(x);
    const gram = { ...products, data: products.data.slice() };
    if (spread) addScaled(gram.data, 1, spread.data);
    const lengths = diagonal(gram).map((square) => Math.sqrt(square) || 1);
    lengths.forEach((length, j) => (scales[j] *= length));
    divideColumns(x, lengths);
    divideBothWays(products, lengths);
    divideBothWays(gram, lengths);
    const cross = multiply(asColumn(y), x, { transposeLeft: true }).data;
    return { gram, cross, covariance: ledoitWolf(x, products, gram) };
  };
  const residualSquares = ({ gram, cross }: Quadratic, b: Float64Array): number =>
    Math.max(dot(y, y) - 2 * dot(b, cross) + dot(b, multiplyVector(gram, b)), 0);

  let summary = summarise();
  const start = startingLasso(x, y, backend, random);
  const state: Parameters = {
    coefficients: start,
    sigma: Math.sqrt(residualSquares(summary, start) / (rows - 1)),
    covariance: summary.covariance,
    centres: centres.slice(),
    scales: scales.slice(),
  };
  let prior = startingPrior(start, state.sigma, penalties);
  const snapshot = (): SlopeFit['trace'][number] => ({ slopes: state.coefficients.map((b, j) => b / state.scales[j]), sigma: state.sigma });
  const trace = [snapshot()];
  const inclusion = new Float64Array(size);
  let [settled, solved] = [false, true];

  for (let iteration = 1; iteration <= MOST_ITERATIONS && !settled; iteration++) {
    const { coefficients, sigma } = state;
    if (!(sigma > NO_NOISE)) throw new Refusal(EXACT_FIT);
    prior = updatePrior(prior, coefficients, sigma, penalties, draws);
    if (groups.length > 0) {
      const given = { y, coefficients, variance: sigma ** 2 };
      const spread = fillGaps(x, groups, inverseOf(state.covariance), { outcome: given, random: draws });
      summary = summarise(variant === 'corrected' ? spread : undefined);
    }

    const scaled = penalties.map((penalty) => sigma * penalty);
    const { coefficients: next, converged } = solveSlope(summary, scaled, prior.weights, coefficients);
    solved = converged;
    const norm = sortedNorm(
      next.map((value, j) => value * prior.weights[j]),
      penalties,
    );
    // Eq. 3.10.
    const nextSigma = (norm + Math.sqrt(norm ** 2 + 4 * rows * residualSquares(summary, next))) / (2 * rows);

    // Eq. 3.11: past its burn-in, ABSLOPE keeps running means.
    const step = draws && iteration > BURN_IN ? 1 / (iteration - BURN_IN) : 1;
    const change = next.map((value, j) => step * (value - coefficients[j]));
    state.sigma += step * (nextSigma - sigma);
    state.covariance = { ...summary.covariance, data: blend(state.covariance.data, summary.covariance.data, step) };
    state.coefficients = blend(coefficients, next, step);
    state.centres = blend(state.centres, centres, step);
    state.scales = blend(state.scales, scales, step);
    inclusion.set(blend(inclusion, prior.signals, step));

    trace.push(snapshot());
    // From a lasso that chose nothing b stays at zero, while sigma and the prior still move.
    settled = dot(change, change) < SETTLED && iteration >= (draws ? FEWEST_DRAWS : 2);
    onProgress?.(draws ? iteration / MOST_ITERATIONS : iteration / (iteration + 15));
  }

  const selected = Array.from(state.coefficients, (value, j) => (draws ? inclusion[j] > 0.5 + 1e-9 : value !== 0));
  return {
    ...state,
    coefficients: state.coefficients.map((value, j) => (selected[j] ? value : 0)),
    intercept,
    inclusion,
    selected,
    trace,
    converged: solved && (settled || draws !== undefined),
  };
}

function blend(old: Float64Array, next: Float64Array, step: number): Float64Array {
  const blended = new Float64Array(old.length);
  addScaled(blended, 1 - step, old);
  addScaled(blended, step, next);
  return blended;
}

/** By the one-standard-error rule, over glmnet's default range of penalties. */
function startingLasso(x: Matrix, y: Float64Array, backend: Backend, random: Random): Float64Array {
  const options = { count: 50, smallestShare: x.rows > x.columns ? 1e-4 : 0.01, tolerance: FOLD_TOLERANCE, backend };
  const { path, oneStandardError } = crossValidateLasso(x, y, drawFolds(x.rows, 10, random), options);
  return path[oneStandardError].coefficients;
}

const EXACT_FIT =
  'The predictors give the outcome exactly, which leaves no noise to judge them against. Remove any that the outcome ' +
  'was calculated from. If there are none, there are too few rows for so many predictors.';
