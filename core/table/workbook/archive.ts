import { crc32, inflateRawSync } from 'node:zlib';
import { Refusal } from '../../common/refusal';
import { damaged, passwordProtected } from './refusals';

export const MOST_UNPACKED_BYTES = 2 ** 30;

const [LOCAL_HEADER, DIRECTORY_ENTRY, ZIP64_END, ZIP64_LOCATOR] = [0x04034b50, 0x02014b50, 0x06064b50, 0x07064b50];
const DIRECTORY_END = Buffer.from('PK\x05\x06', 'latin1');
const [STORED, DEFLATED] = [0, 8];
const IN_ZIP64_FIELD = 0xffffffff;
/** Deflate cannot pack more tightly, so a size that claims more is damage. */
const BEST_RATIO = 1032;

interface Entry {
  packed: Buffer;
  method: number;
  size: number;
  checksum: number;
  isEncrypted: boolean;
}

/** A zip archive (PKWARE's APPNOTE) whose parts are unpacked on demand, each against its size and checksum. */
export class Archive {
  private readonly entries: Map<string, Entry>;

  constructor(
    bytes: Buffer,
    private readonly mostBytes = MOST_UNPACKED_BYTES,
  ) {
    try {
      this.entries = readDirectory(bytes);
    } catch (error) {
      throw error instanceof RangeError ? damaged() : error;
    }
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  has(name: string): boolean {
    return this.entries.has(partName(name));
  }

  checkSize(): void {
    const size = [...this.entries.values()].reduce((sum, entry) => sum + entry.size, 0);
    if (size <= this.mostBytes) return;
    throw new Refusal(
      `This workbook unpacks to ${(Math.ceil((10 * size) / 2 ** 30) / 10).toFixed(1)} GB, and Lacuna opens up to 1 GB. ` +
        'Save the sheet that you need as CSV, and open that.',
    );
  }

  unpack(name: string): Buffer {
    const entry = this.entries.get(partName(name));
    if (entry?.isEncrypted) throw passwordProtected();
    if (!entry || (entry.method !== STORED && entry.method !== DEFLATED)) throw damaged();
    this.checkSize();
    const content = entry.method === STORED ? entry.packed : inflate(entry);
    if (content.length !== entry.size || crc32(content) !== entry.checksum) throw damaged();
    return content;
  }
}

/** Writers differ in capitals and slashes. */
function partName(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

function inflate({ packed, size }: Entry): Buffer {
  try {
    // One chunk for the whole part spares a copy, and the cap stops a part that understates its size.
    return inflateRawSync(packed, { chunkSize: size + 64, maxOutputLength: size + 1 });
  } catch {
    throw damaged();
  }
}

function readDirectory(bytes: Buffer): Map<string, Entry> {
  const end = bytes.lastIndexOf(DIRECTORY_END);
  let [count, position] = [bytes.readUInt16LE(end + 10), bytes.readUInt32LE(end + 16)];
  if (end < 0) throw damaged();
  if (end >= 20 && bytes.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const record = readLong(bytes, end - 12);
    if (bytes.readUInt32LE(record) !== ZIP64_END) throw damaged();
    [count, position] = [readLong(bytes, record + 32), readLong(bytes, record + 48)];
  }

  const entries = new Map<string, Entry>();
  for (; bytes.readUInt32LE(position) === DIRECTORY_ENTRY; count--) {
    const nameEnd = position + 46 + bytes.readUInt16LE(position + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(position + 30);
    const name = partName(bytes.toString('utf8', position + 46, nameEnd));
    const fields = [24, 20, 42].map((offset) => bytes.readUInt32LE(position + offset));
    const [size, packedSize, header] = widen(fields, bytes.subarray(nameEnd, extraEnd));

    // No checksum covers a name, but each is written twice.
    const localNameEnd = header + 30 + bytes.readUInt16LE(header + 26);
    const localName = partName(bytes.toString('utf8', header + 30, localNameEnd));
    const start = localNameEnd + bytes.readUInt16LE(header + 28);
    if (bytes.readUInt32LE(header) !== LOCAL_HEADER || localName !== name) throw damaged();
    const method = bytes.readUInt16LE(position + 10);
    if (start + packedSize > end || (method <= DEFLATED && size > BEST_RATIO * packedSize)) throw damaged();
    entries.set(name, {
      packed: bytes.subarray(start, start + packedSize),
      method,
      size,
      checksum: bytes.readUInt32LE(position + 16),
      isEncrypted: (bytes[position + 8] & bytes[header + 6] & 1) === 1,
    });
    position = extraEnd + bytes.readUInt16LE(position + 32);
  }
  if (count !== 0) throw damaged();
  return entries;
}

/** Replaces each field that overflowed with its value from the Zip64 block of the entry's extra data. */
function widen(fields: number[], extra: Buffer): number[] {
  if (!fields.includes(IN_ZIP64_FIELD)) return fields;
  let block = 0;
  while (extra.readUInt16LE(block) !== 1) block += 4 + extra.readUInt16LE(block + 2);
  let taken = 0;
  return fields.map((field) => (field === IN_ZIP64_FIELD ? readLong(extra, block + 4 + 8 * taken++) : field));
}

function readLong(bytes: Buffer, position: number): number {
  return Number(bytes.readBigUInt64LE(position));
}
