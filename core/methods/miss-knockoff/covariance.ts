import { cholesky } from '../../compute/cholesky';
import { crossProduct } from '../../compute/dense';
import { mapEigenvalues, symmetricEigen } from '../../compute/eigen';
import { diagonal, rowOf, type Matrix } from '../../compute/matrix';
import { largestMagnitude, mean, observedMoments, range } from '../../compute/vector';
import type { Gaussian } from '../../models/gaussian-step';
import { fitIncompleteGaussian, gaussianStatistics } from '../../models/incomplete-gaussian';
import { ledoitWolf } from '../../models/penalised/ledoit-wolf';
import { columnsOf, divideBothWays, meanFilled, observedCells } from '../../models/selection/gaps';

const EIGENVALUE_FLOOR = 0.05;
/** Below this s, a decoy is too like its variable to lose to it. */
export const LEAST_SEPARATION = 0.05;

/**
 * Eq. 4.16, with each pair's own observed share in place of one rate for all: the shrunk covariance of the table with 0
 * in its gaps, over the share of rows that have both columns. It need not be positive definite.
 */
export function momentCovariance(table: Matrix): Matrix {
  const { x } = meanFilled(table);
  const shrunk = ledoitWolf(x, crossProduct(x));
  const overlaps = crossProduct(observedCells(table)).data;
  return {
    ...shrunk,
    data: shrunk.data.map((value, at) => (overlaps[at] > 0 ? (value * table.rows) / overlaps[at] : 0)),
  };
}

/** Undefined where the likelihood has no maximum. */
export function likelihoodGaussian(table: Matrix): Gaussian | undefined {
  const columns = columnsOf(table);
  if (!columns.every((values) => observedMoments(values).standardDeviation > 0)) return undefined;
  const fit = fitIncompleteGaussian(gaussianStatistics(columns), { tolerance: 1e-4, mostIterations: 500 });
  return fit.converged && exceeds(toCorrelation(fit.covariance), 1e-5) ? fit : undefined;
}

/** Whether every eigenvalue is above `bound`. Far cheaper than finding them. */
function exceeds(matrix: Matrix, bound: number): boolean {
  const data = matrix.data.slice();
  for (let j = 0; j < matrix.rows; j++) data[j * matrix.rows + j] -= bound;
  return cholesky({ ...matrix, data }) !== undefined;
}

export function floorEigenvalues(covariance: Matrix): Matrix {
  const floor = EIGENVALUE_FLOOR * mean(diagonal(covariance));
  return exceeds(covariance, floor) ? covariance : mapEigenvalues(covariance, (value) => Math.max(value, floor));
}

export function toCorrelation(covariance: Matrix): Matrix {
  const correlation = { ...covariance, data: covariance.data.slice() };
  divideBothWays(
    correlation,
    diagonal(covariance).map((variance) => Math.sqrt(variance) || 1),
  );
  return correlation;
}

/** s = 0.999 min(1, 2 x the smallest eigenvalue), which is found by bisection, from below and to five digits. */
export function separationOf(correlation: Matrix): number {
  let [low, high] = [1e-12, 0.5];
  if (exceeds(correlation, high)) low = high;
  while (high > low * (1 + 1e-5)) {
    const middle = Math.sqrt(low * high);
    if (exceeds(correlation, middle)) low = middle;
    else high = middle;
  }
  return 0.999 * 2 * low;
}

/** The columns that weigh most in the combinations that would push s under its limit. Ask before any floor hides them. */
export function nearDuplicates(covariance: Matrix): number[] {
  const correlation = toCorrelation(covariance);
  if (exceeds(correlation, LEAST_SEPARATION / 2)) return [];
  const { values, vectors } = symmetricEigen(correlation);
  const flat = [...values.keys()].filter((k) => values[k] <= LEAST_SEPARATION / 2).map((k) => rowOf(vectors, k));
  return [...range(values.length)].filter((j) =>
    flat.some((vector) => Math.abs(vector[j]) >= largestMagnitude(vector) / 2),
  );
}
