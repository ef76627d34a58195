import { POWERS_OF_TEN } from '../numbers';
import { RawColumnWriter } from '../raw-table';
import { afterLineEnd, FieldCursor } from './field-cursor';
import { KnownTexts } from './known-texts';

/** A record with too few cells, or with something in cells beyond the last column. */
export interface UnevenRow {
  row: number;
  /** Its position in the file. */
  start: number;
  cells: number;
}

/** Stores records in columns. Each becomes a row, even an empty line, so that rows keep the file's numbering. */
export class RecordReader {
  rowCount = 0;
  readonly writers: RawColumnWriter[];
  readonly uneven: UnevenRow[] = [];
  /** The rows of lines with nothing on them, not even a delimiter. */
  readonly emptyLines: number[] = [];
  private readonly known: KnownTexts[];
  /** Before this position a line end always lies ahead, so scanning needs no check for the end of the file. */
  private readonly lastLineEnd: number;

  constructor(
    readonly cursor: FieldCursor,
    width: number,
    capacity: number,
  ) {
    this.writers = Array.from({ length: width }, () => new RawColumnWriter(capacity));
    this.known = this.writers.map((writer) => new KnownTexts(cursor.bytes, writer));
    this.lastLineEnd = cursor.bytes.findLastIndex((byte) => byte === 10 || byte === 13);
  }

  /** Reads on until the file ends or there are `rowCount` rows. */
  readUpTo(rowCount: number): void {
    const { cursor, writers } = this;
    for (; this.rowCount < rowCount && !cursor.finished; this.rowCount++) {
      const [row, start] = [this.rowCount, cursor.position];
      const cells = this.readRecord(row);
      if (cells === writers.length) continue;
      for (let column = cells; column < writers.length; column++) writers[column].setText(row, 0);
      const isEmptyLine = cells === 1 && cursor.bytes.toString('utf8', start, cursor.position).trim() === '';
      if (isEmptyLine) this.emptyLines.push(row);
      else this.uneven.push({ row, start, cells });
    }
  }

  /**
   * Stores one record and returns how many cells it has. Nearly all of a large file's time is spent here, so blanks,
   * short decimals and bare words are read in place, with bytes as literals. Any other cell goes through the cursor.
   */
  private readRecord(row: number): number {
    const { cursor, writers, known, lastLineEnd } = this;
    const { bytes, delimiter } = cursor;
    const width = writers.length;
    let position = cursor.position;
    for (let column = 0; column < width; column++) {
      const writer = writers[column];
      if (position <= lastLineEnd) {
        const start = position;
        const sign = +(bytes[position] === 45);
        const first = (position += sign);
        let byte = bytes[position];
        let whole = 0;
        for (; byte >= 48 && byte <= 57; byte = bytes[++position]) whole = whole * 10 + (byte - 48);
        const digits = position - first;
        let decimals = 0;
        const isPlain = digits === 1 || (digits > 1 && bytes[first] !== 48);
        if (byte === 46 && isPlain) {
          for (byte = bytes[++position]; byte >= 48 && byte <= 57; byte = bytes[++position]) {
            whole = whole * 10 + (byte - 48);
          }
          decimals = position - first - digits - 1;
        }

        let stored = true;
        if (byte !== delimiter && byte !== 10 && byte !== 13) {
          // A letter at the start, or a dash or slash after digits as in a date, makes it text.
          stored = position === start ? byte > 57 : byte === 45 || byte === 47 ? decimals === 0 : byte === 44;
          if (stored) {
            do byte = bytes[++position];
            while (byte !== delimiter && byte !== 10 && byte !== 13);
            writer.setText(row, known[column].positionOf(start, position, false));
          }
        } else if (position === start) writer.setText(row, 0);
        else if (isPlain && digits + decimals <= 15 && bytes[position - 1] !== 46) {
          // The quotient of two exact doubles is correctly rounded (Clinger 1990).
          const value = ((1 - 2 * sign) * whole) / POWERS_OF_TEN[decimals];
          writer.setNumber(row, value, decimals * +(bytes[position - 1] === 48));
        } else stored = false;

        if (!stored) position = start;
        else if (byte === delimiter) {
          position++;
          continue;
        } else {
          cursor.position = afterLineEnd(bytes, position);
          return column + 1;
        }
      }
      cursor.position = position;
      if (!this.readField(row, column)) return column + 1;
      position = cursor.position;
    }
    cursor.position = position;
    const surplus = cursor.readRecord();
    return surplus.some((cell) => cell !== '') ? width + surplus.length : width;
  }

  /** Stores any field, and says whether the record has another. */
  private readField(row: number, column: number): boolean {
    const { cursor } = this;
    const writer = this.writers[column];
    const more = cursor.next();
    if (cursor.isNumber) writer.setNumber(row, cursor.number.value, cursor.number.paddedDecimals);
    else writer.setText(row, this.known[column].positionOf(cursor.start, cursor.end, cursor.quoted));
    return more;
  }
}
