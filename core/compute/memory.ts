import { readFileSync } from 'node:fs';
import { freemem, totalmem } from 'node:os';
import { Refusal } from '../common/refusal';

/** In bytes. */
export interface MemoryBudget {
  /** For all of Lacuna's processes together, beyond what they hold now. */
  free: number;
  /** For the process that runs the analysis. */
  perProcess: number;
  /** By LACUNA_MEMORY_MB. */
  isSet: boolean;
}

/** Electron's V8 compresses pointers, which caps a process at 4 GB. */
const ELECTRON_PROCESS_BYTES = 4e9;
/** macOS fills its memory with caches and reports little as free, so there this share of it all counts. */
const MACOS_SHARE = 0.75;

export function memoryBudget(): MemoryBudget {
  const perProcess = process.versions.electron ? ELECTRON_PROCESS_BYTES : Infinity;
  const setting = process.env.LACUNA_MEMORY_MB;
  if (setting) {
    if (Number(setting) > 0) return { free: 1e6 * Number(setting), perProcess, isSet: true };
    throw new Refusal(`LACUNA_MEMORY_MB must be a number of megabytes, such as 8000; got "${setting}".`);
  }
  const free = process.platform === 'darwin' ? MACOS_SHARE * totalmem() : freemem();
  return { free: Math.min(free, roomInContainer()), perProcess, isSet: false };
}

/** A container's own figure for its use counts cached files, which give way; so only its processes' memory is taken off. */
function roomInContainer(): number {
  const limit = process.constrainedMemory();
  if (!(limit > 0 && limit < totalmem())) return Infinity;
  const held =
    statistic('/sys/fs/cgroup/memory.stat', 'anon') ?? statistic('/sys/fs/cgroup/memory/memory.stat', 'total_rss');
  // Outside a container those files describe the whole computer.
  return Math.max(0, limit - (held !== undefined && held < limit ? held : process.memoryUsage.rss()));
}

function statistic(path: string, name: string): number | undefined {
  try {
    const found = new RegExp(`^${name} (\\d+)$`, 'm').exec(readFileSync(path, 'utf8'));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}
