import { open, stat } from 'node:fs/promises';
import { Refusal } from '../common/refusal';
import { OPEN_A_TABLE } from './file-kind';
import { MOST_BYTES } from './limits';

const BLOCK = 2 ** 23;

/** A whole file. `onBlock` gets each part in turn, while the system is reading the next. */
export async function readBytes(path: string, onBlock?: (block: Buffer, share: number) => void): Promise<Buffer> {
  try {
    const entry = await stat(path);
    if (entry.isDirectory()) throw new Refusal(`"${path}" is a folder. Choose a file inside it.`);
    if (!entry.isFile()) throw new Refusal(`"${path}" is not an ordinary file. ${OPEN_A_TABLE}`);
    if (entry.size > MOST_BYTES) {
      throw new Refusal(`"${path}" is larger than 2 GB, the most that Lacuna opens. Export fewer rows or columns.`);
    }
    return await readBlocks(path, entry.size, onBlock);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    if (code === 'ENOENT' || code === 'ENOTDIR') {
      throw new Refusal(`There is no file at "${path}". Check its name, and that it has not been moved.`);
    }
    throw new Refusal(
      `"${path}" could not be read (${code}). Check that you may open it, and close it in any other program.`,
    );
  }
}

async function readBlocks(
  path: string,
  size: number,
  onBlock?: (block: Buffer, share: number) => void,
): Promise<Buffer> {
  const bytes = Buffer.allocUnsafeSlow(size);
  const file = await open(path);
  try {
    const readFrom = async (start: number): Promise<number> =>
      (await file.read(bytes, start, Math.min(BLOCK, size - start), start)).bytesRead;
    let done = 0;
    for (let count = await readFrom(0); count > 0;) {
      const block = bytes.subarray(done, (done += count));
      [count] = await Promise.all([readFrom(done), (async () => onBlock?.(block, done / size))()]);
    }
    if (done !== size || (await file.stat()).size !== size) {
      throw new Refusal(`"${path}" changed while it was being read. Wait until it has been saved, and try again.`);
    }
    return bytes;
  } finally {
    await file.close();
  }
}
