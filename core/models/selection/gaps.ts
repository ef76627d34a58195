import { cholesky, invertCholesky, solveLower, solveUpper } from '../../compute/cholesky';
import { columnOf, rowOf, submatrix, transpose, zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled, dot, observedMoments, range } from '../../compute/vector';
import { groupByPattern, rowsByPattern, splitColumns } from '../patterns';
import type { Sample } from './sample';

/** Rows that lack the same columns. */
export interface GapGroup {
  missing: number[];
  rows: Int32Array;
}

/** A linear model of the centred outcome. */
export interface OutcomeGiven {
  y: Float64Array;
  coefficients: Float64Array;
  variance: number;
}

/** The sample's terms, a patient to a row, with NaN in the gaps. */
export function tableWithGaps({ predictors, candidates }: Sample): Matrix {
  const table = transpose(predictors);
  for (const { column, positions } of candidates) {
    column.values.forEach((value, row) => {
      if (Number.isNaN(value)) for (const position of positions) table.data[row * table.columns + position] = NaN;
    });
  }
  return table;
}

export function columnsOf(table: Matrix): Float64Array[] {
  return Array.from(range(table.columns), (column) => columnOf(table, column));
}

export function gapGroups(table: Matrix): GapGroup[] {
  const patterns = groupByPattern(columnsOf(table));
  return rowsByPattern(patterns)
    .map((rows, pattern) => ({ rows, missing: splitColumns(patterns, pattern).missing }))
    .filter(({ missing }) => missing.length > 0);
}

/** Each column less its observed mean, with 0 in the gaps. */
export function meanFilled(table: Matrix): { x: Matrix; means: Float64Array } {
  const means = Float64Array.from(range(table.columns), (column) => observedMoments(columnOf(table, column)).mean || 0);
  const data = table.data.map((value, at) => (Number.isNaN(value) ? 0 : value - means[at % table.columns]));
  return { x: { ...table, data }, means };
}

/** 1 where a cell is observed and 0 in the gaps. */
export function observedCells(table: Matrix): Matrix {
  return { ...table, data: table.data.map((value) => Number(!Number.isNaN(value))) };
}

/** In place. Returns the means that were taken off. */
export function centreColumns(x: Matrix): Float64Array {
  const means = new Float64Array(x.columns);
  for (let row = 0; row < x.rows; row++) addScaled(means, 1 / x.rows, rowOf(x, row));
  for (let row = 0; row < x.rows; row++) addScaled(rowOf(x, row), -1, means);
  return means;
}

/** In place. */
export function divideColumns({ rows, columns, data }: Matrix, divisors: Float64Array): void {
  for (let row = 0, at = 0; row < rows; row++) for (let j = 0; j < columns; j++) data[at++] /= divisors[j];
}

/** In place: what dividing the columns does to their cross-products. */
export function divideBothWays({ rows: size, data }: Matrix, divisors: Float64Array): void {
  for (let j = 0, at = 0; j < size; j++) for (let k = 0; k < size; k++) data[at++] /= divisors[j] * divisors[k];
}

/** For a matrix that is positive definite by construction. */
export function factorOf(matrix: Matrix): Matrix {
  const lower = cholesky(matrix);
  if (!lower) throw new Error('a covariance matrix is not positive definite');
  return lower;
}

export function inverseOf(matrix: Matrix): Matrix {
  return invertCholesky(factorOf(matrix));
}

/**
 * Fills the gaps of `x` in place, its rows being normal with mean 0 and inverse covariance K (Jiang 2020, proposition 2):
 *
 *   H = K_mm + b_m b_m' / sigma^2      h = b_m (y - b_o' x_o) / sigma^2 - K_mo x_o      x_m ~ N(H^-1 h, H^-1)
 *
 * Without `outcome`, b = 0. With `random` they are drawn. Otherwise they get their means, and the result is V, the sum
 * over rows of H^-1.
 */
export function fillGaps(
  x: Matrix,
  groups: readonly GapGroup[],
  precision: Matrix,
  { outcome, random }: { outcome?: OutcomeGiven; random?: Random } = {},
): Matrix {
  const size = x.columns;
  const pull = outcome?.coefficients.map((value) => value / outcome.variance);
  const joint = { ...precision, data: precision.data.slice() };
  if (outcome) pull?.forEach((value, j) => addScaled(rowOf(joint, j), value, outcome.coefficients));

  const spread = zeros(size, size);
  for (const { missing, rows } of groups) {
    const lower = factorOf(submatrix(joint, missing, missing));
    const lines = missing.map((j) => rowOf(joint, j));
    for (const row of rows) {
      const values = rowOf(x, row);
      for (const j of missing) values[j] = 0;
      const half = solveLower(
        lower,
        missing.map((j, k) => (outcome && pull ? pull[j] * outcome.y[row] : 0) - dot(lines[k], values)),
      );
      if (random) for (let k = 0; k < half.length; k++) half[k] += random.normal();
      solveUpper(lower, half).forEach((value, k) => (values[missing[k]] = value));
    }
    if (random) continue;
    const { data } = invertCholesky(lower);
    let at = 0;
    for (const j of missing) for (const k of missing) spread.data[j * size + k] += rows.length * data[at++];
  }
  return spread;
}
