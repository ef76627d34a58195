import { createHash } from 'node:crypto';
import { setImmediate as pause } from 'node:timers/promises';

const SLICE = 2 ** 22;

/** Views of at most 4 MB, between which a process can go on answering. */
export function* slicesOf(chunks: readonly Uint8Array[]): Generator<Uint8Array> {
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += SLICE) yield chunk.subarray(start, start + SLICE);
  }
}

export async function sha256Of(chunks: readonly Uint8Array[]): Promise<string> {
  const hash = createHash('sha256');
  for (const slice of slicesOf(chunks)) {
    hash.update(slice);
    if (slice.length === SLICE) await pause();
  }
  return hash.digest('hex');
}
