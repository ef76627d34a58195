import { Refusal } from '../../common/refusal';

/** Reads a binary file in its own byte order, at a given offset or else in sequence. Refuses to read past its end. */
export class ByteReader {
  position = 0;
  /** For cells, whose row is known to lie inside the buffer. */
  readonly view: DataView;

  constructor(
    readonly buffer: Buffer,
    private readonly program: 'SPSS' | 'Stata' | 'SAS',
    readonly littleEndian: boolean,
  ) {
    this.view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  }

  get remaining(): number {
    return this.buffer.length - this.position;
  }

  /** A reader of other bytes from the same file. */
  over(buffer: Buffer): ByteReader {
    return new ByteReader(buffer, this.program, this.littleEndian);
  }

  damaged(cause: string): Refusal {
    return new Refusal(
      `This ${this.program} file is damaged or incomplete: ${cause}. Copy it again, or save it again from ${this.program}.`,
    );
  }

  require(condition: boolean, cause: string): void {
    if (!condition) throw this.damaged(cause);
  }

  /** Moves past `length` bytes and returns where they start. */
  skip(length: number, at = this.position): number {
    this.require(at >= 0 && length >= 0 && at + length <= this.buffer.length, 'part of it is missing');
    this.position = at + length;
    return at;
  }

  bytes(length: number, at?: number): Buffer {
    return this.buffer.subarray(this.skip(length, at), this.position);
  }

  ascii(length: number, at?: number): string {
    this.require(length < 2 ** 28, 'a name or list is impossibly long');
    return this.bytes(length, at).toString('latin1');
  }

  /** Sizes of 1 to 6 bytes, and 8. Past 2^53 the value is rounded, and far beyond any that is accepted. */
  unsigned(size: number, at?: number): number {
    const start = this.skip(size, at);
    if (size === 8) return Number(this.view.getBigUint64(start, this.littleEndian));
    return this.littleEndian ? this.buffer.readUIntLE(start, size) : this.buffer.readUIntBE(start, size);
  }

  int32(at?: number): number {
    return this.view.getInt32(this.skip(4, at), this.littleEndian);
  }

  float64(at?: number): number {
    return this.view.getFloat64(this.skip(8, at), this.littleEndian);
  }

  /** A list of `count` items, each of a byte or more, so that a damaged count cannot exhaust memory. */
  list<Item>(count: number, readItem: (index: number) => Item): Item[] {
    this.require(count >= 0 && count <= this.remaining, 'part of it is missing');
    const items: Item[] = [];
    for (let index = 0; index < count; index++) items.push(readItem(index));
    return items;
  }
}

export function roundUp(length: number, multiple: number): number {
  return Math.ceil(length / multiple) * multiple;
}
