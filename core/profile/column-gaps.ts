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
  /** Of the observed values, which the same pass reads. */
  total: number;
}

export const gapsOf = remembered((column: Column): ColumnGaps => {
  const { values, missingCount } = column;
  const { kinds = [], kindOfRow } = column.gaps ?? {};
  const missing = emptyBits(values.length);
  const total = markGaps(values, missing);
  const kindCounts = new Int32Array(kinds.length);
  const plain = { missing, missingCount, notApplicableCount: 0, unreadCount: 0, kindCounts, total };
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

/** Sets the bit of each NaN, and returns the sum of the rest. */
function markGaps(values: Float64Array, bits: Bits): number {
  let total = 0;
  for (let word = 0; word < bits.length; word++) {
    const end = Math.min(32 * word + 32, values.length);
    let marks = 0;
    for (let row = 32 * word; row < end; row++) {
      const value = values[row];
      if (Number.isNaN(value)) marks |= 1 << row;
      else total += value;
    }
    bits[word] = marks;
  }
  return total;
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
