import type { ColumnType } from './column';
import type { LayoutSettings, Source } from './dataset';
import type { Query } from './query';

/** What a statistics file or a data dictionary says about a column. The analyst's own settings override it. */
export interface Declared {
  label?: string;
  type?: ColumnType;
  /** By the cell's text, in the order of the levels. The label of a missing code is its reason. */
  valueLabels?: { value: string; label: string }[];
  /** Numbers from `low` to `high` are missing. */
  missingRanges?: { low: number; high: number }[];
  /** Rows (1) in which a blank means that the question was not asked, with the reason. */
  notApplicable?: { rows: Uint8Array; reason: string }[];
  /** Set where number cells were stored as numbers, so that their notation is not in doubt. */
  numbersAreExact?: boolean;
}

/** A column's cells as the file has them, before any type or missing code applies. Never written to once made. */
export interface RawColumn {
  readonly name: string;
  /** The cell's value where it is a plainly written number; NaN for every other cell. */
  readonly numbers: Float64Array;
  /**
   * For a number, how many decimals to write if they end in a zero (250.10 is not 250.1 as a diagnosis code), else 0.
   * For any other cell, its position in `texts`.
   */
  readonly marks: Uint8Array | Uint32Array;
  /** The distinct cells that are not plain numbers, trimmed. The first is always the blank. */
  readonly texts: readonly string[];
  /** Codes that the file itself marks as missing, such as a workbook's error cells. */
  readonly missingCodes: readonly string[];
  readonly declared?: Declared;
}

/** One sheet or text file, untyped. Any number of data sets can be built from it. */
export interface RawTable {
  readonly source: Source;
  readonly rowCount: number;
  readonly columns: readonly RawColumn[];
  readonly warnings: readonly string[];
  readonly queries?: readonly Query[];
}

/** What the reader of one format hands over: the first row as names, as yet unchecked, and the rest as cells. */
export interface Grid {
  format: string;
  sheet?: string;
  sheets: string[];
  /** Where `findTable` put the table. Absent for formats that hold nothing but a table, whose rows are all kept. */
  layout?: LayoutSettings;
  columns: RawColumn[];
  warnings: string[];
  queries?: Query[];
}

export function cellText({ numbers, marks, texts }: RawColumn, row: number): string {
  if (Number.isNaN(numbers[row])) return texts[marks[row]];
  return marks[row] > 0 ? numbers[row].toFixed(marks[row]) : String(numbers[row]);
}

export function isBlank({ numbers, marks }: RawColumn, row: number): boolean {
  return marks[row] === 0 && Number.isNaN(numbers[row]);
}

/** Collects one column's cells. Every row must be set. */
export class RawColumnWriter {
  private readonly numbers: Float64Array;
  private marks: Uint8Array | Uint32Array;
  private readonly positions = new Map([['', 0]]);

  constructor(capacity: number) {
    this.numbers = new Float64Array(capacity);
    this.marks = new Uint8Array(capacity);
  }

  setNumber(row: number, value: number, paddedDecimals = 0): void {
    // Adding zero turns -0 into 0.
    this.numbers[row] = value + 0;
    this.marks[row] = paddedDecimals;
  }

  /** The position of a text among the column's distinct ones, for `setText`. */
  positionOf(text: string): number {
    const trimmed = text.trim();
    let position = this.positions.get(trimmed);
    if (position === undefined) {
      position = this.positions.size;
      this.positions.set(trimmed, position);
      if (position === 256) this.marks = new Uint32Array(this.marks);
    }
    return position;
  }

  setText(row: number, position: number): void {
    this.numbers[row] = NaN;
    this.marks[row] = position;
  }

  /** Sets `count` rows from every `step`th entry of the two arrays. */
  setRows(row: number, count: number, values: Float64Array, valueMarks: Int32Array, from: number, step: number): void {
    const { numbers, marks } = this;
    for (const end = row + count; row < end; row++, from += step) {
      numbers[row] = values[from];
      marks[row] = valueMarks[from];
    }
  }

  finish(name: string, rowCount: number, missingCodes: readonly string[] = []): RawColumn {
    const { numbers, marks, positions } = this;
    return firstRows({ name, numbers, marks, texts: [...positions.keys()], missingCodes }, rowCount);
  }
}

export function firstRows(column: RawColumn, rowCount: number): RawColumn {
  return { ...column, numbers: column.numbers.subarray(0, rowCount), marks: column.marks.subarray(0, rowCount) };
}
