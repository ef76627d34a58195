import { countBetween, transposeBits } from '../compute/bits';
import { countMissingIn, groupMasks, isMissingIn, splitColumns, wordsFor, type Patterns } from '../models/patterns';
import type { Column } from '../table/column';
import { gapsOf } from './column-gaps';
import type { MatrixBin, PatternProfile, RowTally } from './types';

const MOST_BINS = 150;
const LEAST_ROWS_PER_BIN = 5;
const PATTERNS_LISTED = 20;

/** Turns each column's bits into each row's, 32 rows by 32 columns at a time. */
export function patternsOf(columns: readonly Column[], rowCount: number): Patterns {
  const words = wordsFor(columns.length);
  const masks = new Int32Array(32 * Math.ceil(rowCount / 32) * words);
  const square = new Int32Array(32);
  for (let word = 0; word < words; word++) {
    const sets = columns.slice(32 * word, 32 * word + 32).map((column) => gapsOf(column).missing);
    for (let block = 0; 32 * block < rowCount; block++) {
      for (let column = 0; column < 32; column++) square[column] = column < sets.length ? sets[column][block] : 0;
      transposeBits(square);
      for (let row = 0; row < 32; row++) masks[(32 * block + row) * words + word] = square[row];
    }
  }
  return groupMasks(masks, rowCount, columns.length);
}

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
    const shares = columns.map((column) => countBetween(gapsOf(column).missing, start, end) / (end - start));
    return { firstRow: start + 1, lastRow: end, shares };
  });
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
