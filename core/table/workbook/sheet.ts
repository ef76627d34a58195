import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { damaged } from './refusals';

/** An open workbook, in any of the formats. */
export interface Book {
  format: string;
  sheets: { name: string; isHidden: boolean; read: (progress: Progress) => Sheet }[];
}

/** Rows and columns count from 0. */
export interface Place {
  row: number;
  column: number;
}

/** Merged cells; the bounds are inclusive. */
export interface Merge {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export type CellValue = number | string;

/** As in Excel and LibreOffice. */
const SHEET_WIDTH = 16_384;
/** Repeat counts let a small file describe billions of cells. */
const MOST_FILLED_CELLS = 50_000_000;
const [NUMBER, TEXT, ERROR] = [0, 1, 2];

/** The filled cells of a sheet, row by row. Blank cells take no room, however many the file lists. */
export class Sheet {
  /** The rows that have a filled cell, rising. */
  readonly rows: number[] = [];
  readonly merges: Merge[] = [];
  /** Formulas that no spreadsheet program has calculated. */
  readonly unsaved: Place[] = [];
  width = 0;

  /** For each of `rows`, the position of its first cell. */
  private readonly starts: number[] = [];
  private count = 0;
  private columns = new Uint16Array(1024);
  private kinds = new Uint8Array(1024);
  /** A number, or a position in `texts`. */
  private values = new Float64Array(1024);
  private readonly texts: string[] = [];

  /** Rows must come in order. */
  add(row: number, column: number, value: CellValue, isError = false): void {
    const text = typeof value === 'string' ? value.trim() : undefined;
    if (text === '') return;
    const lastRow = this.height - 1;
    if (!(row >= 0 && row >= lastRow && column >= 0 && column < SHEET_WIDTH)) throw damaged();
    if (text === undefined && !Number.isFinite(value)) throw damaged();
    if (row > lastRow) {
      this.rows.push(row);
      this.starts.push(this.count);
    }
    if (this.count === this.values.length) this.grow();
    this.columns[this.count] = column;
    this.kinds[this.count] = text === undefined ? NUMBER : isError ? ERROR : TEXT;
    this.values[this.count++] = text === undefined ? (value as number) : this.texts.push(text) - 1;
    this.width = Math.max(this.width, column + 1);
  }

  /** Refuses at once a number of further cells that would not fit. */
  expect(cellCount: number): void {
    if (this.count + cellCount <= MOST_FILLED_CELLS) return;
    throw new Refusal('This sheet has more than 50 million filled cells. Save it as CSV, and open that.');
  }

  /** Down to the last filled row. */
  get height(): number {
    return this.rows.length > 0 ? this.rows[this.rows.length - 1] + 1 : 0;
  }

  /** Two rows of two cells or more, which a cover note seldom has. */
  get hasTable(): boolean {
    return this.starts.filter((start, index) => this.endOf(index) - start > 1).length > 1;
  }

  /** The position in `rows` of the first filled row at or below this one. */
  indexFrom(row: number): number {
    let [low, high] = [0, this.rows.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.rows[middle] < row) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  eachCell(row: number, visit: (column: number, value: CellValue, isError: boolean) => void): void {
    const index = this.indexFrom(row);
    if (this.rows[index] !== row) return;
    for (let at = this.starts[index], end = this.endOf(index); at < end; at++) {
      const kind = this.kinds[at];
      visit(this.columns[at], kind === NUMBER ? this.values[at] : this.texts[this.values[at]], kind === ERROR);
    }
  }

  textsOf(row: number): string[] {
    const texts = new Array<string>(this.width).fill('');
    this.eachCell(row, (column, value) => (texts[column] = String(value)));
    return texts;
  }

  private endOf(index: number): number {
    return this.starts[index + 1] ?? this.count;
  }

  private grow(): void {
    this.expect(1);
    const size = Math.min(2 * this.count, MOST_FILLED_CELLS);
    const { columns, kinds, values } = this;
    (this.columns = new Uint16Array(size)).set(columns);
    (this.kinds = new Uint8Array(size)).set(kinds);
    (this.values = new Float64Array(size)).set(values);
  }
}

/** "B7". */
export function addressOf({ row, column }: Place): string {
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return `${letters}${row + 1}`;
}

export function placeOf(address: string): Place {
  let [at, column] = [0, 0];
  for (; address.charCodeAt(at) >= 65; at++) column = 26 * column + (address.charCodeAt(at) & 31);
  return { row: Number(address.slice(at)) - 1, column: column - 1 };
}
