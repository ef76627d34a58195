import { latentOption, NEURAL_OPTIONS } from '../neural-options';
import { choiceOption, integerOption, numberOption } from '../options';

export const OPTIONS = {
  variant: choiceOption({
    label: 'How gaps arise',
    help:
      'Through the group, gaps and values share hidden causes. Where a value causes its own absence, the second ' +
      'choice removes more of the bias, but adds bias if that is not so.',
    choices: {
      shared: 'Through the group and hidden traits (b)',
      selection: 'From the value itself, in each group (a)',
    },
    default: 'shared',
    prominent: true,
  }),
  k: integerOption({
    label: 'Groups',
    help: 'How many ways of being recorded to allow for. Some groups may end up empty.',
    default: 3,
    min: 2,
    max: 10,
  }),
  restarts: integerOption({
    label: 'Restarts',
    help: 'Further trainings from other starting weights, which show whether the groups are stable.',
    default: 1,
    min: 0,
    max: 10,
  }),
  supervision: choiceOption({
    label: 'Semi-supervision',
    help: 'How far recorded values train the model of unrecorded ones: by 1 − π everywhere, or more in columns with more gaps.',
    choices: { fixed: 'The same π for every column', share: 'π = o / (1 + o), o being the share observed' },
    default: 'fixed',
  }),
  pi: numberOption({
    label: 'π',
    help:
      'The weight of the assumption that unrecorded values differ from recorded ones. It changes little, and is no ' +
      'sensitivity analysis.',
    default: 0.5,
    min: 0,
    max: 0.95,
  }),
  weights: choiceOption({
    label: 'Weights of candidates',
    help: 'Importance weights allow for how well each candidate fits the row. The quick form weighs by group alone.',
    choices: { importance: 'Importance weights', quick: 'By group alone' },
    default: 'importance',
  }),
  ...NEURAL_OPTIONS,
  // On a large table the bound creeps up for many thousands of steps more.
  steps: { ...NEURAL_OPTIONS.steps, default: 2000 },
  latent: latentOption('a quarter of the columns, and at least 4'),
};
