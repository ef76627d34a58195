import { readFileSync } from 'node:fs';
import { ignoreProgress } from '../../../../core/common/progress';
import { readStatisticsFile } from '../../../../core/table/formats/statistics-file';

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export const gridOf = (bytes, settings?) => readStatisticsFile(bytes, ignoreProgress, settings);

export const rawCells = ({ numbers, marks, texts }) =>
  Array.from(numbers, (value, row) => (Number.isNaN(value) ? texts[marks[row]] : value));

export const cellsByName = (grid) => Object.fromEntries(grid.columns.map((column) => [column.name, rawCells(column)]));

/** A copy with the first `from` overwritten by `to`, both in Latin-1. */
export function patched(bytes, from, to) {
  const copy = Buffer.from(bytes);
  copy.write(to, copy.indexOf(from, 0, 'latin1'), 'latin1');
  return copy;
}
