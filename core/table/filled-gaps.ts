import { firstAtLeast } from '../compute/order-statistics';
import { valuesAt } from '../compute/vector';
import type { Column } from './column';

/** What one imputation puts in one column's gaps. Only the gaps are kept: m whole copies of a large table do not fit. */
export interface FilledGaps {
  readonly name: string;
  /** In rising order. */
  readonly rows: Int32Array;
  /** For each of `rows`, a value as in `Column.values`. */
  readonly fills: Float64Array;
}

/** One imputation: an entry for each column that has gaps. */
export type Imputation = readonly FilledGaps[];

export function gapRows({ values, missingCount }: Column): Int32Array {
  const rows = new Int32Array(missingCount);
  for (let row = 0, count = 0; count < missingCount; row++) if (Number.isNaN(values[row])) rows[count++] = row;
  return rows;
}

/** The column with the imputation's values in its gaps; the column itself if the imputation has none for it. */
export function completedColumn(column: Column, imputation: Imputation): Column {
  const filled = imputation.find(({ name }) => name === column.name);
  if (!filled) return column;
  const values = column.values.slice();
  let { missingCount } = column;
  filled.rows.forEach((row, index) => {
    if (!Number.isNaN(values[row]) || Number.isNaN(filled.fills[index])) return;
    values[row] = filled.fills[index];
    missingCount--;
  });
  return { ...column, values, missingCount };
}

/** Imputations of some rows, numbered by the table from which `rows` took them. */
export function renumberRows(imputations: readonly Imputation[], rows: Int32Array): Imputation[] {
  const renumbered = new Map<Int32Array, Int32Array>();
  return imputations.map((imputation) =>
    imputation.map((filled) => {
      const outer = renumbered.get(filled.rows) ?? filled.rows.map((row) => rows[row]);
      renumbered.set(filled.rows, outer);
      return { ...filled, rows: outer };
    }),
  );
}

/** For an imputer that fills whole columns: what `completed` has in the gaps of the columns of the same names. */
export function imputationOf(columns: readonly Column[], completed: readonly Column[]): Imputation {
  return completed.flatMap(({ name, values }) => {
    const column = columns.find((candidate) => candidate.name === name);
    if (!column || column.missingCount === 0) return [];
    const rows = gapRows(column);
    return [{ name, rows, fills: valuesAt(values, rows) }];
  });
}

/** Where `row` is among those filled, or -1. */
export function placeOfRow({ rows }: FilledGaps, row: number): number {
  const place = firstAtLeast(rows, row);
  return rows[place] === row ? place : -1;
}
