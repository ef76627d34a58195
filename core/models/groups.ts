import { rowOf, zeros, type Matrix } from '../compute/matrix';
import { addScaled, range } from '../compute/vector';
import type { Column } from '../table/column';

/** The rows that share each combination of values, in order of first appearance: patients, or cells. No column has gaps. */
export function groupRows(columns: readonly Pick<Column, 'values'>[], rowCount: number): Int32Array[] {
  if (columns.length === 0) return [range(rowCount)];
  const groups = new Map<number | string, number[]>();
  for (let row = 0; row < rowCount; row++) {
    const key = columns.length === 1 ? columns[0].values[row] : columns.map(({ values }) => values[row]).join();
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return Array.from(groups.values(), (rows) => Int32Array.from(rows));
}

/** A row per group. A sandwich of these allows for any correlation within a patient (Liang and Zeger 1986). */
export function sumWithinGroups(contributions: Matrix, groups: readonly Int32Array[]): Matrix {
  const totals = zeros(groups.length, contributions.columns);
  groups.forEach((rows, group) => {
    for (const row of rows) addScaled(rowOf(totals, group), 1, rowOf(contributions, row));
  });
  return totals;
}
