import { table, type ColumnTable } from 'arquero';
import type { Dataset } from './dataset';

/** Arquero keys its columns by name and compiles those names into code, so it gets positions in their place. */
export function arqueroKey(position: number): string {
  return `c${position}`;
}

/** An Arquero table over the columns' own arrays, with no copy. Missing is NaN; a factor holds level indices. */
export function toArquero({ columns }: Pick<Dataset, 'columns'>): ColumnTable {
  return table(Object.fromEntries(columns.map(({ values }, position) => [arqueroKey(position), values])));
}
