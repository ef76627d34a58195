import { tf, type Tensor } from '../../compute/tensors';
import type { Cells } from './cells';
import { normalKl } from './densities';
import { joinLast, sliceLast } from './layers';
import type { Batch } from './layout';

/** The means of `cells` as data to be scored. A discrete log-likelihood is linear in them, up to lgamma(count + 1). */
export function expectedCells(cells: Cells, treat = (values: Tensor): Tensor => values): Pick<Batch, 'x' | 'counts'> {
  const { logRates } = cells.parts;
  return {
    x: treat(cells.mean()),
    counts: logRates && { values: treat(logRates.exp()), logFactorials: tf.scalar(0) },
  };
}

/** KL(q || p) of each cell: [..., columnCount]. */
export function cellKl(q: Cells, p: Cells): Tensor {
  const { columnCount, slices } = q.layout;
  const { count } = slices.normal;
  const parts = q.parts.normal ? [normalKl(q.parts.normal, p.parts.normal)] : [];
  if (count < columnCount) {
    const expected = expectedCells(q);
    parts.push(sliceLast(q.logLikelihood(expected).sub(p.logLikelihood(expected)), count, columnCount - count));
  }
  return joinLast(parts);
}
