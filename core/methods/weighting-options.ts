import { FLEXIBILITIES, type Flexibility } from '../models/weighting/working-model';
import { choiceOption, integerOption, switchOption, type ChoiceOption, type NumberOption } from './options';

/** Options that mean the same in every weighting method. */

export const propensityTermsOption: ChoiceOption<Flexibility> = choiceOption({
  label: 'Model for being recorded',
  help: 'The terms from which each row’s chance of being recorded is estimated. More terms need more rows.',
  choices: FLEXIBILITIES,
  default: 'main',
});

export const otherFitsOption = switchOption({
  label: 'Show the other fits',
  help: 'The method’s other estimators, beside the chosen one. A long table runs about twice as fast without them.',
  default: true,
});

export function resamplesOption(resamples: number): NumberOption<number> {
  return integerOption({
    label: 'Bootstrap resamples',
    help: 'Each draws patients with replacement and repeats the whole fit. More give steadier intervals.',
    default: resamples,
    min: 20,
    max: 10_000,
  });
}
