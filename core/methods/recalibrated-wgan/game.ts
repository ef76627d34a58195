import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import type { Random } from '../../compute/random';
import { tf, type Tensor } from '../../compute/tensors';
import { feed, Repeated } from '../../compute/tensors-replay';
import { mean, range } from '../../compute/vector';
import { logBernoulli } from '../../models/neural/densities';
import { Dense, sliceLast } from '../../models/neural/layers';
import { evaluate, Optimiser } from '../../models/neural/optimiser';
import { Parameters } from '../../models/neural/parameters';
import { BATCH_SIZE, batchesOf } from '../../models/neural/train';
import { recalibratedDistance } from './distance';
import type { ScaledTable } from './table';

const SMALLEST_WIDTH = 16;
const INTERCEPT_RATE = 0.03;
const CURVE_EVERY = 25;
const ROWS_PER_CHUNK = 8192;
export const KEPT_OUTPUTS = 20;

/** The model of recording, D: from completed rows [rows, inputs] to the logit of being recorded [rows, targets]. */
export interface Recorder {
  parameters: Parameters;
  rate: number;
  /** It never sees the mask, from which it would read off the answer. */
  logits(completed: Tensor): Tensor;
}

/** Three layers with ReLU between them. The caller applies the sigmoid. */
function threeLayers(
  parameters: Parameters,
  { inputs, targets }: ScaledTable,
): { last: Dense; apply(x: Tensor): Tensor } {
  const width = Math.max(SMALLEST_WIDTH, inputs.length);
  const first = new Dense(parameters, inputs.length, width);
  const second = new Dense(parameters, width, width);
  const last = new Dense(parameters, width, targets.length);
  return { last, apply: (x) => last.apply(second.apply(first.apply(x).relu()).relu()) };
}

/** As published. */
export function learnedRecorder(table: ScaledTable, rate: number, random: Random): Recorder {
  const parameters = new Parameters(random);
  return { parameters, rate, logits: threeLayers(parameters, table).apply };
}

/** logit pi_j = b_j - delta_j (x_j - observed mean) / observed SD, with only b_j learned. */
export function tiltedRecorder(
  { targets, rowCount }: ScaledTable,
  deltas: readonly number[],
  random: Random,
): Recorder {
  const parameters = new Parameters(random);
  const shares = targets.map(({ column: { missingCount } }) => Math.log((rowCount - missingCount) / missingCount));
  const intercepts = parameters.add([targets.length], shares);
  const means = targets.map((target) => target.mean);
  const slopes = targets.map(({ standardDeviation }, j) => -deltas[j] / standardDeviation);
  return {
    parameters,
    rate: INTERCEPT_RATE,
    logits: (completed) =>
      sliceLast(completed, 0, targets.length).sub(tf.tensor(means)).mul(tf.tensor(slopes)).add(intercepts.tensor),
  };
}

export interface Outcome {
  /** For each target, the generator's last outputs at its gaps, scaled: one output after another. */
  outputs: Float32Array[];
  /** For each target, every row's chance of being recorded, given the last output. */
  chances: Float32Array[];
  /** The distance, summed over columns. */
  curve: { steps: number[]; training: number[] };
}

/** Trains the generator against `recorder` (section 3.2). Call `openTensors` first. */
export function playGame(
  table: ScaledTable,
  recorder: Recorder,
  { steps, rate }: { steps: number; rate: number },
  { random, progress }: { random: Random; progress: Progress },
): Outcome {
  const { targets, inputs, rowCount } = table;
  const parameters = new Parameters(random.fork());
  const generator = threeLayers(parameters, table);
  // A sigmoid starts at mid-range, which for a skewed column is far out in its tail.
  generator.last.bias.values.set(targets.map((target) => Math.log(target.mean / (1 - target.mean))));

  const size = Math.min(BATCH_SIZE, rowCount);
  const nextBatch = batchesOf(range(rowCount), size, random.fork());
  const [mask, pulls] = [0, 1].map(() => new Float32Array(size * targets.length));
  const [noisy, completed] = [0, 1].map(() => new Float32Array(size * inputs.length));
  const fed = (values: Float32Array): Tensor => feed([size, values.length / size], () => values.slice());
  const generate = new Repeated(() => [generator.apply(fed(noisy)).sigmoid()]);
  const judge = new Repeated(() => [recorder.logits(fed(completed)).sigmoid()]);
  const recording = new Optimiser(
    recorder.parameters,
    () => logBernoulli(fed(mask), recorder.logits(fed(completed))),
    recorder.rate,
    random,
  );
  // Linear in the outputs, with the distance's own gradient: no sort lies on the tape.
  const generating = new Optimiser(
    parameters,
    () => generator.apply(fed(noisy)).sigmoid().mul(fed(pulls)).sum(),
    rate,
    random,
  );

  const kept = Math.min(KEPT_OUTPUTS, steps);
  const outcome: Outcome = {
    outputs: targets.map(({ column }) => new Float32Array(kept * column.missingCount)),
    chances: targets.map(() => new Float32Array(rowCount)),
    curve: { steps: [], training: [] },
  };
  try {
    for (let step = 1, recent: number[] = []; step <= steps; step++) {
      const rows = nextBatch();
      withNoise(table, rows, random, noisy);
      completed.set(noisy);
      fillGaps(table, rows, generate.run()[0], completed);
      targets.forEach(({ values }, j) =>
        rows.forEach((row, k) => (mask[k * targets.length + j] = Number(!Number.isNaN(values[row])))),
      );
      const fit = recording.step();
      recent.push(writePulls(table, mask, completed, judge.run()[0], pulls));
      if (Number.isNaN(fit + generating.step()))
        throw new Refusal('Training broke down. Lower the learning rate (option "rate").');

      if (step > steps - kept)
        keepOutput(table, generator.apply, step === steps && recorder, steps - step, random, outcome);
      if (step % CURVE_EVERY !== 0 && step < steps) continue;
      outcome.curve.steps.push(step);
      outcome.curve.training.push(mean(recent));
      recent = [];
      progress(step / steps, 'Training the generator', outcome.curve);
    }
  } finally {
    for (const pass of [generate, judge, recording, generating]) pass.dispose();
  }
  return outcome;
}

/** The rows' inputs, with uniform noise in the gaps. */
function withNoise({ inputs }: ScaledTable, rows: Int32Array, random: Random, into: Float32Array): void {
  inputs.forEach((values, j) => {
    for (let k = 0; k < rows.length; k++) {
      into[k * inputs.length + j] = Number.isNaN(values[rows[k]]) ? random.uniform() : values[rows[k]];
    }
  });
}

function fillGaps(
  { inputs, targets }: ScaledTable,
  rows: Int32Array,
  generated: Float32Array,
  into: Float32Array,
): void {
  targets.forEach(({ values }, j) => {
    for (let k = 0; k < rows.length; k++) {
      if (Number.isNaN(values[rows[k]])) into[k * inputs.length + j] = generated[k * targets.length + j];
    }
  });
}

/** Writes minus the distance's gradient at each imputed cell, and returns the distance. A column with an empty side has none. */
function writePulls(
  { inputs, targets }: ScaledTable,
  mask: Float32Array,
  completed: Float32Array,
  chances: Float32Array,
  pulls: Float32Array,
): number {
  const count = targets.length;
  let total = 0;
  pulls.fill(0);
  for (let j = 0; j < count; j++) {
    const places: number[][] = [[], []];
    for (let k = 0; k * count < mask.length; k++) places[mask[k * count + j]].push(k);
    if (places.some(({ length }) => length === 0)) continue;
    const [imputed, recorded] = places.map((own) => ({
      values: own.map((k) => completed[k * inputs.length + j]),
      chances: own.map((k) => chances[k * count + j]),
    }));
    const { distance, gradient } = recalibratedDistance(recorded, imputed);
    places[0].forEach((k, index) => (pulls[k * count + j] = -gradient[index]));
    total += distance;
  }
  return total;
}

/** Runs the generator over the whole table as output number `output`; and, given a recorder, that too. */
function keepOutput(
  table: ScaledTable,
  generator: (x: Tensor) => Tensor,
  recorder: Recorder | false,
  output: number,
  random: Random,
  { outputs, chances }: Outcome,
): void {
  const { targets, inputs, rowCount } = table;
  const next = targets.map(({ column }) => output * column.missingCount);
  const every = range(rowCount);
  for (let first = 0; first < rowCount; first += ROWS_PER_CHUNK) {
    const rows = every.subarray(first, first + ROWS_PER_CHUNK);
    const cells = new Float32Array(rows.length * inputs.length);
    const through = (network: (x: Tensor) => Tensor): Float32Array =>
      evaluate(() => [network(tf.tensor(cells.slice(), [rows.length, inputs.length])).sigmoid()])[0];
    withNoise(table, rows, random, cells);
    fillGaps(table, rows, through(generator), cells);
    const recorded = recorder && through(recorder.logits);
    targets.forEach(({ values }, j) =>
      rows.forEach((row, k) => {
        if (Number.isNaN(values[row])) outputs[j][next[j]++] = cells[k * inputs.length + j];
        if (recorded) chances[j][row] = recorded[k * targets.length + j];
      }),
    );
  }
}
