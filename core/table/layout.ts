import { Refusal } from '../common/refusal';
import { countOf, formatCount, listOf, quotedList } from '../common/words';
import { parseDate } from './dates';
import { parseNumber } from './numbers';
import { cellText, firstRows, isBlank, type RawColumn, type RawTable } from './raw-table';

export { findTable, ROWS_SAMPLED } from './layout/find-table';

type Layout = Omit<RawTable, 'source'>;

/** Checks that a grid is one row of names over rows of data, and gives every column a name of its own. */
export function checkLayout(grid: readonly RawColumn[]): Layout {
  const height = grid[0].numbers.length;
  const hasCells = (column: RawColumn): boolean =>
    column.texts.length > 1 || column.numbers.some((value) => !Number.isNaN(value));
  const used = grid.filter((column) => column.name !== '' || hasCells(column));
  if (used.length === 0) throw new Refusal('This file is empty. Export it again, or choose another file.');

  const isEmptyRow = (row: number): boolean => used.every((column) => isBlank(column, row));
  let rowCount = height;
  while (rowCount > 0 && isEmptyRow(rowCount - 1)) rowCount--;
  if (rowCount === 0) {
    throw new Refusal(
      'This file has a first row but no rows of data under it. Export it again, or choose another file.',
    );
  }

  const warnings = checkNames(used);
  const [first, last] = [grid.indexOf(used[0]), grid.indexOf(used[used.length - 1])];
  const columns = nameColumns(grid.slice(first, last + 1), warnings).map((column) => firstRows(column, rowCount));
  if (rowCount < height) warnings.push(`Lacuna left out ${countOf(height - rowCount, 'empty row')} at the end.`);
  const emptyRows: string[] = [];
  for (let row = 0; row < rowCount; row++) if (isEmptyRow(row)) emptyRows.push(formatCount(row + 1));
  if (emptyRows.length > 0 && columns.length > 1) {
    warnings.push(
      `Lacuna counts ${countOf(emptyRows.length, 'empty row')} as missing in every column (data row ${listOf(emptyRows)}). ` +
        'Delete from the file any that only separate the data.',
    );
  }
  return { rowCount, columns, warnings: [...warnings, ...checkLastRow(columns, rowCount - 1)] };
}

function checkNames(columns: readonly RawColumn[]): string[] {
  const names = columns.map(({ name }) => name).filter((name) => name !== '');
  const unnamed = columns.length - names.length;
  if (unnamed > names.length || (names.length === 1 && unnamed === 1 && columns[0].name !== '')) {
    throw new Refusal(
      `The first row names only ${names.length} of ${countOf(columns.length, 'column')}, so it looks like a title. ` +
        'Remove everything above the column names, and give every column a name.',
    );
  }
  const values = names.filter((name) => !Number.isNaN(readValue(name)));
  // Years, visits or dates in rising order do name columns.
  const rising =
    values.length > 1 && values.every((name, at) => at === 0 || readValue(name) > readValue(values[at - 1]));
  if (values.length > names.length / 2 && !rising) {
    throw new Refusal(
      `The first row holds values (${listOf(values, 'and', 4)}), not column names. Add a row of names above it.`,
    );
  }
  const warnings: string[] = [];
  if (values.length > 0) {
    warnings.push(
      `The first row was read as column names, including ${quotedList(values)}. If it is a patient's row, add names above it.`,
    );
  }
  const repeated = columns.filter(({ name, texts }) => name !== '' && texts.includes(name));
  if (repeated.length > columns.length / 2) {
    warnings.push('The column names also appear among the data. Delete any repeated row of names from the file.');
  }
  return warnings;
}

function readValue(text: string): number {
  return Number.isNaN(parseNumber(text)) ? parseDate(text) : parseNumber(text);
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

function checkLastRow(columns: readonly RawColumn[], row: number): string[] {
  const filled = columns.filter((column) => !isBlank(column, row));
  const text = cellText(filled[0], row);
  const isNote = columns.length > 1 && filled.length === 1 && /\s/.test(text);
  if (!isNote && !/^(?:grand )?(?:totals?|sum|mean|average)\b/i.test(text)) return [];
  return [
    'The last row looks like a note or a total, but was read as data. If it is not a patient, delete it from the file.',
  ];
}
