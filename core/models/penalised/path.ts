import type { Backend } from '../../compute/backend';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';

/** What the linear and the logistic lasso share: a falling sequence of penalties, and its cross-validation. */

export interface PathOptions {
  /** Falling. By default `count` of them, log-spaced from the least that zeroes all slopes to `smallestShare` of it. */
  penalties?: Float64Array;
  count?: number;
  smallestShare?: number;
  /** So many leading columns are not penalised. */
  free?: number;
  /** As glmnet's `thresh`: the largest squared step, as a share of the outcome's variance. */
  tolerance?: number;
  backend?: Backend;
}

export interface PenalisedFit {
  penalty: number;
  intercept: number;
  coefficients: Float64Array;
  converged: boolean;
}

export interface CrossValidatedPath {
  /** On all rows. */
  path: PenalisedFit[];
  /** The mean held-out loss by penalty, and its standard error over the folds. */
  errors: Float64Array;
  standardErrors: Float64Array;
  /** Positions in `path`: the least error, and the largest penalty within one standard error of that. */
  best: number;
  oneStandardError: number;
}

export const EXACT_TOLERANCE = 1e-15;
/** glmnet's default, which is ample for comparing held-out errors. */
export const FOLD_TOLERANCE = 1e-7;

export function penaltiesOf(
  largest: number,
  { penalties, count = 100, smallestShare = 1e-3 }: PathOptions,
): Float64Array {
  // Just above the largest, so that rounding lets no slope in at the first.
  const first = largest * (1 + 1e-12);
  return (
    penalties ?? Float64Array.from(range(count), (step) => first * smallestShare ** (step / Math.max(count - 1, 1)))
  );
}

/** The rows of each of `count` folds, as equal in size as they can be, overall and within each value of `strata`. */
export function drawFolds(rows: number, count: number, random: Random, strata?: Float64Array): Int32Array[] {
  const order = random.shuffle(range(rows));
  if (strata) order.sort((first, second) => strata[first] - strata[second]);
  const folds = Math.min(count, rows);
  return Array.from({ length: folds }, (_, fold) => order.filter((_, place) => place % folds === fold).sort());
}

export function rowsOutside(fold: Int32Array, rows: number): Int32Array {
  const held = new Uint8Array(rows);
  for (const row of fold) held[row] = 1;
  return range(rows).filter((row) => held[row] === 0);
}

export function pickRows(x: Matrix, rows: Int32Array): Matrix {
  const picked = zeros(rows.length, x.columns);
  rows.forEach((row, place) => picked.data.set(rowOf(x, row), place * x.columns));
  return picked;
}

/** `lossesOf` fits without a fold and gives its mean loss by penalty. Folds are weighted by size, as in cv.glmnet. */
export function crossValidate(
  path: PenalisedFit[],
  folds: Int32Array[],
  lossesOf: (fold: Int32Array) => number[],
): CrossValidatedPath {
  const losses = folds.map(lossesOf);
  const rows = folds.reduce((total, fold) => total + fold.length, 0);
  const average = (value: (fold: number) => number): number =>
    folds.reduce((total, { length }, fold) => total + (length * value(fold)) / rows, 0);
  const errors = Float64Array.from(path, (_, step) => average((fold) => losses[fold][step]));
  const standardErrors = errors.map((error, step) =>
    Math.sqrt(average((fold) => (losses[fold][step] - error) ** 2) / (folds.length - 1)),
  );
  const best = errors.indexOf(Math.min(...errors));
  const oneStandardError = errors.findIndex((error) => error <= errors[best] + standardErrors[best]);
  return { path, errors, standardErrors, best, oneStandardError };
}
