import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf } from './message-of';
import { Refusal } from './refusal';

export function causeOf(error: unknown): string {
  // An error from another process has lost its code, but its message starts with it.
  switch ((error as NodeJS.ErrnoException).code ?? messageOf(error).split(':')[0]) {
    case 'ENOENT':
    case 'ENOTDIR':
      return 'its folder does not exist';
    case 'ENOSPC':
    case 'EDQUOT':
      return 'the disk is full';
    case 'EFBIG':
      return 'the disk has no room for a file of this size';
    case 'EACCES':
    case 'EROFS':
      return 'the folder is read-only';
    case 'EPERM':
    case 'EBUSY':
      return 'it is protected, or open in another program';
    default:
      return messageOf(error);
  }
}

export function saveFile(path: string, contents: string | Uint8Array): Promise<void> {
  return saveThrough(path, (draft) => writeFile(draft, contents, { flag: 'wx', flush: true }));
}

/** Writes beside the target and then renames, so that a failure leaves an earlier file of that name whole. */
export async function saveThrough(path: string, write: (draft: string) => Promise<void>): Promise<void> {
  const draft = join(dirname(path), `.${randomUUID()}.partial`);
  try {
    await write(draft);
    await rename(draft, path);
  } catch (error) {
    await rm(draft).catch(() => undefined);
    if (error instanceof Refusal || (error as Error).name === 'Cancelled') throw error;
    throw new Refusal(`${basename(path)} could not be written: ${causeOf(error)}. Choose another place.`);
  }
}

/** Also through a link, or by another spelling on a disk that ignores case. */
export function isSameFile(first: string, second: string): boolean {
  try {
    const [one, other] = [first, second].map((path) => statSync(path, { bigint: true }));
    return one.dev === other.dev && one.ino === other.ino;
  } catch {
    return false;
  }
}
