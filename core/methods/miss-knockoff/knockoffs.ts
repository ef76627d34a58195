import { multiply } from '../../compute/dense';
import { diagonal, rowOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled, range } from '../../compute/vector';
import { crossValidateLasso } from '../../models/penalised/lasso';
import { crossValidateLogisticLasso } from '../../models/penalised/logistic-lasso';
import { drawFolds, FOLD_TOLERANCE } from '../../models/penalised/path';
import { centreColumns, divideColumns, factorOf, inverseOf } from '../../models/selection/gaps';
import { separationOf, toCorrelation } from './covariance';
import type { Problem } from './problem';

export const FOLDS = 5;

/**
 * Equicorrelated Gaussian knockoffs (eqs. 4.3 and 4.4) of rows `x` with mean 0 and the given correlation R:
 * x - s x R^-1, plus noise with covariance 2 s I - s^2 R^-1.
 */
export function drawKnockoffs(x: Matrix, correlation: Matrix, random: Random): { decoys: Matrix; separation: number } {
  const size = x.columns;
  const s = separationOf(correlation);
  const inverse = inverseOf(correlation);
  const keep = { ...inverse, data: inverse.data.map((value, at) => Number(at % (size + 1) === 0) - s * value) };
  const lower = factorOf({ ...keep, data: keep.data.map((value, at) => s * (Number(at % (size + 1) === 0) + value)) });
  const decoys = multiply(x, keep);
  const noise = new Float64Array(size);
  for (let row = 0, at = 0; row < x.rows; row++) {
    for (let j = 0; j < size; j++, at++) {
      noise[j] = random.normal();
      for (let k = 0; k <= j; k++) decoys.data[at] += lower.data[j * size + k] * noise[k];
    }
  }
  return { decoys, separation: s };
}

/**
 * W_j = |coefficient of j| - |that of its decoy| in a cross-validated lasso (eq. 4.10), per SD. Each pair is swapped
 * at random, since coordinate descent favours the earlier of two like columns.
 */
export function contrastWithDecoys(
  { adjusters, x, decoys }: Record<'adjusters' | 'x' | 'decoys', Matrix>,
  { y, binary }: Pick<Problem, 'y' | 'binary'>,
  random: Random,
  tolerance = FOLD_TOLERANCE,
): Float64Array {
  const [{ rows, columns: size }, free] = [x, adjusters.columns];
  const own = range(size).map((j) => free + j + size * random.integer(2));
  const other = own.map((position) => (position < free + size ? position + size : position - size));
  const design = zeros(rows, free + 2 * size);
  for (let row = 0; row < rows; row++) {
    const values = rowOf(design, row);
    values.set(rowOf(adjusters, row));
    for (let j = 0; j < size; j++) {
      values[own[j]] = x.data[row * size + j];
      values[other[j]] = decoys.data[row * size + j];
    }
  }
  centreColumns(design);
  const variances = new Float64Array(design.columns);
  design.data.forEach((value, at) => (variances[at % design.columns] += (value * value) / rows));
  divideColumns(design, variances.map(Math.sqrt));

  const folds = drawFolds(rows, FOLDS, random, binary ? y : undefined);
  const fit = binary ? crossValidateLogisticLasso : crossValidateLasso;
  const { path, best } = fit(design, y, folds, { count: 30, smallestShare: 0.01, free, tolerance });
  const { coefficients } = path[best];
  return Float64Array.from(own, (position, j) => Math.abs(coefficients[position]) - Math.abs(coefficients[other[j]]));
}

/** One contest, on a filled table whose rows have mean 0 and inverse covariance `precision`. */
export function compete(
  problem: Problem,
  filled: Matrix,
  precision: Matrix,
  random: Random,
): { w: Float64Array; separation: number } {
  const [rows, all] = [range(filled.rows), range(filled.columns)];
  const [given, competing] = [all.subarray(0, problem.adjusterTerms), all.subarray(problem.adjusterTerms)];
  const [adjusters, x] = [given, competing].map((columns) => submatrix(filled, rows, columns));

  // Given the adjusters a, the competitors have covariance C = (K_xx)^-1 and mean -C K_xa a.
  const covariance = inverseOf(submatrix(precision, competing, competing));
  const slopes = multiply(submatrix(precision, given, competing), covariance);
  addScaled(x.data, 1, multiply(adjusters, slopes).data);
  divideColumns(x, diagonal(covariance).map(Math.sqrt));

  const { decoys, separation } = drawKnockoffs(x, toCorrelation(covariance), random);
  return { w: contrastWithDecoys({ adjusters, x, decoys }, problem, random), separation };
}
