import { tf, type Tensor } from '../../compute/tensors';
import { normalKl } from '../../models/neural/densities';
import { drawLatent, joinLast } from '../../models/neural/layers';
import type { EncodedTable } from '../../models/neural/layout';
import type { Proposal } from '../../models/neural/network';
import type { Noise } from '../../models/neural/noise';
import type { Parameters } from '../../models/neural/parameters';
import { Units } from '../../models/neural/units';
import { covariateDivergence, covariatePrior, repeated, waysToFill } from './covariates';
import { chunksOf, Model, type Architecture, type Encoded, type Tables } from './model';

/** The conditional autoencoder: rows are independent, z is standard normal, and the decoder reads z and x. */
export class IndependentModel extends Model {
  readonly unitCount: number;
  /** For each row whose missing categories are summed over: for each way, the entries of x that it sets to 1. */
  private readonly ways: (number[][] | undefined)[];
  /** Every row gets this many slots, so that all steps have one shape. */
  private readonly slots: number;

  constructor(parameters: Parameters, tables: Tables, architecture: Architecture) {
    super(parameters, tables, architecture, architecture.latent + tables.x.layout.width);
    const { layout, observed, rowCount, incomplete } = tables.x;
    const factors = incomplete.filter((column) => layout.codecs[column].kind === 'categorical');
    const byPattern = new Map<string, number[][] | undefined>();
    this.unitCount = rowCount;
    this.ways = Array.from({ length: rowCount }, (_, row) => {
      const missing = factors.filter((column) => observed[row * layout.columnCount + column] === 0);
      const pattern = missing.join();
      if (!byPattern.has(pattern)) {
        const ways = waysToFill(missing.map((column) => layout.codecs[column].width));
        byPattern.set(
          pattern,
          ways?.map((way) => way.map((index, place) => layout.offsets[missing[place]] + index)),
        );
      }
      return byPattern.get(pattern);
    });
    this.slots = [...byPattern.values()].reduce((most, ways) => Math.max(most, ways?.length ?? 1), 1);
  }

  /** E log p(y_obs | z, x) - KL(q(z) || N(0, I)) - sum KL(q(x_j) || p(x_j)). */
  objective(units: Units, noise: Noise): Tensor {
    const { y, x, latent, covariates } = this.encode(units);
    const z = noise.normal(latent.mean.shape).mul(latent.scale).add(latent.mean);
    const divergence = normalKl(latent).sum(-1);
    if (!covariates)
      return this.decoder
        .apply(joinLast([z, x.x]))
        .logObserved(y)
        .sub(divergence);

    const { q, gaps } = covariates;
    const { width, slices } = q.layout;
    const eachWay = (shape: number[], set: (values: Float32Array, slot: number, entries: number[]) => void): Tensor =>
      noise.feed([this.slots, units.size, ...shape], (values) =>
        units.indices().forEach((row, place) => {
          (this.ways[row] ?? [[]]).forEach((entries, way) => set(values, way * units.size + place, entries));
        }),
      );
    const isUsed = eachWay([], (values, slot) => (values[slot] = 1));
    const chosen = eachWay([width], (values, slot, entries) =>
      entries.forEach((at) => (values[slot * width + at] = 1)),
    );
    const isDrawn = noise.feed([units.size, width], (values) =>
      units.indices().forEach((row, place) => {
        values.fill(1, place * width, place * width + (this.ways[row] ? slices.normal.count : width));
      }),
    );
    const completed = q.draw(noise).mul(gaps).mul(isDrawn).add(x.x).add(chosen);
    // The means of numbers are no probabilities, but no way picks them.
    const chances = chosen.mul(q.mean().abs().add(1e-12).log()).sum(-1).exp().mul(isUsed);
    const fits = this.decoder.apply(joinLast([z.add(tf.zeros([this.slots, 1, 1])), completed])).logObserved(y);
    return fits.mul(chances).sum(0).sub(divergence).sub(covariateDivergence(q, gaps));
  }

  encodeAll(read: (rows: Int32Array, encoded: Encoded) => void): void {
    for (const rows of chunksOf(this.unitCount, 2048)) tf.tidy(() => read(rows, this.encode(new Units(rows))));
  }

  proposer(): ReturnType<Model['proposer']> {
    return (drawn) => ({
      propose: ({ units }, draws, noise) => this.propose(units, draws, noise, Array.isArray(drawn) ? undefined : drawn),
    });
  }

  /** Without `given` covariates each candidate draws its own, and is weighted by p(x) / q(x) too. */
  private propose(units: Units, draws: number, noise: Noise, given?: EncodedTable): Proposal {
    const { y, x, latent, covariates } = this.encode(units);
    const { z, logRatio } = drawLatent(latent, draws, noise);
    let completed = (given?.batch(units) ?? x).x.add(tf.zeros([draws, 1, 1]));
    let logWeights = logRatio;
    if (covariates && !given) {
      const { q, gaps } = covariates;
      completed = completed.add(repeated(q, draws).draw(noise).mul(gaps));
      // An encoder that does not read y stands in for the prior.
      if (this.architecture.readsMeasurements) {
        const ratios = covariatePrior(q.layout)
          .logLikelihood({ x: completed })
          .sub(q.logLikelihood({ x: completed }));
        logWeights = logWeights.add(ratios.mul(x.observed.neg().add(1)).sum(-1));
      }
    }
    const cells = this.decoder.apply(joinLast([z, completed]));
    return { cells, logWeights: logWeights.add(cells.logObserved(y)) };
  }
}
