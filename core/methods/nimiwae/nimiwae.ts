import { tf, type Tensor } from '../../compute/tensors';
import { Decoder } from '../../models/neural/cells';
import { logMeanExp } from '../../models/neural/densities';
import { Dense, drawLatent, Encoder, Hidden, joinLast, project, sliceLast } from '../../models/neural/layers';
import type { Batch, EncodedTable, Layout } from '../../models/neural/layout';
import type { Network, Proposal } from '../../models/neural/network';
import type { Noise } from '../../models/neural/noise';
import type { Parameter, Parameters } from '../../models/neural/parameters';
import { RecordingModel, type RecordingSettings } from '../../models/neural/recording-model';
import type { Architecture } from './imiwae';

/**
 * q2(x_mis | z, x_obs, r), for the normal columns, as a shift and a stretch of the decoder's distribution. It so starts
 * near its ideal, and the weights stay even. The part of the first layer that reads [x, r] runs once per row.
 */
class GapProposal {
  private readonly ofRow: Dense;
  private readonly ofLatent: Parameter;
  private readonly rest: Hidden;
  private readonly shift: Dense;
  private readonly stretch: Dense;

  constructor(parameters: Parameters, layout: Layout, { widths, latent }: Architecture) {
    const [first = 16, ...others] = widths;
    this.ofRow = new Dense(parameters, layout.width + layout.columnCount, first);
    this.ofLatent = parameters.glorot([latent, first]);
    this.rest = new Hidden(parameters, first, others);
    this.shift = new Dense(parameters, this.rest.outputs, layout.slices.normal.count, 0.1);
    this.stretch = new Dense(parameters, this.rest.outputs, layout.slices.normal.count, 0.1);
  }

  /** In the decoder's SDs. The stretch is a logarithm, within (-1, 1). */
  apply(z: Tensor, { x, observed }: Batch): { shift: Tensor; stretch: Tensor } {
    const first = project(z, this.ofLatent.tensor).add(this.ofRow.apply(joinLast([x, observed])));
    const hidden = this.rest.apply(first.elu());
    return { shift: this.shift.apply(hidden), stretch: this.stretch.apply(hidden).tanh() };
  }
}

/**
 * The non-ignorable model (Lim and others, eq. 9):
 *
 *   log w = sum_j log p(x_j | z) + log p(z) + sum_j Bern(r_j; logit_j(x)) - log q1(z) - sum_missing log q2(x_j)
 *
 * A missing discrete cell is proposed by the decoder, so that its p and q2 cancel.
 */
export class Nimiwae implements Network {
  readonly encoder: Encoder;
  readonly decoder: Decoder;
  readonly recording: RecordingModel;
  private readonly proposal?: GapProposal;
  private readonly layout: Layout;

  constructor(
    parameters: Parameters,
    table: EncodedTable,
    private readonly architecture: Architecture,
    recording: RecordingSettings,
  ) {
    const { widths, latent } = architecture;
    const layout = (this.layout = table.layout);
    this.encoder = new Encoder(parameters, layout.width + layout.columnCount, widths, latent);
    this.decoder = new Decoder(parameters, layout, latent, widths);
    if (layout.slices.normal.count > 0) this.proposal = new GapProposal(parameters, layout, architecture);
    this.recording = new RecordingModel(parameters, table, recording);
  }

  objective(batch: Batch, noise: Noise): Tensor {
    return logMeanExp(this.propose(batch, this.architecture.draws, noise).logWeights);
  }

  propose(batch: Batch, draws: number, noise: Noise): Proposal & { logWeights: Tensor } {
    const { z, logRatio } = drawLatent(this.encoder.apply(batch.x, batch.observed), draws, noise);
    const cells = this.decoder.apply(z);
    const missing = tf.sub(1, batch.observed);
    const { normal } = cells.parts;
    let logWeights = cells.logObserved(batch).add(logRatio);
    let numbers: Tensor | undefined;
    if (this.proposal && normal) {
      const { shift, stretch } = this.proposal.apply(z, batch);
      const epsilon = noise.normal(shift.shape);
      const standardised = epsilon.mul(stretch.exp()).add(shift);
      numbers = standardised.mul(normal.scale).add(normal.mean);
      // log p(x_j | z) - log q2(x_j), in which the decoder's scale cancels.
      const logRatios = epsilon.square().sub(standardised.square()).mul(0.5).add(stretch);
      logWeights = logWeights.add(logRatios.mul(sliceLast(missing, 0, this.layout.slices.normal.count)).sum(-1));
    }
    const drawn = cells.draw(noise, numbers).mul(this.layout.widen(missing)).add(batch.x);
    return { cells, drawn, logWeights: logWeights.add(this.recording.logProbability(drawn, batch.observed)) };
  }
}
