import { complementOf, countRows, emptyBits, rowsOf, unionOf, without, type Bits } from '../compute/bits';
import type { Column } from '../table/column';
import { remembered } from './remembered';
import type { NamedColumn } from './types';

export interface ColumnGaps {
  missing: Bits;
  missingCount: number;
  /** The cells that are neither missing nor observed: not applicable, or not yet read. Absent where there is none. */
  setAside?: Bits;
  notApplicableCount: number;
  unreadCount: number;
  /** The rows at each of the column's `gaps.kinds`, counted only if some kind has a reason or is set aside. */
  kindCounts: Int32Array;
}

export const gapsOf = remembered((column: Column): ColumnGaps => {
  const { values, missingCount } = column;
  const { kinds = [], kindOfRow } = column.gaps ?? {};
  const missing = emptyBits(values.length);
  if (missingCount > 0) markGaps(values, missing);
  const kindCounts = new Int32Array(kinds.length);
  const plain = { missing, missingCount, notApplicableCount: 0, unreadCount: 0, kindCounts };
  if (!kindOfRow || !kinds.some((kind) => kind.reason || kind.notApplicable || kind.unread)) return plain;

  const setAside = emptyBits(values.length);
  for (const row of rowsOf(missing)) {
    const kind = kindOfRow[row];
    kindCounts[kind]++;
    if (kinds[kind].notApplicable || kinds[kind].unread) setAside[row >> 5] |= 1 << row;
  }
  const setAsideCount = countRows(setAside);
  if (setAsideCount === 0) return plain;
  const unreadCount = kinds.reduce((count, { unread }, kind) => count + (unread ? kindCounts[kind] : 0), 0);
  return {
    ...plain,
    missing: without(missing, setAside),
    missingCount: missingCount - setAsideCount,
    setAside,
    notApplicableCount: setAsideCount - unreadCount,
    unreadCount,
  };
});

/** Without a branch, which scattered gaps would keep mispredicting. */
function markGaps(values: Float64Array, bits: Bits): void {
  const gap = (row: number): number => +Number.isNaN(values[row]);
  const whole = values.length & ~31;
  for (let start = 0; start < whole; start += 32) {
    let marks = 0;
    for (let row = start; row < start + 32; row += 4) {
      marks |= (gap(row) | (gap(row + 1) << 1) | (gap(row + 2) << 2) | (gap(row + 3) << 3)) << row;
    }
    bits[start >> 5] = marks;
  }
  for (let row = whole; row < values.length; row++) bits[row >> 5] |= gap(row) << row;
}

export function hasMissing(column: Column): boolean {
  return column.missingCount > 0 && gapsOf(column).missingCount > 0;
}

/** The columns with missing values, those with most first. */
export function emptiestFirst(columns: readonly Column[]): Column[] {
  return columns.filter(hasMissing).sort((first, second) => gapsOf(second).missingCount - gapsOf(first).missingCount);
}

/** The rows in which any of the columns is set aside. */
export function setAsideRows(columns: readonly Column[], rowCount: number): Bits {
  return unionOf(
    columns.flatMap((column) => gapsOf(column).setAside ?? []),
    rowCount,
  );
}

/** The rows in which any of the columns is missing. */
export function missingRows(columns: readonly Column[], rowCount: number): Bits {
  return unionOf(
    columns.map((column) => gapsOf(column).missing),
    rowCount,
  );
}

export function applicableRows(column: Column): Bits {
  return complementOf(setAsideRows([column], column.values.length), column.values.length);
}

export function observedRows(column: Column): Bits {
  return without(applicableRows(column), gapsOf(column).missing);
}

/** A column without its cells. */
export function named({ name, label, type }: Column): NamedColumn {
  return { name, ...(label && { label }), type };
}
