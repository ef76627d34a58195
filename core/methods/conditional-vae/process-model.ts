import type { Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { tf, type Tensor } from '../../compute/tensors';
import { addScaled, range, sum } from '../../compute/vector';
import { Noise } from '../../models/neural/noise';
import type { Parameter, Parameters } from '../../models/neural/parameters';
import { Units } from '../../models/neural/units';
import { covariateDivergence, type Pooling } from './covariates';
import { expectedBound, type ExpectedBound } from './expected-bound';
import { startingParameters, type Kernel } from './kernel';
import { chooseKernel } from './kernel-choice';
import { chunksOf, Model, type Architecture, type Encoded, type Tables } from './model';
import { bestInducingValues, noEvidence, Process, type Evidence, type InducingValues } from './process';
import { Smoother } from './smoother';

/** A batch's share in the running evidence about the inducing values: a natural-gradient step of this size. */
const EVIDENCE_RATE = 0.05;
const BLOCKS_AT_ONCE = 64;

/** The autoencoder whose latent dimensions are Gaussian processes over the covariates. The decoder reads z alone. */
export class ProcessModel extends Model {
  readonly kernel: Kernel;
  /** The rows of each patient, or each row alone. */
  readonly blocks: Int32Array[];
  readonly unitCount: number;
  /** 1 for a row with an observed measurement. */
  readonly isMeasured: Uint8Array;
  /** How many units the training draws its batches from. */
  trainingUnits: number;
  /** The blocks without their unmeasured rows, which integrate out exactly. */
  private readonly units: Int32Array[];
  private readonly rowsPerUnit: number;
  private readonly logScales: Parameter;
  private evidence: Evidence[];
  private values: InducingValues[];
  private updates = 0;

  constructor(
    parameters: Parameters,
    tables: Tables,
    architecture: Architecture,
    readonly inducing: Matrix,
  ) {
    super(parameters, tables, architecture, architecture.latent);
    const { observed, layout, rowCount } = tables.y;
    this.kernel = chooseKernel(tables);
    this.blocks = tables.design.patients ?? chunksOf(rowCount, 1);
    this.isMeasured = Uint8Array.from(range(rowCount), (row) =>
      Number(observed.subarray(row * layout.columnCount, (row + 1) * layout.columnCount).includes(1)),
    );
    this.units = this.blocks
      .map((rows) => rows.filter((row) => this.isMeasured[row]))
      .filter(({ length }) => length > 0);
    this.trainingUnits = this.unitCount = this.units.length;
    this.rowsPerUnit = sum(this.isMeasured) / this.unitCount;
    const start = startingParameters(this.kernel);
    this.logScales = parameters.add([architecture.latent, start.length], (index) => start[index % start.length]);
    this.evidence = Array.from({ length: architecture.latent }, () => noEvidence(inducing.rows));
    this.values = this.evidence.map(bestInducingValues);
  }

  get dimensions(): { process: Process; values: InducingValues }[] {
    const count = this.kernel.parameterCount;
    return this.values.map((values, dimension) => {
      const parameters = Float64Array.from(this.logScales.values.subarray(dimension * count, (dimension + 1) * count));
      return { process: new Process(this.kernel, parameters, this.inducing), values };
    });
  }

  objective(units: Units, noise: Noise, isTraining: boolean): Tensor {
    const { encoded, bound, inputs, covariateTerm } = this.boundOf(units.indices(), noise);
    const { y, latent } = encoded;
    const z = noise.normal(latent.mean.shape).mul(latent.scale).add(latent.mean);
    const divergence = tf.customGrad(() => ({
      value: tf.scalar(bound.value),
      gradFunc: (incoming: Tensor) => {
        const { means, variances, drawn, shares, parameters } = bound.gradients();
        return [means, variances, drawn, shares, parameters].map((values, index) =>
          tf.tensor(Float32Array.from(values), inputs[index].shape).mul(incoming),
        );
      },
    }))(...inputs);
    const ofInducing = (sum(this.values.map(({ divergence }) => divergence)) * units.size) / this.trainingUnits;
    if (isTraining) this.learn(bound.evidence, this.trainingUnits / units.size);
    const total = this.decoder.apply(z).logObserved(y).sum().sub(divergence).sub(covariateTerm).sub(ofInducing);
    return total.div(units.size * this.rowsPerUnit);
  }

  /** Sets the inducing values to their explicit optimum, given the encoders, on these units. */
  settle(units: Int32Array, random: Random): void {
    const noise = new Noise(random);
    this.evidence = this.evidence.map(() => noEvidence(this.inducing.rows));
    for (let start = 0; start < units.length; start += BLOCKS_AT_ONCE) {
      tf.tidy(() =>
        this.blend(this.boundOf(units.subarray(start, start + BLOCKS_AT_ONCE), noise).bound.evidence, 1, 1),
      );
    }
    this.values = this.evidence.map(bestInducingValues);
  }

  encodeAll(read: (rows: Int32Array, encoded: Encoded) => void): void {
    const size = this.tables.design.patients ? BLOCKS_AT_ONCE : 2048;
    for (let start = 0; start < this.blocks.length; start += size) {
      const blocks = this.blocks.slice(start, start + size);
      const rows = rowsOf(blocks);
      tf.tidy(() => read(rows, this.encode(new Units(rows), this.poolingOf(blocks))));
    }
  }

  proposer(random: Random): ReturnType<Model['proposer']> {
    const smoother = new Smoother(this, random);
    return (drawn) => (Array.isArray(drawn) ? smoother.marginal(drawn) : smoother.joint(drawn));
  }

  private boundOf(
    units: Int32Array,
    noise: Noise,
  ): { encoded: Encoded; bound: ExpectedBound; inputs: Tensor[]; covariateTerm: Tensor | number } {
    const blocks = Array.from(units, (unit) => this.units[unit]);
    const pooling = this.poolingOf(blocks);
    const encoded = this.encode(new Units(rowsOf(blocks)), pooling);
    const { x, latent, covariates } = encoded;
    let [drawn, shares, covariateTerm]: [Tensor, Tensor, Tensor | number] = [x.x, tf.zerosLike(x.x), 0];
    if (covariates) {
      const { q, gaps } = covariates;
      const draw = q.draw(noise);
      drawn = x.x.add((pooling?.drawOnce(draw) ?? draw).mul(gaps));
      shares = q.mean();
      covariateTerm = covariateDivergence(q, pooling?.countOnce(gaps) ?? gaps).sum();
    }
    const inputs = [latent.mean, latent.scale.square(), drawn, shares];
    const [means, variances, points, chances] = inputs.map((input) => input.dataSync() as Float32Array);
    const outputs = { means, variances, drawn: points, shares: chances };
    const bound = expectedBound(this.dimensions, blocks, outputs, {
      x: this.tables.x,
      baseline: this.tables.design.baseline,
    });
    return { encoded, bound, inputs: [...inputs, this.logScales.tensor], covariateTerm };
  }

  /** Undefined unless some patient lacks a baseline covariate at every visit. */
  private poolingOf(
    blocks: Int32Array[],
  ): (Pooling & Record<'drawOnce' | 'countOnce', (perRow: Tensor) => Tensor>) | undefined {
    const { x, design } = this.tables;
    const isBaseline = x.layout.codecs.map(({ name }) => design.baseline.includes(name));
    if (!x.incomplete.some((column) => isBaseline[column])) return undefined;
    const baseline = tf.tensor(
      x.layout.codecs.flatMap(({ width }, column) => new Array<number>(width).fill(Number(isBaseline[column]))),
    );
    const owners = blocks.flatMap((rows, block) => Array.from(rows, () => block));
    const members = new Float32Array(owners.length * blocks.length);
    owners.forEach((block, place) => (members[place * blocks.length + block] = 1));
    const membership = tf.tensor(members, [owners.length, blocks.length]);
    const perRow = (value: (block: number, place: number) => number): Tensor =>
      tf.tensor(owners.map(value), [owners.length, 1]);
    const isFirst = perRow((block, place) => Number(owners[place - 1] !== block));
    const total = (values: Tensor): Tensor => tf.matMul(membership, tf.matMul(membership, values, true));
    const atBaseline = (values: Tensor, instead: Tensor): Tensor => values.add(instead.sub(values).mul(baseline));
    return {
      baseline,
      average: (values) => total(values).div(perRow((block) => blocks[block].length)),
      drawOnce: (draw) => atBaseline(draw, total(draw.mul(isFirst))),
      countOnce: (gaps) => atBaseline(gaps, gaps.mul(isFirst)),
    };
  }

  private learn(batch: Evidence[], scale: number): void {
    if (!batch.every(({ precision, shift }) => Number.isFinite(sum(precision.data) + sum(shift)))) return;
    const rate = Math.max(EVIDENCE_RATE, 1 / ++this.updates);
    this.blend(batch, 1 - rate, rate * scale);
    this.values = this.evidence.map(bestInducingValues);
  }

  private blend(batch: Evidence[], kept: number, added: number): void {
    this.evidence.forEach(({ precision, shift }, dimension) => {
      addScaled(precision.data, kept - 1, precision.data);
      addScaled(precision.data, added, batch[dimension].precision.data);
      addScaled(shift, kept - 1, shift);
      addScaled(shift, added, batch[dimension].shift);
    });
  }
}

function rowsOf(blocks: Int32Array[]): Int32Array {
  return Int32Array.from(blocks.flatMap((rows) => [...rows]));
}
