import { isMissingByDefault } from '../missing-codes';

/** Trimmed cells. A row may be shorter than its neighbours. */
export type Row = readonly string[];

const VALUE = /^[<>+−-]?[.,]?\d[\d.,'’\s:/-]*(?:e[+-]?\d+|%|T[\d:.+Z-]+)?$/i;

/** A number, date or time in any country's notation. */
export function isValue(cell = ''): boolean {
  return VALUE.test(cell);
}

/** Text that is neither a value nor a way to write a gap. */
export function isWord(cell = ''): boolean {
  return !isMissingByDefault(cell) && !isValue(cell) && !/^#[A-Z/0]+[!?]?$/.test(cell);
}

export function filledCells(row: Row): string[] {
  return row.filter((cell) => cell !== '');
}

export function isEmpty(row: Row): boolean {
  return row.every((cell) => cell === '');
}

export function widthOf(rows: readonly Row[]): number {
  return rows.reduce((most, row) => Math.max(most, 1 + row.findLastIndex((cell) => cell !== '')), 0);
}

export function cellsIn(rows: readonly Row[], column: number): string[] {
  return rows.map((row) => row[column] ?? '').filter((cell) => cell !== '');
}

/** The positions of the columns that hold more values than words. */
export function valueColumns(rows: readonly Row[]): number[] {
  return Array.from({ length: widthOf(rows) }, (_, column) => column).filter((column) => {
    const cells = cellsIn(rows, column);
    return cells.filter(isValue).length > cells.filter(isWord).length;
  });
}

/** Whether a cell could be one of a column's: it recurs there, or is a code built like theirs, as P017 is like P003. */
export function fitsColumn(cell: string, column: readonly string[]): boolean {
  const shape = (text: string): string => text.replace(/\d+/g, '9').replace(/\p{L}+/gu, 'a');
  return column.includes(cell) || (/\d/.test(cell) && column.some((other) => shape(other) === shape(cell)));
}
