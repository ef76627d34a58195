import { sum } from '../compute/vector';

/** How many rows have each pair of labels, both counted from zero. */
export function crossTable(first: ArrayLike<number>, second: ArrayLike<number>, size: number): number[][] {
  const table = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (let row = 0; row < first.length; row++) table[first[row]][second[row]]++;
  return table;
}

/** 1 for the same partition and about 0 for unrelated ones (Hubert and Arabie 1985). */
export function adjustedRandIndex(table: readonly number[][]): number {
  const pairs = (counts: number[]): number => sum(counts.map((count) => (count * (count - 1)) / 2));
  const rows = table.map(sum);
  const columns = table[0].map((_, column) => sum(table.map((row) => row[column])));
  const expected = (pairs(rows) * pairs(columns)) / pairs([sum(rows)]);
  const most = (pairs(rows) + pairs(columns)) / 2;
  return most === expected ? 1 : (pairs(table.flat()) - expected) / (most - expected);
}

/** For each row of a square table its own column, taking the largest overlaps first. */
export function matchLabels(table: readonly number[][]): number[] {
  const cells = table.flatMap((counts, row) => counts.map((count, column) => ({ row, column, count })));
  const matches = new Array<number>(table.length).fill(-1);
  for (const { row, column } of cells.sort((first, second) => second.count - first.count)) {
    if (matches[row] < 0 && !matches.includes(column)) matches[row] = column;
  }
  return matches;
}
