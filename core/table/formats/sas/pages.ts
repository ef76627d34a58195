// SAS does not publish this layout. It follows "SAS7BDAT Database Binary Format" (Shotwell and Cummins 2013).
import { countOf, formatCount } from '../../../common/words';
import { checkSize } from '../../limits';
import { roundUp, type ByteReader } from '../byte-reader';

export interface Geometry {
  /** The size of most integers: 4 or 8. */
  word: number;
  headerLength: number;
  pageLength: number;
  pageCount: number;
  /** Other programs do not always start rows at a multiple of eight. */
  writtenBySas: boolean;
}

export interface Contents {
  /** By signature, in the order of the file. */
  subheaders: Map<number, ByteReader[]>;
  rowLength: number;
  /** Of each row that is not deleted: where it starts, and its packed length, or 0 if it is not packed. */
  starts: number[];
  packedLengths: number[];
  deletedCount: number;
}

interface Pointer {
  offset: number;
  length: number;
  state: number;
  mayBeRow: boolean;
}

export const SIGNATURES = {
  rowSize: 0xf7f7f7f7 | 0,
  columnSize: 0xf6f6f6f6 | 0,
  names: -1,
  texts: -3,
  attributes: -4,
  format: -1026,
};
const KNOWN_SIGNATURES = new Set([...Object.values(SIGNATURES), -2, -5, -6, -7, -1024]);

/** Bits of a page's type. */
const [HAS_DELETED, DATA, MIXED, AMENDMENT, INDEX] = [0x80, 0x100, 0x200, 0x400, 0x8000];
/** States of a pointer. A row that outgrew its place is MOVED, and leaves a FORWARD pointer there. */
const [PLAIN, UNUSED, MOVED_PLAIN, FORWARD, PACKED, DELETED, MOVED_PACKED] = [0, 1, 2, 3, 4, 5, 6];
const PASSED_OVER = [UNUSED, MOVED_PLAIN, MOVED_PACKED, 9, 13];
const UNREADABLE = 'a page of it cannot be read';

/** Finds every subheader and row, and checks the rows against the counts that the file states. */
export function scanPages(file: ByteReader, geometry: Geometry): Contents {
  return new PageScanner(file, geometry).scan();
}

class PageScanner {
  private readonly found: Contents = {
    subheaders: new Map(),
    rowLength: 0,
    starts: [],
    packedLengths: [],
    deletedCount: 0,
  };
  private readonly word: number;

  constructor(
    private readonly file: ByteReader,
    private readonly geometry: Geometry,
  ) {
    this.word = geometry.word;
  }

  scan(): Contents {
    const { file, found, word } = this;
    for (let index = 0; index < this.geometry.pageCount; index++) this.scanPage(this.page(index));
    const sizes = found.subheaders.get(SIGNATURES.rowSize)?.[0];
    if (!sizes) throw file.damaged('its list of variables cannot be read, perhaps because it is encrypted');
    const [total, deleted] = [sizes.unsigned(word, 6 * word), sizes.unsigned(word, 7 * word)];
    file.require(
      found.starts.length === total - deleted && found.deletedCount === deleted,
      `it should have ${countOf(total - deleted, 'row')}, but has ${formatCount(found.starts.length)}`,
    );
    return found;
  }

  private page(index: number): ByteReader {
    const { headerLength, pageLength, pageCount } = this.geometry;
    this.file.require(index >= 0 && index < pageCount, UNREADABLE);
    return this.file.over(this.file.bytes(pageLength, headerLength + index * pageLength));
  }

  private pointerStart(index: number): number {
    return 4 * this.word + 8 + 3 * this.word * index;
  }

  private pointer(page: ByteReader, index: number): Pointer {
    const offset = page.unsigned(this.word, this.pointerStart(index));
    return { offset, length: page.unsigned(this.word), state: page.unsigned(1), mayBeRow: page.unsigned(1) === 1 };
  }

  private scanPage(page: ByteReader): void {
    const [type, blockCount, statedPointers] = [page.unsigned(2, 4 * this.word), page.unsigned(2), page.unsigned(2)];
    if (type & INDEX) return;
    const pointerCount = type & DATA ? 0 : statedPointers;
    for (let index = 0; index < pointerCount; index++) this.follow(page, this.pointer(page, index), type);
    if (type & (DATA | MIXED)) this.addPlainRows(page, type, pointerCount, blockCount - pointerCount);
  }

  private follow(page: ByteReader, pointer: Pointer, pageType: number): void {
    const { found } = this;
    const { offset, length, state } = pointer;
    if (state === DELETED) found.deletedCount++;
    else if (length === 0 || PASSED_OVER.includes(state)) return;
    else if (state === PACKED) this.addRow(page, offset, length, true);
    else if (state === FORWARD) {
      // Here the two numbers are a page and a pointer on it, each counted from 1.
      const target = this.page(offset - 1);
      const moved = this.pointer(target, length - 1);
      page.require(moved.state === MOVED_PLAIN || moved.state === MOVED_PACKED, UNREADABLE);
      this.addRow(target, moved.offset, moved.length, moved.state === MOVED_PACKED);
    } else {
      page.require(state === PLAIN, UNREADABLE);
      const subheader = page.over(page.bytes(length, offset));
      const signature = this.signatureOf(subheader);
      // A row that packing would not shorten is stored as it is, and may happen to begin like a subheader.
      const isAmongRows = found.starts.length > 0 && !(pageType & AMENDMENT);
      if (pointer.mayBeRow && length === found.rowLength && (isAmongRows || !KNOWN_SIGNATURES.has(signature))) {
        this.addRow(page, offset, length, false);
      } else this.addSubheader(signature, subheader);
    }
  }

  private signatureOf(subheader: ByteReader): number {
    if (subheader.buffer.length < this.word) return 0;
    const first = subheader.int32(0);
    if (this.word === 4 || subheader.littleEndian) return first;
    return first === SIGNATURES.rowSize || first === SIGNATURES.columnSize ? first : subheader.int32(4);
  }

  private addSubheader(signature: number, subheader: ByteReader): void {
    const { subheaders } = this.found;
    if (!subheaders.has(signature)) subheaders.set(signature, []);
    subheaders.get(signature)!.push(subheader);
    if (signature === SIGNATURES.rowSize) this.found.rowLength ||= subheader.unsigned(this.word, 5 * this.word);
  }

  private addPlainRows(page: ByteReader, type: number, pointerCount: number, count: number): void {
    const { rowLength } = this.found;
    page.require(count >= 0, UNREADABLE);
    if (count === 0) return;
    let start = this.pointerStart(pointerCount);
    if (this.geometry.writtenBySas || [0, 0x20202020].includes(page.int32(start))) start = roundUp(start, 8);
    // One bit for each row lies beyond the rows and the unused space.
    const flags =
      type & HAS_DELETED
        ? page.bytes(Math.ceil(count / 8), start + count * rowLength + page.unsigned(this.word, 3 * this.word))
        : undefined;
    for (let row = 0; row < count; row++) {
      if (flags && flags[row >> 3] & (0x80 >> (row & 7))) this.found.deletedCount++;
      else this.addRow(page, start + row * rowLength, rowLength, false);
    }
  }

  private addRow(page: ByteReader, offset: number, length: number, isPacked: boolean): void {
    const { found } = this;
    page.require(isPacked ? length > 0 : length === found.rowLength, UNREADABLE);
    checkSize(found.starts.length + 1, 1);
    found.starts.push(page.buffer.byteOffset - this.file.buffer.byteOffset + page.skip(length, offset));
    found.packedLengths.push(isPacked ? length : 0);
  }
}
