import { tf, type Tensor } from '../../compute/tensors';
import { cellKl } from '../../models/neural/cell-targets';
import { CellHead, type Cells, type CellScale } from '../../models/neural/cells';
import { logBernoulli, logNormal, normalKl, type Normal } from '../../models/neural/densities';
import { Dense, Hidden, joinLast, NormalHead, project } from '../../models/neural/layers';
import type { Batch, EncodedTable } from '../../models/neural/layout';
import type { Network, Proposal } from '../../models/neural/network';
import type { Noise } from '../../models/neural/noise';
import type { Parameter, Parameters } from '../../models/neural/parameters';

/** The pattern-set mixture autoencoder (Ghalebikesabi and others 2021, Table 1). The groups lie on a leading axis. */

export interface Architecture {
  /** `shared` is the paper's (b) and `selection` its (a). `ignorable` is (b) without a model of the mask. */
  variant: 'shared' | 'selection' | 'ignorable';
  groups: number;
  latent: number;
  units: number;
  scale: CellScale;
  /** pi of an observed cell. With `null`, o / (1 + o), o being its column's observed share. */
  pi: number | null;
  /** Whether candidates get importance weights, or just q(g). */
  isWeighted: boolean;
}

/** One hidden layer of [input, one-hot g]: the input's product is taken once, and each group adds its own bias. */
class GroupLayer {
  private readonly dense: Dense;
  private readonly biases: Parameter;

  constructor(parameters: Parameters, inputs: number, { groups, units }: Architecture) {
    this.dense = new Dense(parameters, inputs, units);
    this.biases = parameters.glorot([groups, units]);
  }

  apply(input: Tensor, copies: number, extra?: Tensor): Tensor {
    const sum = this.dense.apply(input).add(perGroup(this.biases.tensor, copies));
    return (extra ? sum.add(extra) : sum).elu();
  }
}

/** From [groups, width] to [copies * groups, 1, width]. */
function perGroup(values: Tensor, copies: number): Tensor {
  return repeated(values, copies).expandDims(1);
}

function repeated(values: Tensor, copies: number): Tensor {
  return copies === 1 ? values : values.tile([copies, ...values.shape.slice(1).map(() => 1)]);
}

export interface Decoded {
  /** P_obs and P_mis. */
  recorded: Cells;
  unrecorded: Cells;
  /** Of variant (b). */
  maskLogits?: Tensor;
}

export class PatternSetNetwork implements Network {
  private readonly groupHidden: Hidden;
  private readonly groupLogits: Dense;
  private readonly encoderHidden: GroupLayer;
  private readonly encoder: NormalHead;
  private readonly priorMean: Parameter;
  private readonly priorScale: Parameter;
  private readonly decoderHidden: GroupLayer;
  private readonly recorded: CellHead;
  private readonly unrecorded: CellHead;
  private readonly mask?: Dense;
  /** Of variant (a): q(x_mis | z, g, x, r), and logit_j = b_gj + w_gj x_j. */
  private readonly selection?: { row: Dense; hidden: GroupLayer; head: CellHead; b: Parameter; w: Parameter };
  private readonly observedShares: number[];

  constructor(
    parameters: Parameters,
    private readonly table: EncodedTable,
    readonly architecture: Architecture,
  ) {
    const { variant, groups, latent, units, scale } = architecture;
    const { layout, columns, rowCount } = table;
    const { width, columnCount } = layout;
    this.observedShares = columns.map(({ missingCount }) => 1 - missingCount / rowCount);
    const baseLogits = this.observedShares.map((share) => (share < 1 ? Math.log(share / (1 - share)) : 0));

    this.groupHidden = new Hidden(parameters, width + columnCount, [units]);
    this.groupLogits = new Dense(parameters, units, groups, 0.1);
    this.encoderHidden = new GroupLayer(parameters, width + columnCount, architecture);
    this.encoder = new NormalHead(parameters, units, latent);
    this.priorMean = parameters.add([groups, latent]);
    this.priorScale = parameters.add([groups, latent], Math.log(Math.E - 1));
    this.decoderHidden = new GroupLayer(parameters, latent, architecture);
    this.recorded = new CellHead(parameters, layout, units, scale);
    this.unrecorded = new CellHead(parameters, layout, units, scale);
    if (variant === 'shared') {
      this.mask = new Dense(parameters, units, columnCount);
      this.mask.bias.values.set(baseLogits);
    } else if (variant === 'selection') {
      this.selection = {
        row: new Dense(parameters, width + columnCount, units),
        hidden: new GroupLayer(parameters, latent, architecture),
        head: new CellHead(parameters, layout, units),
        b: parameters.add([groups, columnCount], (index) => baseLogits[index % columnCount]),
        w: parameters.add([groups, width]),
      };
    }
  }

  /** log q(g | x, r): [groups, rows], and q(z | g, x, r): [groups, rows, latent]. */
  recognise({ x, observed }: Batch): { logShares: Tensor; posterior: Normal } {
    const input = joinLast([x, observed]);
    const logits = this.groupLogits.apply(this.groupHidden.apply(input));
    return {
      logShares: logits.logSoftmax().transpose(),
      posterior: this.encoder.apply(this.encoderHidden.apply(input, 1)),
    };
  }

  /** p(z | g): [groups, 1, latent]. */
  prior(): Normal {
    return {
      mean: perGroup(this.priorMean.tensor, 1),
      scale: perGroup(this.priorScale.tensor.softplus().add(0.001), 1),
    };
  }

  /** `z` is [copies * groups, rows, latent]. */
  decode(z: Tensor, copies: number): Decoded {
    const hidden = this.decoderHidden.apply(z, copies);
    return {
      recorded: this.recorded.apply(hidden),
      unrecorded: this.unrecorded.apply(hidden),
      maskLogits: this.mask?.apply(hidden),
    };
  }

  /** sum_g q(g) (F_g - log q(g) - log k), with one z per group. */
  objective(batch: Batch, noise: Noise): Tensor {
    const { groups, pi } = this.architecture;
    const { logShares, posterior } = this.recognise(batch);
    const z = noise.normal(posterior.mean.shape).mul(posterior.scale).add(posterior.mean);
    const { recorded, unrecorded, maskLogits } = this.decode(z, 1);
    const filling = this.fill(batch, z, 1, noise);

    const c = this.observedShares.length / this.observedShares.reduce((total, share) => total + share);
    // 1 - pi_j, which is 0 for a missing cell.
    const supervision = batch.observed.mul(this.observedShares.map((share) => 1 - (pi ?? share / (1 + share))));
    let cells = recorded
      .logLikelihood(batch)
      .mul(batch.observed.mul(c))
      .add(unrecorded.logLikelihood(batch).mul(supervision));
    // In (b) the best q(x_mis) is P_mis itself, so the divergence vanishes.
    if (filling) cells = cells.add(cellKl(filling.q, unrecorded).mul(supervision.sub(1)));
    const logits = filling?.maskLogits ?? maskLogits;
    if (logits) cells = cells.add(this.logMask(batch, logits));

    const bound = cells.sum(-1).sub(normalKl(posterior, this.prior()).sum(-1));
    return logShares
      .exp()
      .mul(bound.sub(logShares).sub(Math.log(groups)))
      .sum(0);
  }

  /** Candidate number d k + g is draw d from group g. w = p(z | g) P_obs(x_obs | z, g) P(r | ...) / q(z | g). */
  propose(batch: Batch, draws: number, noise: Noise): Proposal & { logWeights: Tensor } {
    const { groups, latent, isWeighted } = this.architecture;
    const copies = Math.ceil(draws / groups);
    const { logShares, posterior } = this.recognise(batch);
    const byCopy = noise
      .normal([copies, ...posterior.mean.shape])
      .mul(posterior.scale)
      .add(posterior.mean);
    const z = byCopy.reshape([copies * groups, batch.size, latent]);
    const { recorded, unrecorded, maskLogits } = this.decode(z, copies);
    if (!isWeighted) return { cells: unrecorded, logWeights: repeated(logShares, copies) };

    const logRatio = logNormal(byCopy, this.prior()).sub(logNormal(byCopy, posterior)).sum(-1);
    const filling = this.fill(batch, z, copies, noise);
    let logWeights = logRatio.reshape([copies * groups, batch.size]).add(recorded.logObserved(batch));
    const logits = filling?.maskLogits ?? maskLogits;
    if (logits) logWeights = logWeights.add(this.logMask(batch, logits).sum(-1));
    if (!filling) return { cells: unrecorded, logWeights };

    const [drawn, missing] = [{ ...batch, x: filling.completed }, tf.sub(1, batch.observed)];
    const correction = unrecorded.logObserved(drawn, missing).sub(filling.q.logObserved(drawn, missing));
    return { cells: unrecorded, logWeights: logWeights.add(correction), drawn: filling.completed };
  }

  /** Variant (a): the row completed by a draw from q(x_mis), and the mask's logits on it. */
  private fill(
    batch: Batch,
    z: Tensor,
    copies: number,
    noise: Noise,
  ): { q: Cells; completed: Tensor; maskLogits: Tensor } | undefined {
    if (!this.selection) return undefined;
    const { row, hidden, head, b, w } = this.selection;
    const { layout } = this.table;
    const q = head.apply(hidden.apply(z, copies, row.apply(joinLast([batch.x, batch.observed]))));
    const completed = q
      .draw(noise)
      .mul(layout.widen(tf.sub(1, batch.observed)))
      .add(batch.x);
    const byEntry = completed.mul(perGroup(w.tensor, copies));
    const byColumn = layout.width === layout.columnCount ? byEntry : project(byEntry, layout.membership().transpose());
    return { q, completed, maskLogits: byColumn.add(perGroup(b.tensor, copies)) };
  }

  /** Bern(r_j; logit_j) of the incomplete columns, and 0 for the others. */
  private logMask({ observed }: Batch, logits: Tensor): Tensor {
    return logBernoulli(observed, logits).mul(this.observedShares.map((share) => Number(share < 1)));
  }
}
