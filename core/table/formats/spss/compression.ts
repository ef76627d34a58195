import { inflateSync } from 'node:zlib';
import { Refusal } from '../../../common/refusal';
import type { ByteReader } from '../byte-reader';
import type { StoredTable } from '../stored-table';
import { SLOT } from './records';
import { SYSTEM_MISSING } from './variables';

/** Codes come eight at a time, followed by the slots that they mark as literal. Any other code is a small number. */
const [PADDING, END, LITERAL, SPACES, MISSING] = [0, 252, 253, 254, 255];
const MOST_UNPACKED_BYTES = 2e9;

/** How many slots the codes stand for, having checked that every literal is there. */
export function countSlots(data: ByteReader): number {
  const { buffer } = data;
  let count = 0;
  for (let block = 0; block < buffer.length;) {
    const last = Math.min(block + SLOT, buffer.length);
    let next = last;
    for (let at = block; at < last; at++) {
      if (buffer[at] === END) return count;
      if (buffer[at] !== PADDING) count++;
      if (buffer[at] === LITERAL) data.require((next += SLOT) <= buffer.length, 'it ends in the middle of a row');
    }
    block = next;
  }
  return count;
}

/** Expands one row at each call. */
export function rowExpander(data: ByteReader, slotCount: number, bias: number): StoredTable['locateRow'] {
  const row = { bytes: data.over(Buffer.alloc(slotCount * SLOT)), start: 0 };
  const { view, littleEndian } = row.bytes;
  let [code, lastCode, literal] = [0, 0, 0];
  return () => {
    for (let at = 0; at < slotCount * SLOT;) {
      if (code === lastCode) {
        code = literal;
        lastCode = literal += SLOT;
      }
      const value = data.buffer[code++];
      if (value === PADDING) continue;
      if (value === LITERAL || value === SPACES) {
        // As integers, because text copied through a double could change if it spelt a NaN.
        view.setInt32(at, value === SPACES ? 0x20202020 : data.view.getInt32(literal));
        view.setInt32(at + 4, value === SPACES ? 0x20202020 : data.view.getInt32(literal + 4));
        if (value === LITERAL) literal += SLOT;
      } else view.setFloat64(at, value === MISSING ? SYSTEM_MISSING : value - bias, littleEndian);
      at += SLOT;
    }
    return row;
  };
}

/** The codes of a .zsav file, which are deflated in blocks that a trailer lists. */
export function inflateBlocks(file: ByteReader): Buffer {
  const headerStart = file.position;
  const [statedStart, trailerStart, trailerLength] = file.list(3, () => file.unsigned(8));
  const blockCount = file.int32(trailerStart + 20);
  const unreadable = 'its compressed data cannot be unpacked';
  file.require(statedStart === headerStart && trailerLength === 24 * (blockCount + 1), unreadable);
  const blocks = file.list(blockCount, () => {
    file.skip(8);
    return { start: file.unsigned(8), size: file.unsigned(4), packedSize: file.unsigned(4) };
  });

  let [next, total] = [headerStart + 24, 0];
  for (const { start, size, packedSize } of blocks) {
    // Deflate packs no tighter than 1,032 to 1.
    file.require(start === next && size <= 1032 * packedSize, unreadable);
    next += packedSize;
    total += size;
  }
  file.require(next === trailerStart, unreadable);
  if (total > MOST_UNPACKED_BYTES) {
    throw new Refusal('This SPSS file unpacks to more than 2 GB. Save fewer rows or variables.');
  }
  return Buffer.concat(
    blocks.map(({ start, size, packedSize }) => {
      const block = inflate(file.bytes(packedSize, start), size);
      if (block?.length !== size) throw file.damaged(unreadable);
      return block;
    }),
  );
}

function inflate(packed: Buffer, size: number): Buffer | undefined {
  try {
    return inflateSync(packed, { maxOutputLength: Math.max(1, size) });
  } catch {
    return undefined;
  }
}
