import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createThreads } from '../../core/compute/threads';

const PEERS = join(process.cwd(), 'test/bench/peers');

export const startThreads = () => createThreads(pathToFileURL(join(process.cwd(), 'dist/worker.js')));

/** Median wall seconds of `repeats` calls, after one that warms the process. */
export async function timeWarm(work, repeats = 3) {
  await work();
  const seconds = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = performance.now();
    await work();
    seconds.push((performance.now() - start) / 1000);
  }
  return seconds.sort((a, b) => a - b)[repeats >> 1];
}

/** The most memory that this process has held, in GB. Each benchmark has a process of its own. */
export const peakGigabytes = () => (process.resourceUsage().maxRSS * 1024) / 1e9;

/** Calls `use` with the path of a temporary CSV copy of the data set. */
export async function withCsv({ columns, rowCount }, use) {
  const cell = ({ values, levels }, row) => (Number.isNaN(values[row]) ? 'NA' : (levels[values[row]] ?? values[row]));
  const lines = Array.from({ length: rowCount }, (_, row) => columns.map((column) => cell(column, row)).join());
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-bench-'));
  try {
    writeFileSync(join(folder, 'table.csv'), `${columns.map(({ name }) => name).join()}\n${lines.join('\n')}\n`);
    return await use(join(folder, 'table.csv'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Runs a Python or R script of `peers/`, which times its own work once warm and prints JSON as its last line.
 * Returns undefined when the interpreter or a package is absent.
 */
export function runPeer(script, ...scriptArguments) {
  // Where these are set, they hold OpenBLAS to a slow kernel.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  // A virtual environment on the path hides the system's packages, such as Debian's PyTorch.
  for (const command of script.endsWith('.R') ? ['Rscript'] : ['python3', '/usr/bin/python3']) {
    const { error, status, stdout, stderr } = spawnSync(
      command,
      [join(PEERS, script), ...scriptArguments.map(String)],
      {
        env,
        encoding: 'utf8',
      },
    );
    if (error || /ModuleNotFoundError|there is no package called/.test(stderr)) continue;
    if (status !== 0) throw new Error(`${script} failed:\n${stderr}`);
    return JSON.parse(stdout.trim().split('\n').at(-1));
  }
  return undefined;
}

const figure = (value) => Number(value.toPrecision(3));

/** Prints one comparison. `peerSeconds` is undefined when the peer is absent. */
export function printRatio({ work, seconds, peer, peerSeconds, target }) {
  const ratio =
    peerSeconds === undefined
      ? 'skipped, not installed'
      : `${figure(peerSeconds)} s, ratio ${figure(peerSeconds / seconds)}`;
  console.info(`${work}: ${figure(seconds)} s | ${peer}: ${ratio}${target ? ` (target ${target})` : ''}`);
}

export function printMemory(work, target) {
  console.info(`${work}: peak memory ${figure(peakGigabytes())} GB (target under ${target})`);
}
