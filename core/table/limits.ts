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
