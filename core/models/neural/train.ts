import type { Curve, Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { Random } from '../../compute/random';
import type { Tensor } from '../../compute/tensors';
import { Repeated } from '../../compute/tensors-replay';
import { range, sum } from '../../compute/vector';
import { Noise } from './noise';
import { Optimiser } from './optimiser';
import type { Parameters } from './parameters';
import { Units } from './units';

export interface TrainingTask {
  parameters: Parameters;
  /** Rows, or whole patients. */
  unitCount: number;
  /** One value per unit, or their mean. Maximised. See `Noise` for what it may depend on. */
  objective(units: Units, noise: Noise): Tensor;
  /** What early stopping maximises on the held-out units, where that is not the objective. */
  validation?(units: Units, noise: Noise): Tensor;
  /** Called before each validation check. May write to the parameters. */
  beforeCheck?(step: number, trainingUnits: Int32Array): void;
}

export interface TrainingSettings {
  /** The step limit. */
  steps: number;
  rate: number;
  batchSize?: number;
  /** The share held out. With 0 there is no early stopping: all `steps` are taken, the last 30% at falling rates. */
  heldOut?: number;
  /** In place of a random split. A unit may repeat, as in a bootstrap sample. */
  split?: Split;
  /** With `split`, lets the `best` of several trainings be compared. */
  validationSeed?: number;
  /** Of a warm start: the steps already taken, from which schedules go on. */
  stepsBefore?: number;
  /** Shown with the progress. */
  stage?: string;
}

export interface Split {
  training: Int32Array;
  validation: Int32Array;
}

export interface Training {
  steps: number;
  /** The step whose weights were kept, and their mean objective on the held-out units (without any, in training). */
  bestStep: number;
  best: number;
  /** False where the step limit came first. */
  converged: boolean;
  /** How often a non-finite loss made it go back and halve the rate. */
  recoveries: number;
  /** Losses: minus the objective. */
  curve: { step: number; training: number; validation?: number }[];
  split: Split;
}

export const BATCH_SIZE = 128;
const CHECK_EVERY = 50;
const PATIENCE = 5;
const FEWEST_STEPS = 1000;
const SMALLEST_GAIN = 1e-4;
/** More would slow each check without changing when to stop. */
const MOST_HELD_OUT = 2000;
/** Progress is reckoned against this many steps, since the stop cannot be foreseen. */
const USUAL_STEPS = 2000;

export function splitUnits(count: number, share: number, random: Random): Split {
  const order = random.shuffle(range(count));
  const heldOut = Math.min(Math.ceil(share * count), MOST_HELD_OUT);
  return { training: order.slice(heldOut), validation: order.slice(0, heldOut) };
}

/** Adam with early stopping. Leaves the best weights in `task.parameters`. */
export function train(
  task: TrainingTask,
  settings: TrainingSettings,
  { random, progress }: { random: Random; progress: Progress },
): Training {
  const { parameters } = task;
  const { steps: limit, stepsBefore = 0, stage = 'Training the network' } = settings;
  const split = settings.split ?? splitUnits(task.unitCount, settings.heldOut ?? 0.1, random);
  const nextBatch = batchesOf(split.training, settings.batchSize ?? BATCH_SIZE, random.fork());
  const units = new Units(nextBatch());
  const optimiser = new Optimiser(parameters, (noise) => task.objective(units, noise), settings.rate, random.fork());
  optimiser.noise.step = stepsBefore;
  const validator =
    split.validation.length > 0
      ? new Validator(task, split.validation, settings.validationSeed ?? random.nextSeed())
      : undefined;

  const result: Training = {
    steps: 0,
    bestStep: 0,
    best: -Infinity,
    converged: !validator,
    recoveries: 0,
    curve: [],
    split,
  };
  let bestWeights = parameters.save();
  let [recent, stalls, slowdowns] = [[] as number[], 0, 0];
  const recover = (): void => {
    if (++result.recoveries === 3) throw new Refusal(DIVERGED);
    parameters.restore(bestWeights);
    optimiser.reset();
    optimiser.rate /= 2;
  };

  try {
    while (result.steps < limit) {
      const value = optimiser.step();
      units.set(nextBatch());
      if (Number.isNaN(value)) {
        recover();
        continue;
      }
      recent.push(value);
      const step = ++result.steps;
      if (!validator && [0.7, 0.9].some((share) => step === Math.ceil(share * limit))) optimiser.rate /= 5;
      if (step % CHECK_EVERY !== 0 && step < limit) continue;

      task.beforeCheck?.(step, split.training);
      const inTraining = sum(recent) / recent.length;
      const score = validator?.score() ?? inTraining;
      recent = [];
      if (!Number.isFinite(score)) {
        recover();
        continue;
      }
      result.curve.push({ step, training: -inTraining, ...(validator && { validation: -score }) });
      stalls = score - result.best > SMALLEST_GAIN * Math.abs(score) ? 0 : stalls + 1;
      if (score > result.best || !validator)
        [result.best, result.bestStep, bestWeights] = [score, step, parameters.save()];
      progress(
        validator ? Math.max(step / limit, 1 - Math.exp(-step / USUAL_STEPS)) : step / limit,
        stage,
        liveCurve(result),
      );

      if (!validator || stalls < PATIENCE) continue;
      if (slowdowns === 0 && stepsBefore + step >= FEWEST_STEPS - PATIENCE * CHECK_EVERY) {
        [slowdowns, stalls] = [1, 0];
        optimiser.rate /= 5;
      } else if (slowdowns === 1) {
        result.converged = true;
        break;
      }
    }
  } finally {
    optimiser.dispose();
    validator?.dispose();
  }
  if (result.bestStep === 0) throw new Refusal(DIVERGED);
  parameters.restore(bestWeights);
  return result;
}

function liveCurve({ curve, split }: Training): Curve {
  return {
    steps: curve.map(({ step }) => step),
    training: curve.map(({ training }) => training),
    ...(split.validation.length > 0 && { validation: curve.map(({ validation }) => validation as number) }),
  };
}

const DIVERGED =
  'Training broke down: the loss was not a finite number, even at a lower learning rate. Look for extreme values in ' +
  'the chosen columns, or lower the learning rate (option "rate").';

/** Batches of one size, through one shuffle after another. */
export function batchesOf(units: Int32Array, batchSize: number, random: Random): () => Int32Array {
  const order = units.slice();
  const size = Math.min(batchSize, order.length);
  let next = order.length;
  return () => {
    if (next + size > order.length) {
      random.shuffle(order);
      next = 0;
    }
    return order.slice(next, (next += size));
  };
}

/** Scores the held-out units with the same noise each time, so that a change is the weights' doing. */
class Validator {
  private readonly noise = new Noise(new Random(0), true);
  private readonly pass: Repeated;

  constructor(
    task: TrainingTask,
    heldOut: Int32Array,
    private readonly seed: number,
  ) {
    const units = new Units(heldOut);
    this.pass = new Repeated(() => [(task.validation ?? task.objective).call(task, units, this.noise).mean()]);
  }

  score(): number {
    this.noise.random = new Random(this.seed);
    return this.pass.run()[0][0];
  }

  dispose(): void {
    this.pass.dispose();
  }
}
