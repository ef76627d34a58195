import { countBits } from '../compute/bits';

/** Rows grouped by which of their cells are missing. Patterns are numbered in order of first appearance. */
export interface Patterns {
  readonly count: number;
  readonly columnCount: number;
  readonly patternOfRow: Int32Array;
  /** How many rows each pattern has. */
  readonly sizes: Int32Array;
  /** One bit for each column, set where it is missing, in whole 32-bit words for each pattern. */
  readonly masks: Int32Array;
}

export const wordsFor = (columnCount: number): number => Math.ceil(columnCount / 32);

/** Groups the rows of any number of equally long columns, in which NaN is missing. */
export function groupByPattern(columns: readonly Float64Array[]): Patterns {
  const rowCount = columns[0]?.length ?? 0;
  const words = wordsFor(columns.length);
  const masks = new Int32Array(rowCount * words);
  columns.forEach((values, column) => {
    const [word, bit] = [column >> 5, column & 31];
    for (let row = 0; row < rowCount; row++) masks[row * words + word] |= Number(Number.isNaN(values[row])) << bit;
  });
  return groupMasks(masks, rowCount, columns.length);
}

/** Groups rows by their masks, laid out as in `Patterns` with one for each row. Overwrites `masks`. */
export function groupMasks(masks: Int32Array, rowCount: number, columnCount: number): Patterns {
  const words = wordsFor(columnCount);
  // An open-addressed hash table. A slot's low bits hold a pattern's number plus one, and the rest are of its hash,
  // which spares most visits to other patterns' masks. Each new pattern's mask moves to the front of `masks`.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * rowCount + 2)));
  const low = slots.length - 1;
  const patternOfRow = new Int32Array(rowCount);
  const sizes = new Int32Array(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    const hash = hashWords(masks, row * words, words);
    let slot = hash & low;
    for (; slots[slot] !== 0; slot = (slot + 1) & low) {
      const sameHash = ((slots[slot] ^ hash) & ~low) === 0;
      if (sameHash && sameWords(masks, ((slots[slot] & low) - 1) * words, row * words, words)) break;
    }
    if (slots[slot] === 0) {
      for (let word = 0; word < words; word++) masks[count * words + word] = masks[row * words + word];
      slots[slot] = (hash & ~low) | ++count;
    }
    patternOfRow[row] = (slots[slot] & low) - 1;
    sizes[patternOfRow[row]]++;
  }
  return {
    count,
    columnCount,
    patternOfRow,
    sizes: sizes.slice(0, count),
    masks: masks.slice(0, count * words),
  };
}

function hashWords(masks: Int32Array, start: number, words: number): number {
  let hash = 0;
  for (let word = 0; word < words; word++) {
    hash ^= masks[start + word];
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  }
  return hash ^ (hash >>> 16);
}

function sameWords(masks: Int32Array, first: number, second: number, words: number): boolean {
  for (let word = 0; word < words; word++) if (masks[first + word] !== masks[second + word]) return false;
  return true;
}

export function isMissingIn({ masks, columnCount }: Patterns, pattern: number, column: number): boolean {
  return ((masks[pattern * wordsFor(columnCount) + (column >> 5)] >>> (column & 31)) & 1) === 1;
}

/** The positions of a pattern's observed and missing columns, each in rising order. */
export function splitColumns(patterns: Patterns, pattern: number): { observed: number[]; missing: number[] } {
  const [observed, missing]: number[][] = [[], []];
  for (let column = 0; column < patterns.columnCount; column++) {
    (isMissingIn(patterns, pattern, column) ? missing : observed).push(column);
  }
  return { observed, missing };
}

export function countMissingIn({ masks, columnCount }: Patterns, pattern: number): number {
  const words = wordsFor(columnCount);
  let count = 0;
  for (let word = pattern * words; word < (pattern + 1) * words; word++) count += countBits(masks[word]);
  return count;
}

/** The rows of each pattern, in rising order. */
export function rowsByPattern({ sizes, patternOfRow }: Patterns): Int32Array[] {
  const rows = new Int32Array(patternOfRow.length);
  const next = new Int32Array(sizes.length);
  for (let pattern = 1; pattern < sizes.length; pattern++) next[pattern] = next[pattern - 1] + sizes[pattern - 1];
  for (let row = 0; row < rows.length; row++) rows[next[patternOfRow[row]]++] = row;
  return Array.from(sizes, (size, pattern) => rows.subarray(next[pattern] - size, next[pattern]));
}
