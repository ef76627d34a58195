import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import { plainBackend } from '../../compute/plain-backend';
import { addScaled, dot, largestMagnitude, mean } from '../../compute/vector';
import { descend, type Quadratic } from './coordinate-descent';
import {
  crossValidate,
  EXACT_TOLERANCE,
  FOLD_TOLERANCE,
  penaltiesOf,
  pickRows,
  type CrossValidatedPath,
  type PathOptions,
  type PenalisedFit,
} from './path';

/**
 * The lasso: minimises |y - b0 - X b|^2 / (2n) + penalty * sum |b_j|. As glmnet with `standardize = FALSE`, so the
 * caller scales the columns. The rows are read once, into cross-products; a fold's are found by subtraction.
 */

/** The columns of X and then y, each less its mean, so that sums of squares do not cancel. */
interface Centred {
  table: Matrix;
  origin: Float64Array;
}

interface Sums {
  count: number;
  totals: Float64Array;
  products: Float64Array;
}

function columnTotals(table: Matrix): Float64Array {
  const totals = new Float64Array(table.columns);
  for (let row = 0; row < table.rows; row++) addScaled(totals, 1, rowOf(table, row));
  return totals;
}

function centre(x: Matrix, y: Float64Array): Centred {
  const origin = Float64Array.from([...columnTotals(x).map((total) => total / x.rows), mean(y)]);
  const table = zeros(x.rows, x.columns + 1);
  for (let row = 0, from = 0, to = 0; row < x.rows; row++) {
    for (let j = 0; j < x.columns; j++) table.data[to++] = x.data[from++] - origin[j];
    table.data[to++] = y[row] - origin[x.columns];
  }
  return { table, origin };
}

function sumsOf(table: Matrix, { backend = plainBackend }: PathOptions): Sums {
  return { count: table.rows, totals: columnTotals(table), products: backend.crossProduct(table).data };
}

/** Intercepts are for data whose zero lies at `origin`. */
function pathOf({ count, totals, products }: Sums, options: PathOptions, origin?: Float64Array): PenalisedFit[] {
  const size = totals.length - 1;
  const means = totals.map((total) => total / count);
  const covariance = (j: number, k: number): number => products[j * (size + 1) + k] / count - means[j] * means[k];
  const quadratic: Quadratic = { gram: zeros(size, size), cross: new Float64Array(size) };
  for (let j = 0; j < size; j++) {
    quadratic.cross[j] = covariance(j, size);
    for (let k = 0; k < size; k++) quadratic.gram.data[j * size + k] = covariance(j, k);
  }
  const tolerance = (options.tolerance ?? EXACT_TOLERANCE) * Math.max(covariance(size, size), Number.MIN_VALUE);
  if (origin) addScaled(means, 1, origin);

  const { free = 0 } = options;
  const coefficients = new Float64Array(size);
  descend(quadratic, Infinity, coefficients, tolerance, free);
  const slopes = quadratic.cross.map((cross, j) => cross - dot(rowOf(quadratic.gram, j), coefficients));
  return Array.from(penaltiesOf(largestMagnitude(slopes.subarray(free)), options), (penalty) => {
    const converged = descend(quadratic, penalty, coefficients, tolerance, free);
    return {
      penalty,
      intercept: means[size] - dot(coefficients, means),
      coefficients: coefficients.slice(),
      converged,
    };
  });
}

/** For one penalty, pass `{ penalties: Float64Array.of(penalty) }`. */
export function lassoPath(x: Matrix, y: Float64Array, options: PathOptions = {}): PenalisedFit[] {
  const { table, origin } = centre(x, y);
  return pathOf(sumsOf(table, options), options, origin);
}

/** By mean squared error. `folds` come from `drawFolds`. */
export function crossValidateLasso(
  x: Matrix,
  y: Float64Array,
  folds: Int32Array[],
  options: PathOptions = {},
): CrossValidatedPath {
  const { table, origin } = centre(x, y);
  const all = sumsOf(table, options);
  const path = pathOf(all, options, origin);
  const penalties = Float64Array.from(path, ({ penalty }) => penalty);
  return crossValidate(path, folds, (fold) => {
    const held = sumsOf(pickRows(table, fold), options);
    const rest = {
      count: all.count - held.count,
      totals: all.totals.map((total, j) => total - held.totals[j]),
      products: all.products.map((product, at) => product - held.products[at]),
    };
    return pathOf(rest, { tolerance: FOLD_TOLERANCE, ...options, penalties }).map((fit) => squaredError(held, fit));
  });
}

/** The mean of (b0 + x'b - y)^2, from the sums alone. */
function squaredError({ count, totals, products }: Sums, { intercept, coefficients }: PenalisedFit): number {
  const size = totals.length;
  const weights = new Float64Array(size).fill(-1);
  weights.set(coefficients);
  let total = 2 * intercept * dot(weights, totals);
  for (let j = 0; j < size; j++) {
    if (weights[j] !== 0) total += weights[j] * dot(weights, products.subarray(j * size, (j + 1) * size));
  }
  return intercept ** 2 + total / count;
}
