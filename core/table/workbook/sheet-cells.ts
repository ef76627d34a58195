import { Refusal } from '../../common/refusal';
import { countOf, listOf } from '../../common/words';
import { checkSize } from '../limits';
import { RawColumnWriter, type Grid } from '../raw-table';
import type { TablePlace } from './place-table';
import { addressOf, type CellValue, type Merge, type Sheet } from './sheet';

interface ColumnDraft {
  writer: RawColumnWriter;
  errors: Set<string>;
}

/** The columns of the table. Rows and columns that only widen a merged cell are left out. */
export function readCells(sheet: Sheet, place: TablePlace): Pick<Grid, 'columns' | 'warnings'> {
  const [header, first, end] = [place.headerRow - 1, place.firstRow - 1, place.lastRow];
  checkFormulas(sheet, (row) => row === header || (row >= first && row < end));
  const merges = sheet.merges.filter(({ top }) => top >= first && top < end);
  const rows = dataRows(sheet, merges, first, end);
  const names = columnNames(sheet, place, rows);
  checkSize(rows.length, names.size);

  const drafts: ColumnDraft[] = [];
  for (const column of names.keys()) drafts[column] = { writer: blankColumn(rows.length), errors: new Set() };
  const tallMerges = new Map<number, Merge[]>();
  for (const merge of merges.filter(({ top, bottom }) => bottom > top)) {
    tallMerges.set(merge.top, [...(tallMerges.get(merge.top) ?? []), merge]);
  }
  const errorCells: string[] = [];

  rows.forEach((row, position) => {
    const merged = tallMerges.get(row);
    sheet.eachCell(row, (column, value, isError) => {
      const { writer, errors } = drafts[column];
      const bottom = merged?.find(({ left }) => left === column)?.bottom ?? row;
      for (let at = position; at < rows.length && rows[at] <= bottom; at++) write(writer, at, value);
      if (!isError) return;
      errors.add(String(value));
      errorCells.push(addressOf({ row, column }));
    });
  });

  const columns = [...names].map(([column, name]) => ({
    ...drafts[column].writer.finish(name, rows.length, [...drafts[column].errors]),
    declared: { numbersAreExact: true },
  }));
  const warnings = mergeWarnings(merges, rows, names);
  if (errorCells.length > 0) {
    warnings.unshift(
      `Lacuna counts ${countOf(errorCells.length, 'cell')} with an Excel error as missing: ${listOf(errorCells)}.`,
    );
  }
  return { columns, warnings };
}

function checkFormulas({ unsaved }: Sheet, isRead: (row: number) => boolean): void {
  const place = unsaved.find(({ row }) => isRead(row));
  if (!place) return;
  throw new Refusal(
    `Cell ${addressOf(place)} holds a formula whose result was never saved. ` +
      'Open the workbook in Excel, save it, and try again.',
  );
}

function dataRows(sheet: Sheet, merges: readonly Merge[], first: number, end: number): number[] {
  const isLeftOut = new Uint8Array(end);
  for (const { top, bottom } of merges) isLeftOut.fill(1, top + 1, bottom + 1);
  for (const row of sheet.rows) isLeftOut[row] = 0;
  const rows: number[] = [];
  for (let row = first; row < end; row++) if (!isLeftOut[row]) rows.push(row);
  return rows;
}

/** By the sheet's column, from the first that has a name or a cell to the last. */
function columnNames(sheet: Sheet, { headerRow, names }: TablePlace, rows: readonly number[]): Map<number, string> {
  const isFilled = new Uint8Array(sheet.width);
  for (const row of rows) sheet.eachCell(row, (column) => (isFilled[column] = 1));
  const isUsed = Array.from(isFilled, (filled, column) => filled === 1 || Boolean(names[column]));
  const spanning = sheet.merges.filter(({ top, bottom }) => top < headerRow && bottom >= headerRow - 1);
  const named = new Map<number, string>();
  for (let column = Math.max(0, isUsed.indexOf(true)), last = isUsed.lastIndexOf(true); column <= last; column++) {
    const merge = spanning.find(({ left, right }) => left < column && column <= right);
    if (isUsed[column] || !merge) named.set(column, names[column] || (merge && names[merge.left]) || '');
  }
  return named;
}

function blankColumn(rowCount: number): RawColumnWriter {
  const writer = new RawColumnWriter(rowCount);
  for (let row = 0; row < rowCount; row++) writer.setText(row, 0);
  return writer;
}

function write(writer: RawColumnWriter, row: number, value: CellValue): void {
  if (typeof value === 'number') writer.setNumber(row, value);
  else writer.setText(row, writer.positionOf(value));
}

function mergeWarnings(merges: readonly Merge[], rows: readonly number[], names: Map<number, string>): string[] {
  if (merges.length === 0) return [];
  const kept = new Set(rows);
  const ranges = (chosen: Merge[]): string =>
    listOf(
      chosen.map(
        ({ top, left, bottom, right }) =>
          `${addressOf({ row: top, column: left })}:${addressOf({ row: bottom, column: right })}`,
      ),
    );
  const tall = merges.filter(({ top, bottom }) => spansAny(kept, top + 1, Math.min(bottom, rows[rows.length - 1])));
  const wide = merges.filter(({ left, right }) => spansAny(names, left + 1, Math.min(right, left + names.size)));
  const warnings: string[] = [];
  if (tall.length > 0) warnings.push(`Cells merged down a column (${ranges(tall)}) give their value to each row.`);
  if (wide.length > 0) {
    warnings.push(
      `Cells merged across columns (${ranges(wide)}) give their value to the first, and the rest count as missing. ` +
        'If that is wrong, unmerge them and fill them in.',
    );
  }
  return warnings;
}

function spansAny(positions: { has(position: number): boolean }, from: number, to: number): boolean {
  for (let position = from; position <= to; position++) if (positions.has(position)) return true;
  return false;
}
