import type { Tensor } from '../../compute/tensors';
import { Decoder } from '../../models/neural/cells';
import { logMeanExp } from '../../models/neural/densities';
import { drawLatent, Encoder } from '../../models/neural/layers';
import type { Batch, EncodedTable } from '../../models/neural/layout';
import type { Network, Proposal } from '../../models/neural/network';
import type { Noise } from '../../models/neural/noise';
import type { Parameters } from '../../models/neural/parameters';

export interface Architecture {
  widths: readonly number[];
  latent: number;
  /** K, per row in training. */
  draws: number;
}

/** The ignorable model: log w = sum_j r_j log p(x_j | z) + log p(z) - log q(z). */
export class Imiwae implements Network {
  readonly encoder: Encoder;
  readonly decoder: Decoder;

  constructor(
    parameters: Parameters,
    { layout }: EncodedTable,
    private readonly architecture: Architecture,
  ) {
    const { widths, latent } = architecture;
    this.encoder = new Encoder(parameters, layout.width + layout.columnCount, widths, latent);
    this.decoder = new Decoder(parameters, layout, latent, widths);
  }

  objective(batch: Batch, noise: Noise): Tensor {
    return logMeanExp(this.propose(batch, this.architecture.draws, noise).logWeights);
  }

  propose(batch: Batch, draws: number, noise: Noise): Proposal & { logWeights: Tensor } {
    const { z, logRatio } = drawLatent(this.encoder.apply(batch.x, batch.observed), draws, noise);
    const cells = this.decoder.apply(z);
    return { cells, logWeights: cells.logObserved(batch).add(logRatio) };
  }
}
