import { countMissingIn, isMissingIn, splitColumns, type Patterns } from '../models/patterns';
import type { Column } from '../table/column';
import type { MatrixBin, PatternProfile, RowTally } from './types';

const MOST_BINS = 150;
const LEAST_ROWS_PER_BIN = 5;
const PATTERNS_LISTED = 20;

export function missingPerRow(patterns: Patterns): RowTally[] {
  const tallies = Array.from({ length: patterns.columnCount + 1 }, (_, missing) => ({ missing, rows: 0 }));
  for (let pattern = 0; pattern < patterns.count; pattern++) {
    tallies[countMissingIn(patterns, pattern)].rows += patterns.sizes[pattern];
  }
  return tallies.filter(({ rows }) => rows > 0);
}

/** Bins of consecutive rows, whose sizes differ by one row at most. */
export function binnedMatrix(columns: readonly Column[], rowCount: number): MatrixBin[] {
  const binCount = Math.min(MOST_BINS, Math.floor(rowCount / LEAST_ROWS_PER_BIN));
  return Array.from({ length: binCount }, (_, bin) => {
    const [start, end] = [bin, bin + 1].map((edge) => Math.floor((edge * rowCount) / binCount));
    const shares = columns.map(({ values, missingCount }) =>
      missingCount === 0 ? 0 : countMissing(values, start, end) / (end - start),
    );
    return { firstRow: start + 1, lastRow: end, shares };
  });
}

function countMissing(values: Float64Array, start: number, end: number): number {
  let count = 0;
  for (let row = start; row < end; row++) count += Number(Number.isNaN(values[row]));
  return count;
}

/** Commonest first. A tie goes to the pattern that is observed in the first column where the two differ. */
export function commonestPatterns(patterns: Patterns): PatternProfile[] {
  const { sizes, columnCount } = patterns;
  const precedes = (first: number, second: number): boolean => {
    if (sizes[first] !== sizes[second]) return sizes[first] > sizes[second];
    let column = 0;
    while (column < columnCount && isMissingIn(patterns, first, column) === isMissingIn(patterns, second, column))
      column++;
    return isMissingIn(patterns, second, column);
  };
  const leaders: number[] = [];
  for (let pattern = 0; pattern < patterns.count; pattern++) {
    let place = leaders.length;
    while (place > 0 && precedes(pattern, leaders[place - 1])) place--;
    if (place === PATTERNS_LISTED) continue;
    leaders.splice(place, 0, pattern);
    if (leaders.length > PATTERNS_LISTED) leaders.pop();
  }
  return leaders.map((pattern) => ({ rows: sizes[pattern], missing: splitColumns(patterns, pattern).missing }));
}
