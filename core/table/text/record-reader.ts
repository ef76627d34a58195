import { RawColumnWriter } from '../raw-table';
import { BlockSplitter } from './block-splitter';
import { QUOTE, type FieldCursor } from './field-cursor';
import { KnownTexts } from './known-texts';

/** A record with too few cells, or with something in cells beyond the last column. */
export interface UnevenRow {
  row: number;
  /** Its position in the file. */
  start: number;
  cells: number;
}

const NINE = 57;

/** Stores records in columns. Each becomes a row, even an empty line, so that rows keep the file's numbering. */
export class RecordReader {
  rowCount = 0;
  readonly writers: RawColumnWriter[];
  readonly uneven: UnevenRow[] = [];
  /** The rows of lines with nothing on them, not even a delimiter. */
  readonly emptyLines: number[] = [];
  private readonly known: KnownTexts[];
  private readonly splitter: BlockSplitter;

  constructor(
    readonly cursor: FieldCursor,
    width: number,
    capacity: number,
  ) {
    this.writers = Array.from({ length: width }, () => new RawColumnWriter(capacity));
    this.known = this.writers.map((writer) => new KnownTexts(cursor.bytes, writer));
    this.splitter = new BlockSplitter(cursor.bytes, cursor.delimiter, width);
  }

  /** Reads on until the file ends or there are `rowCount` rows. */
  readUpTo(rowCount: number): void {
    while (this.rowCount < rowCount && !this.cursor.finished) {
      const rows = this.splitter.split(this.cursor.position, rowCount - this.rowCount);
      if (rows > 0) this.storeBlock(rows);
      else this.readRecord();
    }
  }

  private storeBlock(rows: number): void {
    const { cursor, writers, known, rowCount } = this;
    const { values, marks, others, otherCount, shift, next } = this.splitter;
    const { bytes } = cursor;
    const width = writers.length;
    for (let column = 0; column < width; column++)
      writers[column].setRows(rowCount, rows, values, marks, column, width);
    for (let other = 0; other < 3 * otherCount; other += 3) {
      const column = others[other] % width;
      const row = rowCount + (others[other] - column) / width;
      const start = others[other + 1] + shift;
      const quoted = bytes[start - 1] === QUOTE;
      if (bytes[start] > NINE) {
        writers[column].setText(row, known[column].positionOf(start, others[other + 2] + shift, quoted));
      } else {
        cursor.position = quoted ? start - 1 : start;
        this.readField(row, column);
      }
    }
    cursor.position = next;
    this.rowCount += rows;
  }

  private readRecord(): void {
    const { cursor, writers } = this;
    const [row, start] = [this.rowCount++, cursor.position];
    let cells = 0;
    let more = true;
    while (more && cells < writers.length) more = this.readField(row, cells++);
    const surplus = more ? cursor.readRecord() : [];
    if (surplus.some((cell) => cell !== '')) cells += surplus.length;
    if (cells === writers.length) return;
    for (let column = cells; column < writers.length; column++) writers[column].setText(row, 0);
    if (cells === 1 && cursor.text().trim() === '') this.emptyLines.push(row);
    else this.uneven.push({ row, start, cells });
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
