import { firstDependency } from '../../compute/cholesky';
import { crossProduct } from '../../compute/dense';
import { rowRange } from '../../compute/matrix';
import { completeRows, takeRows, type Column } from '../../table/column';
import { buildDesign, countTerms } from '../design-matrix';
import { distinctValues } from './response';

/** With fewer spare rows than this, columns can agree exactly by chance. */
const SPARE_ROWS = 5;
const SCREENING_ROWS = 2000;
const PAIR_SCREENING_ROWS = 30;

export function isConstant(column: Column): boolean {
  return distinctValues(column.values, 2).length < 2;
}

/** Names of columns of which one is determined by the others, gaps being filled by the mean; empty if there are none. */
function dependentColumns(columns: readonly Column[]): string[] {
  const varying = columns.filter((column) => !isConstant(column));
  if (varying.length < 2) return [];
  const { x, terms } = buildDesign(varying);
  // What is independent on some rows is independent on all.
  if (x.rows > SCREENING_ROWS && !firstDependency(crossProduct(rowRange(x, 0, SCREENING_ROWS)))) return [];
  const dependency = firstDependency(crossProduct(x));
  if (!dependency) return [];
  return [...new Set([...dependency.on, dependency.variable].flatMap((position) => terms[position].column ?? []))];
}

function dependentWhereObserved(columns: readonly Column[], rows = completeRows(columns)): string[] {
  const observed = columns.map((column) => takeRows(column, rows));
  return rows.length >= countTerms(observed) + SPARE_ROWS ? dependentColumns(observed) : [];
}

/**
 * The first set of collinear columns, or an empty list. Filling gaps hides a relation that holds wherever the columns
 * are observed together, so that is looked for too: on the complete rows, and pair by pair in case those are few.
 */
export function findCollinearColumns(columns: readonly Column[]): string[] {
  const filled = dependentColumns(columns);
  if (filled.length > 0 || columns.every((column) => column.missingCount === 0)) return filled;

  const suspects = dependentWhereObserved(columns);
  const confirmed =
    suspects.length > 0 ? dependentWhereObserved(columns.filter(({ name }) => suspects.includes(name))) : [];
  if (confirmed.length > 0) return confirmed;

  for (let second = 1; second < columns.length; second++) {
    for (let first = 0; first < second; first++) {
      const pair = [columns[first], columns[second]];
      if (dependentWhereObserved(pair, firstSharedRows(columns[first], columns[second])).length === 0) continue;
      const dependent = dependentWhereObserved(pair);
      if (dependent.length > 0) return dependent;
    }
  }
  return [];
}

function firstSharedRows(first: Column, second: Column): Int32Array {
  const rows: number[] = [];
  for (let row = 0; row < first.values.length && rows.length < PAIR_SCREENING_ROWS; row++) {
    if (!Number.isNaN(first.values[row] + second.values[row])) rows.push(row);
  }
  return Int32Array.from(rows);
}
