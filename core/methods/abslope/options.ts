import { choiceOption, integerOption } from '../options';
import { fdrOption } from '../selection-options';

export const VARIANTS = {
  corrected: 'SLOBE with a variance correction',
  abslope: 'ABSLOPE',
  published: 'SLOBE as published',
};

export const OPTIONS = {
  fdr: fdrOption,
  variant: choiceOption({
    label: 'Variant',
    help:
      'ABSLOPE draws the missing values, and is slower. SLOBE fills them with their means; as published it then ' +
      'treats these as data, and selects noise.',
    choices: VARIANTS,
    default: 'corrected',
  }),
  folds: integerOption({
    label: 'Cross-validation folds',
    help: 'For the error in predicting new patients. Each fold repeats the whole selection; 0 leaves this out.',
    default: 5,
    min: 0,
    max: 20,
  }),
};

export interface Options {
  fdr: number;
  variant: keyof typeof VARIANTS;
  folds: number;
}
