import { latentOption, NEURAL_OPTIONS } from '../neural-options';
import { choiceOption, columnsOption, integerOption, numberOption, switchOption, type ValueOf } from '../options';
import type { RoleId } from '../vocabulary';

const roles: RoleId[] = ['features', 'outcome', 'predictors', 'auxiliary'];

export const OPTIONS = {
  mnarColumns: columnsOption({
    label: 'Recorded according to their own value',
    help: 'Under MNAR: the columns in which the unseen value may be why it is missing. If none is chosen, every column with gaps.',
    roles,
    prominent: true,
  }),
  drivers: columnsOption({
    label: 'Columns that also drive recording',
    help: 'Under MNAR: columns that affect whether others are recorded. Leaving out a real one creates bias.',
    roles,
    prominent: true,
  }),
  slope: numberOption({
    label: 'Stated slope',
    help:
      'Under MNAR: the log odds of a number being recorded, per SD of its own value. Negative means that high ' +
      'values go missing. By default it is learned.',
    default: null,
    min: -10,
    max: 10,
  }),
  recording: choiceOption({
    label: 'Missingness model',
    help: "Under MNAR. The paper's models, on all columns, often fail to find a value that hides itself.",
    choices: {
      chosen: 'Own value and chosen columns',
      all: 'All columns',
      'all-random': 'All columns, from random slopes',
      network: 'All columns, with a hidden layer',
    },
    default: 'chosen',
  }),
  sweep: switchOption({
    label: 'Slope sweep',
    help: 'Under MNAR: refits with the slope fixed from -2 to 2 per SD, to show how far the answer depends on it.',
    default: true,
  }),
  search: choiceOption({
    label: 'Search',
    help:
      'Thorough tries three latent sizes with three starts each and keeps the best on held-out rows. It takes ' +
      'about five times as long.',
    choices: { quick: 'One network', thorough: 'Thorough' },
    default: 'quick',
  }),
  ...NEURAL_OPTIONS,
  rate: { ...NEURAL_OPTIONS.rate, default: 0.01 },
  latent: latentOption('a quarter of the columns, and at least 2'),
  layers: integerOption({ label: 'Hidden layers', help: 'With 0 the decoder is linear.', default: 1, min: 0, max: 2 }),
  draws: integerOption({
    label: 'Draws in training',
    help: 'K of the importance-weighted bound. More tighten it, and slow each step.',
    default: 5,
    min: 1,
    max: 50,
  }),
};

export type Settings = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };

/** Whether the options describe how values came to be recorded, which only MNAR uses. */
export function statesRecording({ mnarColumns, drivers, slope, recording }: Settings): boolean {
  return Boolean(mnarColumns?.length || drivers?.length) || slope !== null || recording !== 'chosen';
}
