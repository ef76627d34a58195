import { tf, type Tensor } from '../../compute/tensors';
import { observedMoments } from '../../compute/vector';
import { CellHead, Cells } from '../../models/neural/cells';
import { fitCodec, type Codec } from '../../models/neural/codec';
import { normalKl } from '../../models/neural/densities';
import { Hidden, joinLast, sliceLast } from '../../models/neural/layers';
import { Layout, type Batch } from '../../models/neural/layout';
import type { Parameters } from '../../models/neural/parameters';
import type { Column } from '../../table/column';

/** Numbers as z-scores, then every factor one-hot, as a kernel needs them. Time is never put on a log scale. */
export function covariateLayout(columns: readonly Column[], time?: Column): Layout {
  const codecs = columns
    .flatMap((column) => fitCodec(column, { noPoisson: true }) ?? [])
    .map((codec): Codec => (codec.kind === 'binary' ? { ...codec, kind: 'categorical', width: 2 } : codec));
  if (time) {
    const { mean: centre, standardDeviation: spread } = observedMoments(time.values);
    codecs.push({ ...fitCodec({ ...time, type: 'continuous' })!, transform: 'none', unit: 1, centre, spread });
  }
  return new Layout(codecs);
}

/** The mean of p(x), entry by entry: 0 for a z-score, and the observed share of each class. */
export function priorMeans({ codecs }: Layout): number[] {
  return codecs.flatMap(({ classes }) => {
    const counts = classes.map((levels) => levels.reduce((total, { count }) => total + count, 0));
    const all = counts.reduce((total, count) => total + count, 0);
    return classes.length === 0 ? [0] : counts.map((count) => count / all);
  });
}

const MOST_WAYS = 16;

/**
 * Every way to fill some missing categories, each as the position of its class in each. Undefined beyond 16 ways, where
 * a Gumbel-softmax draw stands in for the sum.
 */
export function waysToFill(classCounts: readonly number[]): number[][] | undefined {
  if (classCounts.reduce((ways, count) => ways * count, 1) > MOST_WAYS) return undefined;
  return classCounts.reduce<number[][]>(
    (ways, count) => ways.flatMap((way) => Array.from({ length: count }, (_, index) => [...way, index])),
    [[]],
  );
}

/** Makes the baseline covariates one unknown per patient. */
export interface Pooling {
  /** 1 for each entry of a baseline covariate: [width]. */
  baseline: Tensor;
  /** Gives each row the mean of its patient's rows. */
  average(perRow: Tensor): Tensor;
}

/** q(x_mis | x_obs, y_obs), or without the measurements q(x_mis | x_obs), beside the fixed prior p(x). */
export class CovariateEncoder {
  private readonly hidden: Hidden;
  private readonly head: CellHead;

  constructor(
    parameters: Parameters,
    private readonly layout: Layout,
    private readonly measurements: Layout | undefined,
    units: number,
  ) {
    const inputs = [layout, measurements].reduce(
      (total, part) => total + (part ? part.width + part.columnCount : 0),
      0,
    );
    this.hidden = new Hidden(parameters, inputs, [units]);
    this.head = new CellHead(parameters, layout, units);
  }

  apply(x: Batch, y: Batch, pooling?: Pooling): Cells {
    const hidden = this.hidden.apply(joinLast([x.x, x.observed, ...(this.measurements ? [y.x, y.observed] : [])]));
    const own = this.head.apply(hidden);
    if (!pooling) return own;
    const { normal, classLogits } = own.parts;
    const pooled = this.head.apply(pooling.average(hidden)).parts;
    const { slices } = this.layout;
    const mix = (perRow: Tensor, perPatient: Tensor, { start, width }: typeof slices.normal): Tensor =>
      perRow.add(perPatient.sub(perRow).mul(sliceLast(pooling.baseline, start, width)));
    return new Cells(this.layout, {
      normal: normal && {
        mean: mix(normal.mean, pooled.normal!.mean, slices.normal),
        scale: mix(normal.scale, pooled.normal!.scale, slices.normal),
      },
      classLogits: classLogits && mix(classLogits, pooled.classLogits!, slices.categorical),
    });
  }
}

/** p(x), as `Cells` for one row. */
export function covariatePrior(layout: Layout): Cells {
  const { normal, categorical } = layout.slices;
  const logShares = priorMeans(layout).slice(categorical.start).map(Math.log);
  return new Cells(layout, {
    normal: normal.count > 0 ? { mean: tf.zeros([normal.count]), scale: tf.ones([normal.count]) } : undefined,
    classLogits: categorical.count > 0 ? tf.tensor([logShares]) : undefined,
  });
}

/** For each row, the sum of KL(q(x_j) || p(x_j)) over the entries that `gaps` marks (eq. 9). */
export function covariateDivergence(q: Cells, gaps: Tensor): Tensor {
  const { start, width } = q.layout.slices.categorical;
  const parts = q.parts.normal ? [normalKl(q.parts.normal)] : [];
  if (width > 0) {
    const shares = sliceLast(q.mean(), start, width);
    parts.push(shares.mul(shares.add(1e-12).log().sub(priorMeans(q.layout).slice(start).map(Math.log))));
  }
  return joinLast(parts).mul(gaps).sum(-1);
}

/** The same distribution along a first axis of `count` draws. */
export function repeated({ layout, parts: { normal, classLogits } }: Cells, count: number): Cells {
  const repeat = (perRow: Tensor): Tensor => perRow.add(tf.zeros([count, 1, 1]));
  return new Cells(layout, {
    normal: normal && { mean: repeat(normal.mean), scale: repeat(normal.scale) },
    classLogits: classLogits && repeat(classLogits),
  });
}
