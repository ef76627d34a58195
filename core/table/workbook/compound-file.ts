import { damaged } from './refusals';

const HEADER_SIZE = 512;
const [ENTRY_SIZE, SMALL_SECTOR, SMALL_STREAM] = [128, 64, 4096];
/** This and every higher sector number marks an end or a free sector. */
const NO_SECTOR = 0xfffffffa;
const STREAM = 2;

/**
 * The streams at the top of a compound file ([MS-CFB]), by lower-case name. Every chain of sectors is checked,
 * since one that is cut would give a shorter table and one that loops would never end.
 */
export function compoundStreams(file: Buffer): Map<string, () => Buffer> {
  if (file.length < HEADER_SIZE || ![9, 12].includes(file.readUInt16LE(30))) throw damaged();
  const sectorSize = 2 ** file.readUInt16LE(30);
  const body = file.subarray(sectorSize);
  const table = allocationTable(file, sectorSize);
  const large = (start: number, size?: number): Buffer => readChain(body, sectorSize, table, start, size);
  const directory = large(file.readUInt32LE(48));
  const field = (entry: number, offset: number): number => {
    if ((entry + 1) * ENTRY_SIZE > directory.length) throw damaged();
    return directory.readUInt32LE(entry * ENTRY_SIZE + offset);
  };
  const read = (entry: number): Buffer => {
    const [start, size] = [field(entry, 116), field(entry, 120)];
    if (size >= SMALL_STREAM) return large(start, size);
    return readChain(large(field(0, 116)), SMALL_SECTOR, large(file.readUInt32LE(60)), start, size);
  };

  // The root's children form a tree of siblings. Embedded workbooks lie deeper, and are not met.
  const streams = new Map<string, () => Buffer>();
  const entries = new Set([field(0, 76)]);
  for (const entry of entries) {
    if (entry >= NO_SECTOR) continue;
    entries.add(field(entry, 68)).add(field(entry, 72));
    const at = entry * ENTRY_SIZE;
    const [name] = directory.toString('utf16le', at, at + 64).split('\0');
    if (directory[at + 66] === STREAM) streams.set(name.toLowerCase(), () => read(entry));
  }
  return streams;
}

/** The header lists the table's first 109 sectors, and a chain of further sectors lists the rest. */
function allocationTable(file: Buffer, sectorSize: number): Buffer {
  const sector = (index: number): Buffer => {
    if ((index + 2) * sectorSize > file.length) throw damaged();
    return file.subarray((index + 1) * sectorSize, (index + 2) * sectorSize);
  };
  const count = file.readUInt32LE(44);
  if (count * sectorSize > file.length) throw damaged();
  const parts: Buffer[] = [];
  let [list, next] = [file.subarray(76, HEADER_SIZE), file.readUInt32LE(68)];
  for (let at = 0; parts.length < count; at += 4) {
    if (at === list.length) {
      const further = sector(next);
      [list, next, at] = [further.subarray(0, -4), further.readUInt32LE(sectorSize - 4), 0];
    }
    parts.push(sector(list.readUInt32LE(at)));
  }
  return Buffer.concat(parts);
}

function readChain(body: Buffer, sectorSize: number, table: Buffer, start: number, size?: number): Buffer {
  const parts: Buffer[] = [];
  let length = 0;
  for (let sector = start; sector < NO_SECTOR; sector = table.readUInt32LE(4 * sector)) {
    // A chain that is longer than the file has looped.
    if (4 * sector + 4 > table.length || parts.length * sectorSize > body.length) throw damaged();
    const part = body.subarray(sector * sectorSize, (sector + 1) * sectorSize);
    if (size !== undefined && part.length < Math.min(sectorSize, size - length)) throw damaged();
    parts.push(part);
    length += part.length;
  }
  if (length < (size ?? 0)) throw damaged();
  return Buffer.concat(parts, size);
}
