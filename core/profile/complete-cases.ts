import { complementOf, countCommon, countRows, emptyBits, rowsOf, without } from '../compute/bits';
import type { Column } from '../table/column';
import { emptiestFirst, gapsOf, missingRows, named, setAsideRows } from './column-gaps';
import { compareRows } from './contrast';
import type { Contrast, NamedColumn } from './types';

export interface RecordComparison {
  complete: number;
  incomplete: number;
  /** `lacking` stands for the incomplete rows. */
  contrasts: Contrast[];
}

/** What a complete-case fit of some columns would lose. */
export interface CompleteCaseCost extends RecordComparison {
  /** Rows in which one of the columns is not applicable or not yet read. They are in no other count. */
  setAside: number;
  /** The columns that are missing in those rows, costliest first. `alone` counts the rows that lack nothing else. */
  columns: { column: NamedColumn; missing: number; alone: number }[];
}

/** The rows that lack none of the columns, against those that lack some. */
export function compareRecords(columns: readonly Column[], excluded = emptyBits(0)): RecordComparison {
  const rowCount = columns[0].values.length;
  const lacking = missingRows(columns, rowCount);
  const [incomplete, complete] = [lacking, complementOf(lacking, rowCount)].map((bits) =>
    rowsOf(without(bits, excluded)),
  );
  return {
    complete: complete.length,
    incomplete: incomplete.length,
    contrasts: compareRows(columns, incomplete, complete),
  };
}

export function completeCaseCost(columns: readonly Column[]): CompleteCaseCost {
  const rowCount = columns[0].values.length;
  const excluded = setAsideRows(columns, rowCount);
  const incomplete = emptiestFirst(columns);
  const sets = incomplete.map((column) => without(gapsOf(column).missing, excluded));
  const [once, twice] = [emptyBits(rowCount), emptyBits(rowCount)];
  for (const bits of sets) {
    for (let word = 0; word < bits.length; word++) {
      twice[word] |= once[word] & bits[word];
      once[word] |= bits[word];
    }
  }
  const onlyOnce = without(once, twice);
  const costs = incomplete
    .map((column, position) => ({
      column: named(column),
      missing: countRows(sets[position]),
      alone: countCommon(sets[position], onlyOnce),
    }))
    .filter(({ missing }) => missing > 0)
    .sort((first, second) => second.missing - first.missing || second.alone - first.alone);
  return { ...compareRecords(columns, excluded), setAside: countRows(excluded), columns: costs };
}
