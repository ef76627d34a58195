import { tf, type Tensor } from '../../compute/tensors';
import { expectedCells } from '../../models/neural/cell-targets';
import { Cells, Decoder } from '../../models/neural/cells';
import { logBernoulli, normalKl, stopGradient, type Normal } from '../../models/neural/densities';
import { Dense, Encoder, Hidden, joinLast, project } from '../../models/neural/layers';
import type { Batch, EncodedTable } from '../../models/neural/layout';
import type { Network, Proposal } from '../../models/neural/network';
import type { Noise } from '../../models/neural/noise';
import type { Parameters } from '../../models/neural/parameters';
import { positionsOf } from './blocks';
import { PrivateEncoders } from './private-encoders';

/** The variational selective autoencoder (equations 4 and 8 of its paper), with hiding added. */

export interface Architecture {
  /** Those of several columns. */
  blocks: readonly (readonly string[])[];
  /** Per block. */
  latent: number;
  units: number;
  /** The chance that an observed block is hidden at a step. 0 is the published objective. */
  hiding: number;
  pseudoTargets: boolean;
  /** The most draws of z per row in imputation. They count equally, so many imputations need no more than one does. */
  candidates: number;
}

const DECODER_SCALE = 0.5;
const FIRST_PSEUDO_STEP = 300;
const VALIDATION = { hiding: 0.3, draws: 10 };

/** From z to the logit of each block being recorded. */
export class MaskDecoder {
  private readonly hidden: Hidden;
  readonly logits: Dense;

  constructor(parameters: Parameters, inputs: number, units: number, blocks: number) {
    this.hidden = new Hidden(parameters, inputs, [units]);
    this.logits = new Dense(parameters, units, blocks, 0.1);
  }

  apply(z: Tensor): Tensor {
    return this.logits.apply(this.hidden.apply(z));
  }
}

export class SelectiveNetwork implements Network {
  /** Every block, as positions in the layout. */
  readonly blocks: number[][];
  readonly latentWidth: number;
  readonly maskDecoder: MaskDecoder;
  readonly decoder: Decoder;
  /** Of the normal columns' imputations, in place of the fixed scale of training. Set by `calibrate`. */
  spreads?: number[];
  private readonly own: PrivateEncoders;
  private readonly collective: Encoder;

  constructor(
    parameters: Parameters,
    readonly table: EncodedTable,
    readonly architecture: Architecture,
  ) {
    const { layout } = table;
    const { latent, units } = architecture;
    this.blocks = positionsOf(
      layout.codecs.map(({ name }) => name),
      architecture.blocks,
    );
    this.latentWidth = latent * this.blocks.length;
    this.own = new PrivateEncoders(parameters, layout, this.blocks, latent);
    this.collective = new Encoder(parameters, layout.width + layout.columnCount, [units], this.latentWidth);
    this.maskDecoder = new MaskDecoder(parameters, this.latentWidth, units, this.blocks.length);
    this.decoder = new Decoder(parameters, layout, this.latentWidth + this.blocks.length, [units], DECODER_SCALE);
  }

  /** From one value per block to one per column. */
  byColumn(perBlock: Tensor): Tensor {
    return this.blocks.length === this.table.layout.columnCount ? perBlock : project(perBlock, this.membership());
  }

  /** r: 1 for a block whose every cell is known. Only hide-and-recover leaves a block known in part. */
  blockMask(known: Tensor): Tensor {
    if (this.blocks.length === this.table.layout.columnCount) return known;
    return tf
      .matMul(known, this.membership(), false, true)
      .sub(this.blocks.map(({ length }) => length - 1))
      .relu();
  }

  /** The selective proposal: a known block's private encoder, and for any other its slice of the collective one. */
  encode(x: Tensor, known: Tensor): { q: Normal; r: Tensor } {
    const r = this.blockMask(known);
    const seen = x.mul(this.table.layout.widen(known));
    const [own, collective] = [this.own.apply(seen), this.collective.apply(seen, known)];
    const isOwn = r.expandDims(-1).tile([1, 1, this.architecture.latent]).reshape([-1, this.latentWidth]);
    const isCollective = tf.sub(1, isOwn);
    const blend = (key: keyof Normal): Tensor => own[key].mul(isOwn).add(collective[key].mul(isCollective));
    return { q: { mean: blend('mean'), scale: blend('scale') }, r };
  }

  objective(batch: Batch, noise: Noise): Tensor {
    const { hiding, pseudoTargets } = this.architecture;
    const { q, r } = this.encode(batch.x, hiding > 0 ? this.thinned(batch, hiding, noise) : batch.observed);
    const draw = (): Tensor => noise.normal(q.mean.shape).mul(q.scale).add(q.mean);
    const z = draw();
    const cells = this.decoder.apply(joinLast([z, r]));
    // Hidden cells are scored too: that alone shows the imputation path a true value.
    const bound = cells
      .logObserved(batch)
      .add(logBernoulli(r, this.maskDecoder.apply(z)).sum(-1))
      .sub(normalKl(q).sum(-1));
    if (!pseudoTargets) return bound;

    const targets = expectedCells(this.decoder.apply(joinLast([draw(), r])), stopGradient);
    const pseudo = cells.logObserved({ ...targets, observed: tf.sub(1, batch.observed) });
    return bound.add(pseudo.mul(noise.scheduled((step) => Number(step >= FIRST_PSEUDO_STEP))));
  }

  /** Minus the squared error, per row, of hidden cells. The published objective improves while this does not. */
  validation(batch: Batch, noise: Noise): Tensor {
    const known = this.thinned(batch, VALIDATION.hiding, noise);
    const guess = this.cellsGiven(batch.x, known, VALIDATION.draws, noise).mean().mean(0);
    return guess
      .sub(batch.x)
      .square()
      .mul(this.table.layout.widen(known.sub(batch.observed)))
      .sum(-1);
  }

  propose(batch: Batch, draws: number, noise: Noise): Proposal {
    const cells = this.cellsGiven(batch.x, batch.observed, Math.min(draws, this.architecture.candidates), noise);
    const { normal } = cells.parts;
    if (!normal || !this.spreads) return { cells };
    return {
      cells: new Cells(cells.layout, { ...cells.parts, normal: { ...normal, scale: tf.tensor(this.spreads) } }),
    };
  }

  /** [draws, rows, ...]. */
  cellsGiven(x: Tensor, known: Tensor, draws: number, noise: Noise): Cells {
    const { q, r } = this.encode(x, known);
    const z = noise
      .normal([draws, ...q.mean.shape])
      .mul(q.scale)
      .add(q.mean);
    return this.decoder.apply(joinLast([z, r.expandDims(0).tile([draws, 1, 1])]));
  }

  private thinned({ observed, size }: Batch, hiding: number, noise: Noise): Tensor {
    return observed.mul(this.byColumn(noise.bernoulli([size, this.blocks.length], 1 - hiding)));
  }

  /** [blocks, columnCount]. */
  private membership(): Tensor {
    return tf.tensor(
      this.blocks.map((block) => this.table.layout.codecs.map((_, column) => Number(block.includes(column)))),
    );
  }
}
