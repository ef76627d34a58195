import { multiplyVector } from '../../compute/dense';
import { sigmoid, softplus } from '../../compute/distributions';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import { plainBackend } from '../../compute/plain-backend';
import { addScaled, largestMagnitude, mean, valuesAt } from '../../compute/vector';
import { descend } from './coordinate-descent';
import {
  crossValidate,
  EXACT_TOLERANCE,
  FOLD_TOLERANCE,
  penaltiesOf,
  pickRows,
  rowsOutside,
  type CrossValidatedPath,
  type PathOptions,
  type PenalisedFit,
} from './path';

/** Coefficients, with the linear scores, the slopes of the log-likelihood, the L1 norm and the loss there. */
interface Point {
  coefficients: Float64Array;
  scores: Float64Array;
  slopes: Float64Array;
  norm: number;
  loss: number;
}

const MOST_STEPS = 200;
const MOST_HALVINGS = 30;
/** The curvature costs n p^2 and a step n p, so it is kept until so many steps at one penalty have not sufficed. */
const STEPS_PER_CURVATURE = 4;
/** As in glmnet, so that rows predicted with certainty leave the curvature positive. */
const SMALLEST_WEIGHT = 1e-5;

function withIntercept({ rows, columns, data }: Matrix): Matrix {
  const design = zeros(rows, columns + 1);
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    design.data[to++] = 1;
    for (let j = 0; j < columns; j++) design.data[to++] = data[from++];
  }
  return design;
}

function meanLoss(scores: Float64Array, y: Float64Array, offset = 0): number {
  let total = 0;
  for (let row = 0; row < y.length; row++) total += softplus(offset + scores[row]) - y[row] * (offset + scores[row]);
  return total / y.length;
}

/**
 * Minimises -log-likelihood / n + penalty * sum |b_j| for y in {0, 1}, by proximal Newton steps (Friedman, Hastie and
 * Tibshirani 2010, section 3). The caller centres and scales the columns.
 */
export function logisticLassoPath(x: Matrix, y: Float64Array, options: PathOptions = {}): PenalisedFit[] {
  const { backend = plainBackend } = options;
  const design = withIntercept(x);
  const { rows, columns: size, data } = design;
  const free = 1 + (options.free ?? 0);
  const share = Math.min(Math.max(mean(y), SMALLEST_WEIGHT), 1 - SMALLEST_WEIGHT);
  const tolerance = (options.tolerance ?? EXACT_TOLERANCE) * share * (1 - share);

  const evaluate = (coefficients: Float64Array): Point => {
    const scores = multiplyVector(design, coefficients);
    const slopes = new Float64Array(size);
    for (let row = 0, at = 0; row < rows; row++) {
      const residual = (y[row] - sigmoid(scores[row])) / rows;
      for (let j = 0; j < size; j++) slopes[j] += residual * data[at++];
    }
    const norm = coefficients.subarray(free).reduce((total, value) => total + Math.abs(value), 0);
    return { coefficients, scores, slopes, norm, loss: meanLoss(scores, y) };
  };
  let point = evaluate(new Float64Array(size).fill(Math.log(share / (1 - share)), 0, 1));
  const curvature = (): Matrix =>
    backend.crossProduct(
      design,
      point.scores.map((score) => Math.max(sigmoid(score) * sigmoid(-score), SMALLEST_WEIGHT) / rows),
    );
  let gram = curvature();

  const solve = (penalty: number): boolean => {
    const objective = ({ loss, norm }: typeof point): number => loss + (norm > 0 ? penalty * norm : 0);
    for (let step = 1; step <= MOST_STEPS; step++) {
      if (step % STEPS_PER_CURVATURE === 0) gram = curvature();
      const from = point.coefficients;
      const cross = point.slopes.slice();
      from.forEach((value, j) => value !== 0 && addScaled(cross, value, rowOf(gram, j)));
      const target = from.slice();
      descend({ gram, cross }, penalty, target, tolerance, free);
      if (target.every((value, j) => gram.data[j * size + j] * (value - from[j]) ** 2 <= tolerance)) return true;
      let next = evaluate(target);
      for (let halving = 0; halving < MOST_HALVINGS && objective(next) > objective(point) + 1e-14; halving++) {
        next = evaluate(next.coefficients.map((value, j) => (value + from[j]) / 2));
      }
      point = next;
    }
    return false;
  };

  solve(Infinity);
  return Array.from(penaltiesOf(largestMagnitude(point.slopes.subarray(free)), options), (penalty) => {
    const converged = solve(penalty);
    return { penalty, intercept: point.coefficients[0], coefficients: point.coefficients.slice(1), converged };
  });
}

/** By mean deviance. `folds` come from `drawFolds`, with y as the strata. */
export function crossValidateLogisticLasso(
  x: Matrix,
  y: Float64Array,
  folds: Int32Array[],
  options: PathOptions = {},
): CrossValidatedPath {
  const path = logisticLassoPath(x, y, options);
  const penalties = Float64Array.from(path, ({ penalty }) => penalty);
  const outcomesAt = (rows: Int32Array): Float64Array => valuesAt(y, rows);
  return crossValidate(path, folds, (fold) => {
    const rest = rowsOutside(fold, x.rows);
    const [held, outcomes] = [pickRows(x, fold), outcomesAt(fold)];
    const settings = { tolerance: FOLD_TOLERANCE, ...options, penalties };
    return logisticLassoPath(pickRows(x, rest), outcomesAt(rest), settings).map(
      ({ intercept, coefficients }) => 2 * meanLoss(multiplyVector(held, coefficients), outcomes, intercept),
    );
  });
}
