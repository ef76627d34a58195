import { countRows, emptyBits, rowsOf, without, type Bits } from '../compute/bits';
import type { Column } from '../table/column';
import { remembered } from './remembered';

/** A column's gaps. Throughout the profile, a cell that is not applicable is neither missing nor observed. */
export interface ColumnGaps {
  missing: Bits;
  missingCount: number;
  /** Absent where there is none. */
  notApplicable?: Bits;
  notApplicableCount: number;
  /** The rows at each of the column's `gaps.kinds`. */
  kindCounts: number[];
  /** Of the observed values, which the same pass reads. */
  total: number;
}

export const gapsOf = remembered((column: Column): ColumnGaps => {
  const { values, gaps, missingCount } = column;
  const all = emptyBits(values.length);
  const total = markGaps(values, all);
  if (!gaps) return { missing: all, missingCount, notApplicableCount: 0, kindCounts: [], total };

  const kindCounts = gaps.kinds.map(() => 0);
  const notApplicable = emptyBits(values.length);
  const rows = rowsOf(all);
  for (let index = 0; index < rows.length; index++) {
    const kind = gaps.kindOfRow[rows[index]];
    kindCounts[kind]++;
    if (gaps.kinds[kind].notApplicable) notApplicable[rows[index] >> 5] |= 1 << rows[index];
  }
  const notApplicableCount = countRows(notApplicable);
  return {
    missing: without(all, notApplicable),
    missingCount: missingCount - notApplicableCount,
    ...(notApplicableCount > 0 && { notApplicable }),
    notApplicableCount,
    kindCounts,
    total,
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
