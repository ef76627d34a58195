import { readFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Refusal } from '../common/refusal';
import { OPEN_A_TABLE } from './file-kind';
import { MOST_BYTES } from './limits';

export async function readBytes(path: string): Promise<Buffer> {
  try {
    const entry = await stat(path);
    if (entry.isDirectory()) throw new Refusal(`"${path}" is a folder. Choose a file inside it.`);
    if (!entry.isFile()) throw new Refusal(`"${path}" is not an ordinary file. ${OPEN_A_TABLE}`);
    if (entry.size > MOST_BYTES) {
      throw new Refusal(`"${path}" is larger than 2 GB, the most that Lacuna opens. Export fewer rows or columns.`);
    }
    // In one call, where readFile would make one for each half megabyte.
    return readFileSync(path);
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
