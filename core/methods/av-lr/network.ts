import type { Progress } from '../../common/progress';
import { rowOf, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { tf, type Tensor } from '../../compute/tensors';
import { packed } from '../../models/joint-model/layout';
import { logBernoulli, logMeanExp } from '../../models/neural/densities';
import { Dense, project, sliceLast } from '../../models/neural/layers';
import type { Noise } from '../../models/neural/noise';
import { Parameters, type Parameter } from '../../models/neural/parameters';
import { train, type Training, type TrainingTask } from '../../models/neural/train';
import type { Units } from '../../models/neural/units';
import { ridgesOf, type Model } from './model';
import { encoderInput, LARGEST_LOG_SCALE, type Encoder } from './proposal';

const HIDDEN_UNITS = 128;
const BATCH_SIZE = 256;

/** The model and its encoder, with the importance-weighted bound (equation 6) as their objective. */
export class VariationalNetwork implements TrainingTask {
  readonly parameters: Parameters;
  readonly unitCount: number;
  private readonly hidden: Dense;
  private readonly output: Dense;
  /** Every logistic equation at once: a row for each position in v, and a column for each equation. */
  private readonly slopes: Parameter;
  private readonly lambda: Parameter;
  private readonly factor: Parameter;
  /** Shaped like `slopes`: 1 where it is learned, the values that are stated, and the ridges. */
  private readonly fixed: Record<'free' | 'stated' | 'ridges', Float32Array>;
  /** By row: the encoder's input, and what each equation explains. */
  private readonly inputs: Float32Array;
  private readonly responses: Float32Array;

  constructor(
    private readonly model: Model,
    table: Matrix,
    start: Float64Array,
    private readonly draws: number,
    random: Random,
  ) {
    const { layout, equations, held } = model;
    const { known, numbers } = layout;
    const width = table.columns + numbers;
    this.unitCount = table.rows;
    this.parameters = new Parameters(random);
    this.hidden = new Dense(this.parameters, width, HIDDEN_UNITS);
    this.output = new Dense(this.parameters, HIDDEN_UNITS, numbers * (2 + numbers), 0.1);
    this.slopes = this.parameters.add([table.columns, equations.length]);
    this.lambda = this.parameters.add([known, numbers]);
    this.factor = this.parameters.add([numbers, numbers]);

    const [free, stated, ridges] = [0, 1, 2].map(() => new Float32Array(this.slopes.values.length));
    const penalties = ridgesOf(model);
    this.fixed = { free, stated, ridges };
    this.forEachPlace((parameter, entry, position) => {
      parameter.values[entry] = start[position];
      if (parameter !== this.slopes) return;
      if (held.some((one) => one.position === position)) stated[entry] = start[position];
      else [free[entry], ridges[entry]] = [1, penalties[position] / (2 * table.rows)];
    });

    this.inputs = new Float32Array(table.rows * width);
    this.responses = new Float32Array(table.rows * equations.length);
    for (let row = 0; row < table.rows; row++) {
      const v = rowOf(table, row);
      this.inputs.set(encoderInput(layout, v), row * width);
      equations.forEach(({ recorded }, index) => {
        const response = recorded === undefined ? v[v.length - 1] : Number(!Number.isNaN(v[recorded]));
        this.responses[row * equations.length + index] = response;
      });
    }
  }

  objective(units: Units, noise: Noise): Tensor {
    const { known, numbers, terms } = this.model.layout;
    const square = (entry: (i: number, j: number) => boolean): Tensor =>
      tf.tensor(
        Float32Array.from({ length: numbers ** 2 }, (_, k) => Number(entry(Math.floor(k / numbers), k % numbers))),
        [numbers, numbers],
      );
    const [below, diagonal] = [square((i, j) => j < i), square((i, j) => j === i)];
    const byDraw = (x: Tensor): Tensor => x.expandDims(1);

    const input = units.take(this.inputs, terms.length + 1 + numbers);
    const missing = tf.sub(1, sliceLast(input, terms.length + 1, numbers));
    const output = this.output.apply(this.hidden.apply(input).elu());
    const logScale = sliceLast(output, numbers, numbers).clipByValue(-LARGEST_LOG_SCALE, LARGEST_LOG_SCALE);
    const c = sliceLast(output, 2 * numbers, numbers ** 2)
      .reshape([units.size, numbers, numbers])
      .mul(below);

    // [rows, draws, numbers], with 0 at the observed positions.
    const epsilon = noise.normal([units.size, this.draws, numbers]).mul(byDraw(missing));
    const gaps = tf
      .matMul(epsilon, c, false, true)
      .add(epsilon.mul(byDraw(logScale.exp())))
      .add(byDraw(sliceLast(output, 0, numbers)))
      .mul(byDraw(missing));
    const logQ = epsilon.square().sum(-1).mul(-0.5).sub(logScale.mul(missing).sum(-1, true));

    const logDiagonal = this.factor.tensor.mul(diagonal);
    const u = this.factor.tensor.mul(below).add(logDiagonal.exp().mul(diagonal));
    const deviation = sliceLast(input, known, numbers).sub(project(sliceLast(input, 0, known), this.lambda.tensor));
    const logNormal = project(gaps.add(byDraw(deviation)), u)
      .square()
      .sum(-1)
      .mul(-0.5)
      .add(logDiagonal.sum());

    const [free, stated, ridges] = Object.values(this.fixed).map((values) =>
      tf.tensor(values.slice(), this.slopes.shape),
    );
    const slopes = this.slopes.tensor.mul(free).add(stated);
    const logits = project(gaps, slopes.slice([known, 0], [numbers, -1])).add(
      byDraw(project(sliceLast(input, 0, terms.length + 1), slopes)),
    );
    const logSeen = logBernoulli(byDraw(units.take(this.responses, this.model.equations.length)), logits).sum(-1);
    return logMeanExp(logSeen.add(logNormal).sub(logQ).transpose()).sub(slopes.square().mul(ridges).sum());
  }

  /** The model's parameters, as `Model` orders them. */
  estimate(): Float64Array {
    const parameters = new Float64Array(this.model.parameterCount);
    this.forEachPlace(({ values }, entry, position) => (parameters[position] = values[entry]));
    return parameters;
  }

  encoder(): Encoder {
    const matrixOf = ({ shape: [rows, columns], values }: Parameter): Matrix => ({
      rows,
      columns,
      data: Float64Array.from(values),
    });
    return {
      hidden: matrixOf(this.hidden.weights),
      hiddenBias: Float64Array.from(this.hidden.bias.values),
      output: matrixOf(this.output.weights),
      outputBias: Float64Array.from(this.output.bias.values),
    };
  }

  /** Where each of the model's parameters lives in the network. */
  private forEachPlace(visit: (parameter: Parameter, entry: number, position: number) => void): void {
    const {
      layout: { known, numbers, at },
      equations,
    } = this.model;
    equations.forEach(({ inputs, at: start }, index) =>
      inputs.forEach((input, k) => visit(this.slopes, input * equations.length + index, start + k)),
    );
    for (let entry = 0; entry < known * numbers; entry++) visit(this.lambda, entry, at.lambda + entry);
    for (let i = 0; i < numbers; i++) {
      for (let j = 0; j <= i; j++) visit(this.factor, i * numbers + j, at.sigma + packed(i, j));
    }
  }
}

/** No row is held out, since every row belongs in an estimate. Call `openTensors` first. */
export function trainNetwork(
  model: Model,
  table: Matrix,
  start: Float64Array,
  { steps, rate, draws }: { steps: number; rate: number; draws: number },
  context: { random: Random; progress: Progress },
): { parameters: Float64Array; encoder: Encoder; training: Training } {
  const network = new VariationalNetwork(model, table, start, draws, context.random.fork());
  const training = train(network, { steps, rate, batchSize: BATCH_SIZE, heldOut: 0 }, context);
  return { parameters: network.estimate(), encoder: network.encoder(), training };
}
