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
    const { cursor, writers, rowCount } = this;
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
      cursor.position = quoted ? start - 1 : start;
      cursor.next();
      const mark = this.storeField(row, column);
      if (!cursor.isNumber) this.splitter.remember(start, others[other + 2] + shift, column, quoted, mark);
    }
    cursor.position = next;
    this.rowCount += rows;
  }

  private readRecord(): void {
    const { cursor, writers } = this;
    const [row, start] = [this.rowCount++, cursor.position];
    let cells = 0;
    let more = true;
    for (; more && cells < writers.length; cells++) {
      more = cursor.next();
      this.storeField(row, cells);
    }
    const surplus = more ? cursor.readRecord() : [];
    if (surplus.some((cell) => cell !== '')) cells += surplus.length;
    if (cells === writers.length) return;
    for (let column = cells; column < writers.length; column++) writers[column].setText(row, 0);
    if (cells === 1 && cursor.text().trim() === '') this.emptyLines.push(row);
    else this.uneven.push({ row, start, cells });
  }

  /** Stores the cursor's last field, and returns its mark. */
  private storeField(row: number, column: number): number {
    const { isNumber, number, start, end, quoted } = this.cursor;
    const mark = isNumber ? number.paddedDecimals : this.known[column].positionOf(start, end, quoted);
    if (isNumber) this.writers[column].setNumber(row, number.value, mark);
    else this.writers[column].setText(row, mark);
    return mark;
  }
}
