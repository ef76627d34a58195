import { cholesky, solveCholesky } from '../../compute/cholesky';
import { multiply, multiplyVector } from '../../compute/dense';
import { columnOf, rowOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { dot, range } from '../../compute/vector';
import { groupByPattern, rowsByPattern, splitColumns } from '../../models/patterns';
import { outputColumn } from '../../models/row-outputs';
import type { Column } from '../../table/column';
import { gapRows, type Imputation } from '../../table/filled-gaps';
import { singularRefusal } from './moments';

/** Rows of (value - mean) / scale are N(0, B'B + sigma^2 I). */
export interface Components {
  means: Float64Array;
  scales: Float64Array;
  /** B, with a row for each component. */
  loadings: Matrix;
  noiseVariance: number;
  /** For each column, whether scores are conditioned on it. */
  informs: boolean[];
}

/** score = (B_o B_o' + sigma^2 I)^-1 B_o (y_o - alpha_o), factorised once for each pattern. */
export function scoreRows({ means, scales, loadings, noiseVariance, informs }: Components, columns: Column[]): Matrix {
  const rank = loadings.rows;
  const scores = zeros(columns[0].values.length, rank);
  const patterns = groupByPattern(columns.map(({ values }) => values));
  rowsByPattern(patterns).forEach((rows, pattern) => {
    const observed = splitColumns(patterns, pattern).observed.filter((j) => informs[j]);
    const seen = submatrix(loadings, range(rank), observed);
    const gram = multiply(seen, seen, { transposeRight: true });
    for (let k = 0; k < rank; k++) gram.data[k * rank + k] += noiseVariance;
    const lower = cholesky(gram);
    if (!lower) throw singularRefusal();
    const centred = new Float64Array(observed.length);
    for (const row of rows) {
      observed.forEach((j, place) => (centred[place] = (columns[j].values[row] - means[j]) / scales[j]));
      scores.data.set(solveCholesky(lower, multiplyVector(seen, centred)), row * rank);
    }
  });
  return scores;
}

/** imputed = alpha + B' score. A count is rounded, and never negative. */
export function imputeFromScores(
  { means, scales, loadings }: Components,
  columns: Column[],
  scores: Matrix,
): Imputation {
  return columns.flatMap((column, j) => {
    if (column.missingCount === 0) return [];
    const [rows, loading] = [gapRows(column), columnOf(loadings, j)];
    const fills = Float64Array.from(rows, (row) => {
      const value = means[j] + scales[j] * dot(loading, rowOf(scores, row));
      return column.type === 'count' ? Math.max(Math.round(value), 0) : value;
    });
    return [{ name: column.name, rows, fills }];
  });
}

export function scoreColumns(scores: Matrix): Column[] {
  return Array.from(range(scores.columns), (k) => outputColumn(`.component${k + 1}`, columnOf(scores, k)));
}
