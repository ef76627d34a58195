import { designCopies, type MemoryNeed, type Size } from '../memory';
import type { Options } from './options';
import { MOST_CELLS, USUAL_CELLS } from './route';

/** Which route is taken depends on how the gaps go together, so this allows for the costlier: all subsets, or draws. */
export function richardsonMemory(size: Size, { order, draws, imputer, intervals }: Options): MemoryNeed {
  const { rows, terms, incompleteColumns: units } = size;
  const depth = order ?? 2;
  let subsets = 0;
  for (let hidden = 0, sets = 1; hidden <= depth; sets = (sets * (units - hidden)) / ++hidden) subsets += sets;
  const drawn = Math.min(2 ** units, 1 + depth * draws);
  const stored = Math.max(
    Math.min(subsets * rows * terms, imputer === 'auto' ? USUAL_CELLS : MOST_CELLS),
    Math.min(drawn * rows * terms, 2 * USUAL_CELLS),
  );
  const fit = designCopies(size, 11) + 1.5 * stored;
  return { once: fit, perThread: intervals === 'bootstrap' ? fit : 0 };
}
