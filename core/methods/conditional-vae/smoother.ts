import { ignoreProgress } from '../../common/progress';
import { zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import type { Tensor } from '../../compute/tensors';
import { range } from '../../compute/vector';
import { logMeanExp } from '../../models/neural/densities';
import type { EncodedTable } from '../../models/neural/layout';
import type { Network, Proposal } from '../../models/neural/network';
import type { Noise } from '../../models/neural/noise';
import { overRows } from '../../models/neural/row-pass';
import type { Units } from '../../models/neural/units';
import { blockPrior, drawCourse, givenOtherRows, mixPriors, type BlockPrior, type Readings } from './latent-prior';
import type { ProcessModel } from './process-model';

const ROUNDS = 5;
const DRAWS = 100;
const ROWS_AT_ONCE = 100;
const DAMPING = 0.6;
/** The precision of a reading that says nothing. */
const VAGUE = 1e-4;
/** A proposal is this much wider than the posterior is thought to be. */
const WIDENING = 1.2;

/**
 * The encoder sees one row, so it cannot fill a visit from the patient's other visits. The paper's prediction conditions
 * on those as if their latent values were known. Here each row counts by how much was measured in it: its likelihood is
 * replaced by a normal reading, found by expectation propagation (Minka 2001) with moments from importance sampling.
 * A row's candidates are then weighted by its own exact likelihood and by what the other rows say.
 */
export class Smoother {
  private readonly latent: number;
  private readonly dimensions: ProcessModel['dimensions'];
  /** All four are [rows, latent]. The readings, as precision and precision times value. */
  private readonly precisions: Float32Array;
  private readonly shifts: Float32Array;
  /** What the covariates and the other rows say of each row's latent vector. */
  private readonly means: Float32Array;
  private readonly variances: Float32Array;
  private isRefined = false;

  constructor(
    private readonly model: ProcessModel,
    private readonly random: Random,
  ) {
    const latent = (this.latent = model.architecture.latent);
    const perRow = (): Float32Array => new Float32Array(model.tables.y.rowCount * latent);
    [this.precisions, this.shifts, this.means, this.variances] = [perRow().fill(VAGUE), perRow(), perRow(), perRow()];
    this.dimensions = model.dimensions;
    model.encodeAll((rows, encoded) => {
      const [means, scales] = [encoded.latent.mean.dataSync(), encoded.latent.scale.dataSync()];
      for (let from = 0; from < means.length; from++) {
        const row = rows[Math.floor(from / latent)];
        if (!model.isMeasured[row]) continue;
        // The encoder's precision includes the prior's, so the start is weaker.
        const at = row * latent + (from % latent);
        this.precisions[at] = 0.25 / scales[from] ** 2;
        this.shifts[at] = this.precisions[at] * means[from];
      }
    });
  }

  /** Each row on its own, averaged over these draws of the missing covariates. */
  marginal(drawn: EncodedTable[]): Pick<Network, 'propose'> {
    const priors = this.model.blocks.map((rows) => this.priorsOf(rows, drawn));
    for (let round = 0; round <= ROUNDS; round++) {
      if (round > 0) this.refine();
      this.setEach((rows, block, dimension) =>
        givenOtherRows(priors[block][dimension], this.readings(rows, dimension)),
      );
    }
    this.isRefined = true;
    return this.proposer();
  }

  /** Draws each patient's course once, so that the visits of one imputation agree. It outdates earlier proposers. */
  joint(drawn: EncodedTable): Pick<Network, 'propose'> {
    if (!this.isRefined) this.marginal([drawn]);
    this.setEach((rows, _, dimension) => {
      const { process, values } = this.dimensions[dimension];
      const prior = blockPrior(process, values, pointsOf(drawn, rows));
      if (rows.length === 1) return { values: prior.mean, variances: prior.covariance.data };
      const course = drawCourse(prior, process.noise, this.readings(rows, dimension), this.random);
      return { values: course, variances: course.map(() => process.noise) };
    });
    return this.proposer();
  }

  private proposer(): Pick<Network, 'propose'> {
    return { propose: ({ units }, draws, noise) => this.propose(units, draws, noise) };
  }

  private priorsOf(rows: Int32Array, drawn: EncodedTable[]): BlockPrior[] {
    const { observed, layout } = this.model.tables.x;
    const isComplete = rows.every(
      (row) => !observed.subarray(row * layout.columnCount, (row + 1) * layout.columnCount).includes(0),
    );
    const points = (isComplete ? drawn.slice(0, 1) : drawn).map((table) => pointsOf(table, rows));
    return this.dimensions.map(({ process, values }) =>
      mixPriors(points.map((own) => blockPrior(process, values, own))),
    );
  }

  private readings(rows: Int32Array, dimension: number): Readings {
    const variances = Float64Array.from(rows, (row) => 1 / this.precisions[row * this.latent + dimension]);
    return {
      values: variances.map((variance, i) => variance * this.shifts[rows[i] * this.latent + dimension]),
      variances,
    };
  }

  private setEach(priorOf: (rows: Int32Array, block: number, dimension: number) => Readings): void {
    this.model.blocks.forEach((rows, block) => {
      for (let dimension = 0; dimension < this.latent; dimension++) {
        const { values, variances } = priorOf(rows, block, dimension);
        rows.forEach((row, i) => {
          this.means[row * this.latent + dimension] = values[i];
          this.variances[row * this.latent + dimension] = variances[i];
        });
      }
    });
  }

  /** Draws z from the row's prior times its reading. The weights leave out what is constant within a row. */
  private propose(units: Units, draws: number, noise: Noise): Proposal & { logWeights: Tensor; z: Tensor } {
    const [mean, variance, precision, shift] = [this.means, this.variances, this.precisions, this.shifts].map(
      (values) => units.take(values, this.latent),
    );
    const narrowed = variance.div(variance.mul(precision).add(1));
    const epsilon = noise.normal([draws, units.size, this.latent]);
    const z = epsilon.mul(narrowed.sqrt().mul(WIDENING)).add(mean.div(variance).add(shift).mul(narrowed));
    const cells = this.model.decoder.apply(z);
    const logRatio = epsilon.square().sub(z.sub(mean).square().div(variance)).sum(-1).mul(0.5);
    return { cells, z, logWeights: cells.logObserved(this.model.tables.y.batch(units)).add(logRatio) };
  }

  /** Moves each reading towards the one that gives the row's posterior its mean and variance. */
  private refine(): void {
    const { latent, means, variances, precisions, shifts } = this;
    const rows = range(this.model.isMeasured.length).filter((row) => this.model.isMeasured[row]);
    const moments = (units: Units, noise: Noise): Tensor[] => {
      const { z, logWeights } = this.propose(units, DRAWS, noise);
      const weights = logWeights.sub(logMeanExp(logWeights)).exp().div(DRAWS).expandDims(2);
      const centre = z.mul(weights).sum(0);
      return [centre, z.sub(centre).square().mul(weights).sum(0)];
    };
    const context = { random: this.random, progress: ignoreProgress };
    const [centres, spreads] = overRows({ rows, chunk: ROWS_AT_ONCE, stage: '' }, moments, context);
    centres.forEach((centre, from) => {
      const at = rows[Math.floor(from / latent)] * latent + (from % latent);
      const prior = 1 / variances[at];
      // Where one draw has all the weight its variance is no estimate, so precision can at most double.
      const whole = Math.max(Math.min(1 / spreads[from], 2 * (prior + precisions[at])), prior + VAGUE);
      precisions[at] += DAMPING * (whole - prior - precisions[at]);
      shifts[at] += DAMPING * (whole * centre - prior * means[at] - shifts[at]);
    });
  }
}

export function pointsOf({ x, layout: { width } }: EncodedTable, rows: Int32Array): Matrix {
  const points = zeros(rows.length, width);
  rows.forEach((row, place) => points.data.set(x.subarray(row * width, (row + 1) * width), place * width));
  return points;
}
