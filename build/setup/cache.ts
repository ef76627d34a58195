import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cacheFolder } from '../../core/common/cache-folder';
import { messageOf } from '../../core/common/message-of';

const DAY = 24 * 60 * 60 * 1000;

/** Lends `work` an empty folder on the cache's own disk, where a rename is atomic. */
async function withScratchFolder(work: (scratch: string) => Promise<void>): Promise<void> {
  mkdirSync(cacheFolder(), { recursive: true });
  removeAbandonedFolders();
  const scratch = mkdtempSync(join(cacheFolder(), `partial-${process.pid}-`));
  try {
    await work(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function removeAbandonedFolders(): void {
  for (const name of readdirSync(cacheFolder())) {
    const owner = /^partial-(\d+)-/.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) rmSync(join(cacheFolder(), name), { recursive: true, force: true });
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * Fills a folder out of sight and then renames it to `target`, so that an entry is either whole or absent.
 * `keyFile` is one that a whole entry has. Of two set-ups at once, the first to finish wins.
 */
export async function createCacheEntry(
  target: string,
  keyFile: string,
  fill: (folder: string, scratch: string) => Promise<void>,
): Promise<void> {
  await withScratchFolder(async (scratch) => {
    const folder = join(scratch, 'entry');
    mkdirSync(folder);
    await fill(folder, scratch);
    const isWhole = (): boolean => existsSync(join(target, keyFile));
    try {
      if (existsSync(target) && !isWhole()) renameSync(target, join(scratch, 'damaged'));
      renameSync(folder, target);
    } catch (error) {
      if (!isWhole()) throw error;
    }
  });
}

const failuresFolder = (): string => join(cacheFolder(), 'failures');

/** For a day after `attempt` fails, fails at once with the same message, so that no start waits for it again. */
export async function rememberingFailure(name: string, attempt: () => Promise<void>): Promise<void> {
  const record = join(failuresFolder(), `${name}.txt`);
  if (existsSync(record) && Date.now() - statSync(record).mtimeMs < DAY) throw new Error(readFileSync(record, 'utf8'));
  try {
    await attempt();
  } catch (error) {
    mkdirSync(dirname(record), { recursive: true });
    writeFileSync(record, messageOf(error));
    throw error;
  }
}

export function forgetFailures(): void {
  rmSync(failuresFolder(), { recursive: true, force: true });
}
