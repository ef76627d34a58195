import { POWERS_OF_TEN } from '../numbers';
import { createRowKernel, KNOWN_BYTES, type RowKernel } from './row-kernel';

/** A block and its cells then stay in the processor's cache. */
const BLOCK = 2 ** 16;
/** The kernel loads a little before a block and a little after it. */
const MARGIN = 64;
/** Stops each of the kernel's searches. */
const SENTINEL = Buffer.from('\n"\n');

/** Feeds a file to the row kernel, a block at a time. The arrays hold what the last call to `split` found. */
export class BlockSplitter {
  /** Row by row: NaN for a cell that is no plain number, and the mark as `RawColumn` has it. */
  readonly values: Float64Array;
  readonly marks: Int32Array;
  /** For each cell that is not blank, converted or remembered: its index, and its start and end less `shift`. */
  readonly others: Int32Array;
  otherCount = 0;
  shift = 0;
  /** The position in the file after the last row. */
  next = 0;

  private readonly kernel: RowKernel;
  private readonly text: Uint8Array;
  private readonly result: Int32Array;
  private readonly tables: [masks: number, powers: number, known: number];
  private readonly size: number;
  private start = -Infinity;
  private end = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly delimiter: number,
    private readonly width: number,
  ) {
    const size = (this.size = Math.min(bytes.length, Math.max(BLOCK, 256 * width)));
    const words = (count: number): readonly [Int32ArrayConstructor, number] => [Int32Array, Math.ceil(count / 4)];
    const { kernels, arrays } = createRowKernel({
      masks: words(64),
      text: words(size + 2 * MARGIN),
      marks: [Int32Array, size],
      known: words(KNOWN_BYTES),
      values: [Float64Array, size],
      others: [Int32Array, 3 * size],
      powers: [Float64Array, POWERS_OF_TEN.length],
      result: [Int32Array, 2],
    });
    const asBytes = ({ buffer, byteOffset, byteLength }: Int32Array): Uint8Array =>
      new Uint8Array(buffer, byteOffset, byteLength);
    asBytes(arrays.masks).fill(255, 32);
    arrays.powers.set(POWERS_OF_TEN);
    this.kernel = kernels;
    this.text = asBytes(arrays.text).subarray(MARGIN);
    this.marks = arrays.marks;
    this.values = arrays.values;
    this.others = arrays.others;
    this.result = arrays.result;
    this.tables = [arrays.masks.byteOffset, arrays.powers.byteOffset, arrays.known.byteOffset];
  }

  /** Lets the kernel mark a text of the current block by itself from now on. */
  remember(start: number, end: number, column: number, quoted: boolean, mark: number): void {
    const { shift, tables } = this;
    this.kernel.remember(start - shift, end - shift, 2 * (this.width - column) + +quoted, mark, tables[0], tables[2]);
  }

  /** How many ordinary rows were read from `position` on; 0 if the one there needs the cursor. */
  split(position: number, mostRows: number): number {
    const { text, values, marks, others, result } = this;
    if (position - this.start > this.size / 2) {
      this.start = position;
      this.end = Math.min(this.bytes.length, position + this.size);
      this.shift = position - text.byteOffset;
      text.set(this.bytes.subarray(position, this.end));
      text.set(SENTINEL, this.end - position);
    }
    const rows = this.kernel.readRows(
      position - this.shift,
      this.end - this.shift,
      this.delimiter,
      this.width,
      mostRows,
      values.byteOffset,
      marks.byteOffset,
      others.byteOffset,
      ...this.tables,
      result.byteOffset,
    );
    this.next = result[0] + this.shift;
    this.otherCount = (result[1] - others.byteOffset) / 12;
    return rows;
  }
}
