import { Readable } from 'node:stream';
import { crc32, createDeflateRaw } from 'node:zlib';
import { slicesOf } from './checksum';

export interface ZipEntry {
  /** In ASCII. */
  name: string;
  chunks: readonly Uint8Array[];
}

const [LOCAL_HEADER, DESCRIPTOR, DIRECTORY_ENTRY, DIRECTORY_END] = [0x04034b50, 0x08074b50, 0x02014b50, 0x06054b50];
const [ZIP_VERSION, SIZES_FOLLOW, DEFLATED, JANUARY_1980] = [20, 8, 8, 0x21];

/** Level 1 is several times quicker than the default, for a file a fifth larger. */
const PACKING = { level: 1, chunkSize: 2 ** 20 };

function shorts(...values: number[]): Buffer {
  return Buffer.from(Uint16Array.from(values).buffer);
}

function longs(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

/** A zip archive (PKWARE's APPNOTE) of under 4 GB, a piece at a time. The packing is done off the calling thread. */
export async function* zipPieces(entries: readonly ZipEntry[]): AsyncGenerator<Buffer> {
  const common = shorts(ZIP_VERSION, SIZES_FOLLOW, DEFLATED, 0, JANUARY_1980);
  const directory: Buffer[] = [];
  let position = 0;
  for (const entry of entries) {
    const name = Buffer.from(entry.name);
    const header = Buffer.concat([longs(LOCAL_HEADER), common, longs(0, 0, 0), shorts(name.length, 0), name]);
    yield header;

    let [checksum, size, packedSize] = [0, 0, 0];
    const counted = function* (): Generator<Uint8Array> {
      for (const slice of slicesOf(entry.chunks)) {
        [checksum, size] = [crc32(slice, checksum), size + slice.length];
        yield slice;
      }
    };
    for await (const piece of Readable.from(counted()).pipe(createDeflateRaw(PACKING))) {
      packedSize += piece.length;
      yield piece;
    }

    const sizes = longs(checksum, packedSize, size);
    yield Buffer.concat([longs(DESCRIPTOR), sizes]);
    directory.push(longs(DIRECTORY_ENTRY), shorts(ZIP_VERSION), common, sizes);
    directory.push(shorts(name.length, 0, 0, 0, 0), longs(0, position), name);
    position += header.length + packedSize + 4 + sizes.length;
  }
  const listing = Buffer.concat(directory);
  const counts = shorts(0, 0, entries.length, entries.length);
  yield Buffer.concat([listing, longs(DIRECTORY_END), counts, longs(listing.length, position), shorts(0)]);
}
