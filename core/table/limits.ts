import { getHeapStatistics } from 'node:v8';
import { Refusal } from '../common/refusal';
import { formatCount } from '../common/words';

/** Positions in a file are held in 32-bit integers. */
export const MOST_BYTES = 2e9;
export const MOST_ROWS = 10_000_000;
export const MOST_COLUMNS = 20_000;
/** A cell takes nine bytes, and up to twice that once typed. */
export const MOST_CELLS = 500_000_000;

/** Call before making room for a table. */
export function checkSize(rows: number, columns: number): void {
  const refuse = (count: number, most: number, what: string, fewer: string): never => {
    throw new Refusal(
      `This file has ${formatCount(count)} ${what}, and Lacuna opens up to ${formatCount(most)}. Export fewer ${fewer}.`,
    );
  };
  if (columns > MOST_COLUMNS) refuse(columns, MOST_COLUMNS, 'columns', 'columns');
  if (rows > MOST_ROWS) refuse(rows, MOST_ROWS, 'rows', 'rows');
  if (rows * columns > MOST_CELLS) refuse(rows * columns, MOST_CELLS, 'cells', 'rows or columns');
}

/** Distinct texts live on the JavaScript heap, and filling it would end the process without a word. */
export function checkMemory(): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used > 0.8 * limit) {
    throw new Refusal(
      'This file has more distinct texts than fit in memory. Export fewer rows, or fewer columns of text.',
    );
  }
}
