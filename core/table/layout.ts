import { Refusal } from '../common/refusal';
import { quotedList } from '../common/words';
import { EMPTY_FILE } from './file-kind';
import { dropStrayRows, noticeTotals } from './layout/stray-rows';
import type { Grid, RawColumn, RawTable } from './raw-table';

/** Makes a table of a reader's grid: no blank margins, no rows that are not patients, and a name for every column. */
export function checkLayout({ columns: grid, layout, warnings, queries = [] }: Grid): Omit<RawTable, 'source'> {
  const isUsed = ({ name, texts, numbers }: RawColumn): boolean =>
    name !== '' || texts.length > 1 || numbers.some((value) => !Number.isNaN(value));
  if (!grid.some(isUsed)) throw new Refusal(EMPTY_FILE);
  const remarks = { warnings: [...warnings], queries: [...queries] };
  const inner = grid.slice(grid.findIndex(isUsed), grid.findLastIndex(isUsed) + 1);
  const kept = layout ? dropStrayRows(inner, layout, remarks) : inner;
  const rowCount = kept[0].numbers.length;
  if (rowCount === 0) {
    throw new Refusal(
      'This file has a first row but no rows of data under it. Export it again, or choose another file.',
    );
  }
  if (layout) noticeTotals(kept, layout.lastRow, remarks);
  const columns = nameColumns(kept, layout?.headerRow === 0 ? [] : remarks.warnings);
  return { rowCount, columns, ...remarks };
}

function nameColumns(grid: readonly RawColumn[], warnings: string[]): RawColumn[] {
  const inFile = new Set(grid.map(({ name }) => name));
  const given = new Set<string>();
  const invented: string[] = [];
  const columns = grid.map((column, position) => {
    const base = column.name || `Column ${position + 1}`;
    let name = base;
    for (let copy = 2; given.has(name) || (name !== column.name && inFile.has(name)); copy++)
      name = `${base} (${copy})`;
    given.add(name);
    if (name !== column.name) invented.push(name);
    return { ...column, name };
  });
  if (invented.length > 0)
    warnings.push(`Columns with a blank or repeated name are now called ${quotedList(invented)}.`);
  return columns;
}
