import { Refusal } from '../common/refusal';
import { countOf, formatSignificant, listOf } from '../common/words';
import { memoryBudget, type MemoryBudget } from '../compute/memory';
import { MOST_THREADS } from '../compute/threads';
import { generalMemory, sizeOf, type Size } from '../methods/memory';
import type { AnyInputs, Method } from '../methods/method';

/** In bytes: working space that does not grow with the data, and a further thread's own heap and code. */
const BASE = 100e6;
const THREAD = 40e6;
/** In the app, the columns and the imputations pass through two other processes, and are copied in each. */
const COPIES_IN_TRANSIT = 4;

/** The peak of the process that runs the method, in bytes. */
export function estimateMemory(method: Method, size: Size, options: AnyInputs['options'], threads: number): number {
  const { once, perThread } = method.memory?.(size, options) ?? generalMemory(size);
  return BASE + 8 * (once + threads * perThread) + (perThread > 0 ? (threads - 1) * THREAD : 0);
}

/** The most threads that there is memory for; fewer give the same result. Refuses a run that does not fit on one. */
export function affordableThreads(method: Method, inputs: AnyInputs, budget: MemoryBudget = memoryBudget()): number {
  const size = sizeOf(method, inputs);
  const sent = size.rows * Object.values(inputs.columns).flat().length + size.gaps * size.imputations;
  const elsewhere = budget.perProcess < Infinity ? 8 * COPIES_IN_TRANSIT * sent : 0;
  const need = (threads: number, at = size): number => estimateMemory(method, at, inputs.options, threads);
  for (let threads = MOST_THREADS; threads > 0; threads--) {
    if (need(threads) <= Math.min(budget.perProcess, budget.free - elsewhere)) return threads;
  }

  const imputationsMatter = need(1, { ...size, imputations: 0 }) < 0.9 * need(1);
  const reductions = [...(imputationsMatter ? ['imputations (option "m")'] : []), 'rows', 'columns', 'levels'];
  const [needed, room, alternative] =
    need(1) + elsewhere <= budget.free
      ? [
          need(1),
          `the window can give one analysis ${formatBytes(budget.perProcess)}`,
          'run it with the lacuna command',
        ]
      : budget.isSet
        ? [need(1) + elsewhere, `LACUNA_MEMORY_MB allows ${formatBytes(budget.free)}`, 'raise that setting']
        : [need(1) + elsewhere, `${formatBytes(budget.free)} is free`, 'close other programs'];
  throw new Refusal(
    `${method.title} needs about ${formatBytes(needed)} of memory for ${countOf(size.rows, 'row')} and ` +
      `${countOf(size.terms - 1, 'term')}, but ${room}. Use fewer ${listOf(reductions, 'or')}, or ${alternative}.`,
  );
}

function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.round(bytes / 1e6)} MB` : `${formatSignificant(bytes / 1e9, 2)} GB`;
}
