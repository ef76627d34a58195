import { tf, type Tensor } from '../../compute/tensors';
import type { Kind } from './codec';
import { logBernoulli, logNormal, type Normal } from './densities';
import { Dense, Hidden, joinLast, NormalHead, project, sliceLast } from './layers';
import type { Batch, Layout } from './layout';
import type { Noise } from './noise';
import type { Parameters } from './parameters';

/** Stops tied values, as at a detection limit, from driving the likelihood to infinity. */
export const SMALLEST_SCALE = 0.05;
/** Within it, exp() of a logit is a float32 with room to spare. */
const LARGEST_LOGIT = 30;

/** A kind is absent where the layout has no such column. */
export interface CellParts {
  normal?: Normal;
  logRates?: Tensor;
  binaryLogits?: Tensor;
  /** The classes of all categorical columns, side by side. */
  classLogits?: Tensor;
}

/** A distribution for every cell of some rows. Leading axes are free: [rows, ...] or [draws, rows, ...]. */
export class Cells {
  constructor(
    readonly layout: Layout,
    readonly parts: CellParts,
  ) {}

  /** log p of each cell: [..., columnCount]. Missing cells are not masked: multiply by `observed`. */
  logLikelihood({ x, counts }: Pick<Batch, 'x' | 'counts'>): Tensor {
    const { normal, logRates, binaryLogits, classLogits } = this.parts;
    const of = (kind: Kind): Tensor => sliceLast(x, this.layout.slices[kind].start, this.layout.slices[kind].width);
    const terms: Tensor[] = [];
    if (normal) terms.push(logNormal(of('normal'), normal));
    if (logRates) {
      if (!counts) throw new Error('Poisson columns need their counts');
      terms.push(logRates.mul(counts.values).sub(logRates.exp()).sub(counts.logFactorials));
    }
    if (binaryLogits) terms.push(logBernoulli(of('binary'), binaryLogits));
    if (classLogits) {
      terms.push(this.byColumn(classLogits.mul(of('categorical'))).sub(this.byColumn(classLogits.exp()).log()));
    }
    return joinLast(terms);
  }

  /** The sum of log p over the cells that `mask` marks, by default the observed ones: [...]. */
  logObserved(batch: Pick<Batch, 'x' | 'counts' | 'observed'>, mask = batch.observed): Tensor {
    return this.logLikelihood(batch).mul(mask).sum(-1);
  }

  /** Means and probabilities, on the scale of the network's input: [..., width]. */
  mean(): Tensor {
    const { normal, logRates, binaryLogits, classLogits } = this.parts;
    const parts = [
      normal?.mean,
      logRates && this.countInput(logRates),
      binaryLogits?.sigmoid(),
      classLogits && this.softmax(classLogits),
    ];
    return joinLast(parts.filter((part) => part !== undefined));
  }

  /**
   * One reparameterised draw, as network input: [..., width]. Discrete cells are Gumbel-softmax in training and exact in
   * imputation. A Poisson cell stays at its rate: see `drawsCounts`. `normal` replaces the draw of the normal columns.
   */
  draw(noise: Noise, normal?: Tensor): Tensor {
    const { normal: own, logRates, binaryLogits, classLogits } = this.parts;
    const parts: Tensor[] = [];
    if (own) parts.push(normal ?? noise.normal(own.mean.shape).mul(own.scale).add(own.mean));
    if (logRates) parts.push(this.countInput(logRates));
    if (binaryLogits) {
      const scores = binaryLogits.add(noise.logistic(binaryLogits.shape));
      parts.push(noise.isRelaxed ? scores.div(noise.temperature()).sigmoid() : scores.step());
    }
    if (classLogits)
      parts.push(noise.isRelaxed ? this.relaxedClasses(classLogits, noise) : this.exactClasses(classLogits, noise));
    return joinLast(parts);
  }

  private relaxedClasses(logits: Tensor, noise: Noise): Tensor {
    // On log-probabilities the largest score of a column is near zero, so exp() neither overflows nor leaves all zeros.
    const logProbabilities = logits.sub(this.byClass(this.byColumn(logits.exp()).log()));
    const scores = logProbabilities.add(noise.gumbel(logits.shape)).div(noise.temperature());
    return this.softmax(scores.clipByValue(-LARGEST_LOGIT, LARGEST_LOGIT));
  }

  /** The class within whose stretch of the cumulative probabilities a uniform number falls. */
  private exactClasses(logits: Tensor, noise: Noise): Tensor {
    const owners = this.owners();
    const square = (entry: (from: number, to: number) => number): Tensor =>
      tf.tensor(owners.map((owner, from) => owners.map((other, to) => (owner === other ? entry(from, to) : 0))));
    const below = project(
      this.softmax(logits),
      square((from, to) => Number(from < to)),
    );
    const uniform = this.byClass(noise.uniform([...logits.shape.slice(0, -1), this.layout.slices.categorical.count]));
    return project(
      uniform.sub(below).step(),
      square((from, to) => Number(from === to) - Number(from === to + 1)),
    );
  }

  private softmax(logits: Tensor): Tensor {
    const odds = logits.exp();
    return odds.div(this.byClass(this.byColumn(odds)));
  }

  private countInput(logRates: Tensor): Tensor {
    const codecs = this.layout.codecs.filter(({ kind }) => kind === 'poisson');
    return logRates
      .softplus()
      .sub(codecs.map(({ centre }) => centre))
      .div(codecs.map(({ spread }) => spread));
  }

  /** For each class, which of the categorical columns it belongs to. */
  private owners(): number[] {
    const codecs = this.layout.codecs.filter(({ kind }) => kind === 'categorical');
    return codecs.flatMap(({ width }, column) => new Array<number>(width).fill(column));
  }

  private byColumn(perClass: Tensor): Tensor {
    const { count } = this.layout.slices.categorical;
    return project(
      perClass,
      tf.tensor(this.owners().map((owner) => Array.from({ length: count }, (_, column) => Number(owner === column)))),
    );
  }

  private byClass(perColumn: Tensor): Tensor {
    const [owners, { count }] = [this.owners(), this.layout.slices.categorical];
    return project(
      perColumn,
      tf.tensor(Array.from({ length: count }, (_, column) => owners.map((owner) => Number(owner === column)))),
    );
  }
}

/** The standard deviation of normal cells, on z-scores: an output of the network, one learned number per column, or fixed. */
export type CellScale = 'network' | 'column' | number;

/** From a hidden layer to `Cells`. */
export class CellHead {
  private readonly normal?: (hidden: Tensor) => Normal;
  private readonly others: Partial<Record<Kind, Dense>> = {};

  constructor(
    parameters: Parameters,
    private readonly layout: Layout,
    inputs: number,
    scale: CellScale = 'network',
  ) {
    const { count } = layout.slices.normal;
    if (count > 0 && scale === 'network') {
      const head = new NormalHead(parameters, inputs, count, SMALLEST_SCALE);
      this.normal = (hidden) => head.apply(hidden);
    } else if (count > 0) {
      const mean = new Dense(parameters, inputs, count);
      const free = scale === 'column' ? parameters.add([count]) : undefined;
      this.normal = (hidden) => ({
        mean: mean.apply(hidden),
        scale: free ? free.tensor.softplus().add(SMALLEST_SCALE) : tf.fill([count], scale as number),
      });
    }
    for (const kind of ['poisson', 'binary', 'categorical'] as const) {
      const { width } = layout.slices[kind];
      if (width > 0) this.others[kind] = new Dense(parameters, inputs, width, kind === 'poisson' ? 0.1 : 1);
    }
    this.others.poisson?.bias.values.set(
      layout.codecs.filter(({ kind }) => kind === 'poisson').map(({ centre }) => Math.log(Math.expm1(centre))),
    );
  }

  apply(hidden: Tensor): Cells {
    const { poisson, binary, categorical } = this.others;
    return new Cells(this.layout, {
      normal: this.normal?.(hidden),
      logRates: poisson?.apply(hidden).clipByValue(-10, 12),
      binaryLogits: binary?.apply(hidden),
      classLogits: categorical?.apply(hidden).clipByValue(-LARGEST_LOGIT, LARGEST_LOGIT),
    });
  }
}

/** Hidden layers, then a distribution for every cell. */
export class Decoder {
  private readonly hidden: Hidden;
  private readonly head: CellHead;

  constructor(parameters: Parameters, layout: Layout, inputs: number, widths: readonly number[], scale?: CellScale) {
    this.hidden = new Hidden(parameters, inputs, widths);
    this.head = new CellHead(parameters, layout, this.hidden.outputs, scale);
  }

  apply(z: Tensor): Cells {
    return this.head.apply(this.hidden.apply(z));
  }
}
