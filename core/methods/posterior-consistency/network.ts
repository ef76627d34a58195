import { tf, type Tensor } from '../../compute/tensors';
import { Decoder, type Cells } from '../../models/neural/cells';
import { logMeanExp, logStandardNormal, normalKl } from '../../models/neural/densities';
import type { Batch, EncodedTable } from '../../models/neural/layout';
import type { Network, Proposal } from '../../models/neural/network';
import type { Noise } from '../../models/neural/noise';
import type { Parameters } from '../../models/neural/parameters';
import { RecordingModel } from '../../models/neural/recording-model';
import { PartialEncoder, type EncoderSettings } from './encoders';
import { divergence, drawFrom, type Draws, type Posterior } from './posterior';

/** Sudak and Tschiatschek (2023), equation 4. Q is a row's observed cells, S those kept at this step, H those hidden. */

export interface Architecture extends EncoderSettings {
  lambda: number;
  /** P, the chance that an observed cell is hidden at a step. */
  hiding: number;
  /** The paper's comparator "AM", which trains on S alone. */
  keptOnly: boolean;
  /** Whether each ELBO is replaced by the importance-weighted bound. */
  isWeighted: boolean;
  /** Per row in training. */
  draws: number;
  /** Of an MNAR base: the columns whose own value decides whether it is recorded. `null` is every incomplete one. */
  ownValue?: readonly string[] | null;
}

const LARGEST_AM_HIDING = 0.7;

interface Pass extends Draws {
  q: Posterior;
  cells: Cells;
  /** Of every cell, whether known or not: [draws, rows, columnCount]. */
  logCells: Tensor;
  /** log p(known cells, and under MNAR the mask | z): [draws, rows]. */
  logData: Tensor;
  completed?: Tensor;
}

export class ConsistentNetwork implements Network {
  readonly encoder: PartialEncoder;
  readonly decoder: Decoder;
  readonly recording?: RecordingModel;

  constructor(
    parameters: Parameters,
    private readonly table: EncodedTable,
    readonly architecture: Architecture,
  ) {
    const { latent, units, ownValue } = architecture;
    this.encoder = new PartialEncoder(parameters, table.layout, architecture);
    this.decoder = new Decoder(parameters, table.layout, latent, [units]);
    if (ownValue !== undefined)
      this.recording = new RecordingModel(parameters, table, { columns: ownValue ?? undefined });
  }

  /** ELBO_Q - lambda * gap. */
  objective(batch: Batch, noise: Noise, lambda = this.architecture.lambda): Tensor {
    const { keptOnly, draws, latent } = this.architecture;
    if (lambda > 0 && !keptOnly) {
      const { elbo, gap } = this.terms(batch, noise);
      return elbo.sub(gap.mul(lambda));
    }
    const epsilon = noise.normal([draws, batch.size, latent]);
    if (!keptOnly) return this.bound(this.pass(batch, batch.observed, epsilon, noise));
    const kept = noise
      .uniform(batch.observed.shape)
      .sub(noise.uniform([batch.size, 1]).mul(LARGEST_AM_HIDING))
      .step();
    return this.bound(this.pass(batch, batch.observed.mul(kept), epsilon, noise));
  }

  /** Above lambda = 1 the objective rewards a worse ELBO_Q, so it cannot say when to stop. */
  validation(batch: Batch, noise: Noise): Tensor {
    return this.objective(batch, noise, Math.min(this.architecture.lambda, 1));
  }

  /** gap = KL(q_Q || q_S) - E_Q log p(x_H | z) - ELBO_S + ELBO_Q, from one pass over Q stacked on S. */
  terms(batch: Batch, noise: Noise): Record<'elbo' | 'keptElbo' | 'kl' | 'hiddenTerm' | 'gap', Tensor> {
    const { draws, latent, hiding } = this.architecture;
    const { size, x, observed, counts } = batch;
    const epsilon = noise.normal([draws, size, latent]);
    const hidden = observed.mul(noise.bernoulli(observed.shape, hiding));
    const twice = (values: Tensor, axis = 0): Tensor => tf.concat([values, values], axis);
    const stacked = {
      ...batch,
      x: twice(x),
      observed: twice(observed),
      counts: counts && { values: twice(counts.values), logFactorials: twice(counts.logFactorials) },
    };
    const both = this.pass(stacked, tf.concat([observed, observed.sub(hidden)]), twice(epsilon, 1), noise);

    const ofQ = (perDraw: Tensor): Tensor => perDraw.slice([0, 0], [draws, size]);
    const [full, kept] = [0, size].map((start) => {
      const { mean, scale, slopes } = both.q;
      return { mean: mean.slice(start, size), scale: scale.slice(start, size), slopes: slopes?.slice(start, size) };
    });
    const bound = this.bound(both);
    const [elbo, keptElbo] = [bound.slice(0, size), bound.slice(size, size)];
    const kl = divergence(full, kept, () => ({ z: ofQ(both.z), logDensity: ofQ(both.logDensity) }));
    const hiddenTerm = ofQ(both.logCells).mul(hidden).sum(-1).mean(0);
    return { elbo, keptElbo, kl, hiddenTerm, gap: kl.sub(hiddenTerm).sub(keptElbo).add(elbo) };
  }

  propose(batch: Batch, draws: number, noise: Noise): Proposal {
    const { latent, isWeighted } = this.architecture;
    const pass = this.pass(batch, batch.observed, noise.normal([draws, batch.size, latent]), noise);
    return { cells: pass.cells, logWeights: isWeighted ? logWeights(pass) : undefined, drawn: pass.completed };
  }

  private pass(batch: Batch, known: Tensor, epsilon: Tensor, noise: Noise): Pass {
    const q = this.encoder.apply(batch.x, known);
    const draws = drawFrom(q, epsilon);
    const cells = this.decoder.apply(draws.z);
    const logCells = cells.logLikelihood(batch);
    const pass = { ...draws, q, cells, logCells, logData: logCells.mul(known).sum(-1) };
    if (!this.recording) return pass;
    // The real mask and the real values, whatever is known, so that the model cannot learn the artificial hiding.
    const completed = cells
      .draw(noise)
      .mul(this.table.layout.widen(tf.sub(1, batch.observed)))
      .add(batch.x);
    return { ...pass, completed, logData: pass.logData.add(this.recording.logProbability(completed, batch.observed)) };
  }

  private bound(pass: Pass): Tensor {
    if (this.architecture.isWeighted) return logMeanExp(logWeights(pass));
    return pass.q.slopes ? logWeights(pass).mean(0) : pass.logData.mean(0).sub(normalKl(pass.q).sum(-1));
  }
}

/** Prior, proposal and likelihood, all at the same z. */
function logWeights({ z, logDensity, logData }: Pass): Tensor {
  return logData.add(logStandardNormal(z).sum(-1)).sub(logDensity);
}
