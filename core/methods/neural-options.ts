import { imputationCountOption } from './imputation-options';
import { designCopies, imputedValues, type MemoryNeed, type Size } from './memory';
import { choiceOption, integerOption, numberOption, switchOption } from './options';
import { MODEL_OPTIONS } from './regression-options';

/** For any method that trains a network. To change a default: `rate: { ...TRAINING_OPTIONS.rate, default: 0.01 }`. */
export const TRAINING_OPTIONS = {
  steps: integerOption({
    label: 'Step limit',
    help: 'Training stops earlier once the held-out rows no longer improve. Raise it if the loss is still falling.',
    default: 20_000,
    min: 1,
    max: 200_000,
  }),
  rate: numberOption({
    label: 'Learning rate',
    help: 'The size of a training step. Lower it if the loss jumps about.',
    default: 0.005,
    min: 0.00001,
    max: 0.1,
  }),
  units: integerOption({
    label: 'Hidden units',
    help: 'The width of a hidden layer. More can learn more intricate relations, but need more rows and more time.',
    default: 64,
    min: 2,
    max: 512,
  }),
};

/** What `runNeural` takes. They go with `IMPUTATION_ROLES`. */
export const NEURAL_OPTIONS = {
  ...MODEL_OPTIONS,
  tables: choiceOption({
    label: 'Completed tables',
    help:
      'Several tables of random draws suit a pooled analysis. One table holds the best guess for each gap. A ' +
      'regression always uses several.',
    choices: { multiple: 'Several (multiple imputation)', single: 'One (best guesses)' },
    default: 'multiple',
  }),
  m: imputationCountOption,
  refits: integerOption({
    label: 'Bootstrap refits',
    help: 'The imputations are shared among networks refitted to this many resamples of the rows. With 0, intervals are too narrow.',
    default: 5,
    min: 0,
    max: 100,
  }),
  candidates: integerOption({
    label: 'Candidates per row',
    help: 'Imputations are chosen by weight among this many completions. Raise it if the effective sample sizes are low.',
    default: 200,
    min: 10,
    max: 10_000,
  }),
  score: switchOption({
    label: 'Hide and recover',
    help: 'Trains once more with a tenth of the observed values hidden, and scores their recovery beside MICE and the mean.',
    default: true,
  }),
  ...TRAINING_OPTIONS,
};

/** `byDefault` says in words what the method chooses. */
export function latentOption(byDefault: string): ReturnType<typeof integerOption<null>> {
  return integerOption({
    label: 'Latent size',
    help: `How many numbers sum up a patient inside the network. By default, ${byDefault}.`,
    default: null,
    min: 1,
    max: 200,
  });
}

/** The tensors of one pass, which do not grow with the rows, as float64 numbers. */
const WORKING_TENSORS = 2e7;

export function neuralMemory(size: Size): MemoryNeed {
  return { once: designCopies(size, 6) + imputedValues(size) + WORKING_TENSORS, perThread: designCopies(size, 3) };
}

/** A run trains several networks for a thousand steps or more, however small the table. */
export function isNeuralSlow(): boolean {
  return true;
}
