import type * as Xlsx from '@e965/xlsx';
import type { CellObject, WorkSheet } from '@e965/xlsx';
import { Refusal } from '../common/refusal';
import { countOf, listOf } from '../common/words';
import { formatDate } from './dates';
import { RawColumnWriter, type Grid } from './raw-table';

export type SheetLibrary = typeof Xlsx;
type Row = (CellObject | undefined)[];

/** By the code that the file format gives each. */
const ERRORS = new Map([
  [0x00, '#NULL!'],
  [0x07, '#DIV/0!'],
  [0x0f, '#VALUE!'],
  [0x17, '#REF!'],
  [0x1d, '#NAME?'],
  [0x24, '#NUM!'],
  [0x2a, '#N/A'],
]);
/** The serial number of 1970-01-01 in each of Excel's date systems. */
const [EPOCH_1900, EPOCH_1904] = [25_569, 24_107];
const LAST_SERIAL = 2_958_465;

function isFilled(cell: CellObject | undefined): cell is CellObject {
  if (!cell) return false;
  return cell.t === 'z' ? cell.f !== undefined : cell.t !== 's' || String(cell.v ?? '').trim() !== '';
}

function filledRows(sheet: WorkSheet): number[] {
  const rows: Row[] = sheet['!data'] ?? [];
  return rows.flatMap((row, index) => (row?.some(isFilled) ? [index] : []));
}

export function hasData(sheet: WorkSheet): boolean {
  return filledRows(sheet).length > 0;
}

/** Two rows of two cells or more, which a cover note seldom has. */
export function hasTable(sheet: WorkSheet): boolean {
  const rows: Row[] = sheet['!data'] ?? [];
  return rows.filter((row) => row?.filter(isFilled).length > 1).length > 1;
}

/** The cells of a sheet that has data, from its first filled row to its last. */
export function readCells(
  library: SheetLibrary,
  sheet: WorkSheet,
  uses1904: boolean,
): Pick<Grid, 'columns' | 'warnings'> {
  const rows: (Row | undefined)[] = sheet['!data'] ?? [];
  const filled = filledRows(sheet);
  const [top, rowCount] = [filled[0], filled[filled.length - 1] - filled[0]];
  const width = filled.reduce((most, row) => Math.max(most, 1 + rows[row]!.findLastIndex(isFilled)), 0);
  const address = (r: number, c: number): string => library.utils.encode_cell({ r, c });
  const read = cellReader(library, uses1904);
  const errorCells: string[] = [];

  const columns = Array.from({ length: width }, (_, column) => {
    const writer = new RawColumnWriter(rowCount);
    const errors = new Set<string>();
    let name = '';
    for (let row = top; row <= top + rowCount; row++) {
      const cell = rows[row]?.[column];
      if (cell?.f !== undefined && (cell.t === 'z' || (cell.t === 'n' && !Number.isFinite(cell.v)))) {
        throw new Refusal(
          `Cell ${address(row, column)} holds a formula whose result was never saved. ` +
            'Open the workbook in Excel, save it, and try again.',
        );
      }
      const value = isFilled(cell) ? read(cell) : '';
      if (row === top) name = String(value).trim();
      else if (typeof value === 'number') writer.setNumber(row - top - 1, value);
      else writer.setText(row - top - 1, writer.positionOf(value));
      if (cell?.t === 'e' && row > top) {
        errors.add(String(value));
        errorCells.push(address(row, column));
      }
    }
    return writer.finish(name, rowCount, [...errors]);
  });

  const warnings: string[] = [];
  if (errorCells.length > 0) {
    warnings.push(
      `Lacuna counts ${countOf(errorCells.length, 'cell')} with an Excel error as missing: ${listOf(errorCells)}.`,
    );
  }
  const merged = (sheet['!merges'] ?? []).map((range) => library.utils.encode_range(range));
  if (merged.length > 0) {
    warnings.push(
      `The sheet has merged cells (${listOf(merged)}). Only the first of each holds the value, and the rest count as ` +
        'missing. If that is wrong, unmerge them and fill them in.',
    );
  }
  return { columns, warnings };
}

/** A cell as a number or as text. Dates become ISO text, free of any time zone. */
function cellReader(library: SheetLibrary, uses1904: boolean): (cell: CellObject) => number | string {
  const readers = new Map<string, (value: number) => number | string>();
  return (cell) => {
    if (cell.t === 'e') return ERRORS.get(cell.v as number) ?? '#ERROR';
    if (cell.t === 'b') return cell.v ? 'TRUE' : 'FALSE';
    if (cell.t !== 'n') return String(cell.v ?? '');
    if (!Number.isFinite(cell.v)) return '';
    const format = String(cell.z ?? '');
    if (!readers.has(format)) readers.set(format, numberReader(format, library.SSF.is_date(format), uses1904));
    return readers.get(format)!(cell.v as number);
  };
}

function numberReader(format: string, isDate: boolean, uses1904: boolean): (value: number) => number | string {
  // A format such as 00000 is how a sheet keeps the leading zeros of a code.
  if (/^00+$/.test(format)) {
    return (value) => (Number.isInteger(value) && value >= 0 ? String(value).padStart(format.length, '0') : value);
  }
  if (!isDate) return (value) => value;
  const letters = format.replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
  const isTime = /[hs]/i.test(letters) ? !/[dy]/i.test(letters) : /\[[hms]+\]/i.test(format);
  return (serial) => {
    if (serial < 0 || serial > LAST_SERIAL) return serial;
    if (isTime) return clockTime(serial);
    // The 1900 system counts a 29 February 1900 that never was.
    return formatDate(uses1904 ? serial - EPOCH_1904 : serial - EPOCH_1900 + (serial < 60 ? 1 : 0));
  };
}

function clockTime(days: number): string {
  const seconds = Math.round(days * 86_400);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}
