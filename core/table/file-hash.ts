import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { MOST_BYTES } from './limits';

/** Below this, starting a thread costs more than it saves. */
const LARGE = 2 ** 24;

/** The thread streams the file for itself, so that it holds no copy. It is too small to need a bundle. */
const HASH_FILE = `
  const { parentPort, workerData } = require('node:worker_threads');
  const { openSync, readSync } = require('node:fs');
  const [file, block, hash] = [openSync(workerData), Buffer.alloc(2 ** 18), require('node:crypto').createHash('sha256')];
  for (let count; (count = readSync(file, block)) > 0; ) hash.update(block.subarray(0, count));
  parentPort.postMessage(hash.digest('hex'));`;

/** Starts on a file's SHA-256, on another thread if it is large. Call the result with the bytes, once done with them. */
export async function startHash(path: string): Promise<(bytes: Buffer) => Promise<string>> {
  const before = await stat(path).catch(() => undefined);
  const elsewhere =
    before?.isFile() && before.size >= LARGE && before.size <= MOST_BYTES ? hashOnThread(path) : undefined;
  return async (bytes) => {
    const hash = await elsewhere;
    const after = await stat(path).catch(() => undefined);
    // If the file was saved again meanwhile, the thread may have seen other bytes.
    return hash && after?.ctimeMs === before?.ctimeMs ? hash : createHash('sha256').update(bytes).digest('hex');
  };
}

async function hashOnThread(path: string): Promise<string | undefined> {
  const worker = new Worker(HASH_FILE, { eval: true, execArgv: [], workerData: path });
  const [hash] = await once(worker, 'message').catch(() => []);
  return hash;
}
