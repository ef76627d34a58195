import { cholesky, independentVariables, solveLower } from '../compute/cholesky';
import { crossProduct } from '../compute/dense';
import { rowOf, submatrix, transpose, zeros, type Matrix } from '../compute/matrix';
import { observedMoments, range } from '../compute/vector';
import { groupByPattern, rowsByPattern, splitColumns } from './patterns';

/** All that a Gaussian likelihood needs from the rows that share a missingness pattern. */
export interface PatternStatistics {
  count: number;
  observed: number[];
  missing: number[];
  /** Of the observed columns. */
  mean: number[];
  /**
   * F with F'F = the sum of (row - mean)(row - mean)' over the observed columns. It has no more rows than the pattern
   * has rows or columns, so a rare pattern costs as little as its rows and a common one no more than its covariance.
   */
  spread: Matrix;
}

/** Columns standardised by their observed mean and standard deviation, and reduced to statistics by pattern. */
export interface GaussianStatistics {
  centres: Float64Array;
  scales: Float64Array;
  /** Rows with nothing observed say nothing, and are left out of the count and the patterns. */
  rowCount: number;
  patterns: PatternStatistics[];
  /** At (i, j), over the rows in which both columns are observed: their number, the sum of x_i, the sum of x_i x_j. */
  pairs: { counts: Float64Array; sums: Float64Array; products: Float64Array };
}

/** NaN is missing. Every column must have two different observed values. */
export function gaussianStatistics(columns: readonly Float64Array[]): GaussianStatistics {
  const moments = columns.map(observedMoments);
  const flat = moments.findIndex(({ standardDeviation }) => !(standardDeviation > 0));
  if (flat >= 0) throw new RangeError(`column ${flat} is empty or constant`);
  const centres = Float64Array.from(moments, ({ mean }) => mean);
  const scales = Float64Array.from(moments, ({ standardDeviation }) => standardDeviation);

  const groups = groupByPattern(columns);
  const patterns = rowsByPattern(groups).flatMap((rows, pattern) => {
    const { observed, missing } = splitColumns(groups, pattern);
    if (observed.length === 0) return [];
    const centred = zeros(rows.length, observed.length);
    const mean = observed.map((column, j) => {
      const values = columns[column];
      let total = 0;
      for (let i = 0; i < rows.length; i++) total += values[rows[i]] - centres[column];
      const shift = total / rows.length;
      for (let i = 0; i < rows.length; i++) {
        centred.data[i * observed.length + j] = (values[rows[i]] - centres[column] - shift) / scales[column];
      }
      return shift / scales[column];
    });
    return [{ count: rows.length, observed, missing, mean, spread: compress(centred) }];
  });
  const rowCount = patterns.reduce((total, { count }) => total + count, 0);
  return { centres, scales, rowCount, patterns, pairs: pairTotals(patterns, columns.length) };
}

function pairTotals(patterns: readonly PatternStatistics[], size: number): GaussianStatistics['pairs'] {
  const [counts, sums, products] = [0, 1, 2].map(() => new Float64Array(size * size));
  for (const { count, observed, mean, spread } of patterns) {
    const scatter = spread.rows > 0 ? crossProduct(spread).data : undefined;
    for (let a = 0; a < observed.length; a++) {
      for (let b = 0; b < observed.length; b++) {
        const at = observed[a] * size + observed[b];
        counts[at] += count;
        sums[at] += count * mean[a];
        products[at] += count * mean[a] * mean[b] + (scatter ? scatter[a * observed.length + b] : 0);
      }
    }
  }
  return { counts, sums, products };
}

/** A matrix with the same cross-product S as the centred rows: L^-1 S[k, :], where L L' = S[k, k] has S's rank. */
function compress(centred: Matrix): Matrix {
  const { rows, columns } = centred;
  if (rows === 1) return zeros(0, columns);
  if (rows <= columns) return centred;
  const scatter = crossProduct(centred);
  const kept = independentVariables(scatter, 1e-10);
  const lower = cholesky(submatrix(scatter, kept, kept));
  if (!lower) return centred;
  const factor = submatrix(scatter, range(columns), kept);
  for (let j = 0; j < columns; j++) factor.data.set(solveLower(lower, rowOf(factor, j)), j * kept.length);
  return transpose(factor);
}
