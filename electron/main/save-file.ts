import { randomUUID } from 'node:crypto';
import { rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../../core/common/message-of';
import { Refusal } from '../../core/common/refusal';

function causeOf(error: unknown): string {
  switch ((error as NodeJS.ErrnoException).code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return 'its folder does not exist';
    case 'ENOSPC':
    case 'EDQUOT':
      return 'the disk is full';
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

/** Writes beside the target and then renames, so that a failure leaves an earlier file of that name whole. */
export async function saveFile(path: string, contents: string | Uint8Array): Promise<void> {
  const draft = join(dirname(path), `.${randomUUID()}.partial`);
  try {
    await writeFile(draft, contents, { flag: 'wx', flush: true });
    await rename(draft, path);
  } catch (error) {
    await rm(draft).catch(() => undefined);
    throw new Refusal(`${basename(path)} could not be written: ${causeOf(error)}. Choose another place.`);
  }
}
