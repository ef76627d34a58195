import type { Backend } from '../../compute/backend';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, dot } from '../../compute/vector';
import type { Sample } from './sample';
import { layoutOf, statisticsOf, weightedTotals, type Layout } from './totals';

/** The rows' statistics, ready for the backend. */
export interface Batch {
  sample: Sample;
  layout: Layout;
  backend: Backend;
  /** To be held on the backend. */
  blocks: Matrix[];
  grandTotals: Float64Array;
}

/** Large enough to pay for the native calls, small enough that the scores of all starts take a few megabytes. */
const MOST_BLOCK_ROWS = 4200;

export function prepareBatch(sample: Sample, backend: Backend): Batch {
  const { rowCount } = sample;
  const layout = layoutOf(sample);
  const count = Math.ceil(rowCount / MOST_BLOCK_ROWS);
  const edge = (block: number): number => Math.round((block * rowCount) / count);
  const blocks = Array.from({ length: count }, (_, block) =>
    statisticsOf(sample, layout, edge(block), edge(block + 1)),
  );
  const grandTotals = weightedTotals(sample, layout, new Float64Array(rowCount).fill(1));
  return { sample, layout, backend, blocks, grandTotals };
}

/**
 * The E-step of many mixtures with the same number of clusters; `weights[m][k]` scores cluster k of mixture m.
 * Scores are taken relative to the first cluster, whose totals are what the others leave, which saves its products.
 */
export function expectTotals(
  { layout, backend, blocks, grandTotals }: Batch,
  weights: readonly Float64Array[][],
): { totals: Float64Array[]; logLikelihood: number }[] {
  const count = weights.length;
  const relative = zeros((weights[0].length - 1) * count, layout.width);
  weights.forEach(([first, ...others], m) =>
    others.forEach((own, k) => {
      const row = rowOf(relative, k * count + m);
      row.set(own);
      addScaled(row, -1, first);
    }),
  );

  const summed = zeros(relative.rows, layout.width);
  const logNormalisers = new Float64Array(count);
  if (relative.rows > 0) {
    backend.holding([relative], () => {
      for (const block of blocks) {
        const part = backend.softmaxTotals(block, relative, count);
        addScaled(summed.data, 1, part.totals.data);
        addScaled(logNormalisers, 1, part.logNormalisers);
      }
    });
  }

  return weights.map(([first, ...others], m) => {
    const later = others.map((_, k) => rowOf(summed, k * count + m));
    const rest = grandTotals.slice();
    for (const totals of later) addScaled(rest, -1, totals);
    return { totals: [rest, ...later], logLikelihood: dot(first, grandTotals) + logNormalisers[m] };
  });
}
