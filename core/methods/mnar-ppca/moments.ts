import { Refusal } from '../../common/refusal';
import { cholesky, invertCholesky } from '../../compute/cholesky';
import { rowOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { fitIncompleteGaussian, gaussianStatistics, type Gaussian } from '../../models/incomplete-gaussian';
import { observedMoments } from '../../compute/vector';

/** Every covariance in this method has the row count as its divisor. */
export interface Moments extends Gaussian {
  count: number;
}

export const entry = ({ columns, data }: Matrix, row: number, column: number): number => data[row * columns + column];

/** Over the rows in which all of `columns` are observed. A bootstrap sample is given by how often it has each row. */
export function jointMoments(columns: readonly Float64Array[], multiplicities?: Int32Array): Moments {
  const size = columns.length;
  const [origin, values, totals] = [0, 1, 2].map(() => new Float64Array(size));
  const covariance = zeros(size, size);
  const products = covariance.data;
  let count = 0;
  for (let row = 0; row < columns[0].length; row++) {
    const times = multiplicities ? multiplicities[row] : 1;
    if (times === 0) continue;
    let read = 0;
    while (read < size && !Number.isNaN((values[read] = columns[read][row]))) read++;
    if (read < size) continue;
    // Measured from the first row, so that sums of squares do not cancel.
    if (count === 0) origin.set(values);
    count += times;
    for (let j = 0; j < size; j++) {
      const weighted = times * (values[j] -= origin[j]);
      totals[j] += weighted;
      for (let k = 0; k <= j; k++) products[j * size + k] += weighted * values[k];
    }
  }
  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++) {
      const value = (products[j * size + k] - (totals[j] * totals[k]) / count) / count;
      products[j * size + k] = products[k * size + j] = value;
    }
  }
  return { count, mean: origin.map((value, j) => value + totals[j] / count), covariance };
}

/** Of columns that are complete or ignorably missing: over all rows, by Gaussian EM where they have gaps. */
export function fullMoments(columns: readonly Float64Array[], tolerance?: number): Gaussian & { converged: boolean } {
  if (!columns.some((values) => values.includes(NaN))) return { ...jointMoments(columns), converged: true };
  if (columns.some((values) => !(observedMoments(values).standardDeviation > 0))) throw singularRefusal();
  const { mean, covariance, converged, dependent } = fitIncompleteGaussian(gaussianStatistics(columns), { tolerance });
  if (dependent.length > 0) throw singularRefusal();
  return { mean, covariance, converged };
}

export function singularRefusal(): Refusal {
  return new Refusal(
    'Some of the features are exactly related in the rows that observe them together. Remove those that are ' +
      'calculated from others, or that have the most gaps.',
  );
}

export interface Regression {
  /** On each variable of the block; 0 for the response itself. */
  slopes: Float64Array;
  residualVariance: number;
}

/** Each variable of a block on all the others, from one inverse K: slopes -K_jk / K_jj and residual variance 1 / K_jj. */
export function regressionsWithin(covariance: Matrix, block: readonly number[]): (response: number) => Regression {
  const lower = cholesky(submatrix(covariance, block, block));
  if (!lower) throw singularRefusal();
  const precision = invertCholesky(lower);
  return (response) => {
    const residualVariance = 1 / entry(precision, response, response);
    const slopes = rowOf(precision, response).map((value, k) => (k === response ? 0 : -value * residualVariance));
    return { slopes, residualVariance };
  };
}
