import { refusal, type Problem } from '../common/refusal';
import { choiceOption, integerOption, numberOption, switchOption } from './options';

/** Options that mean the same in the joint models. */

export const selectionOption = choiceOption({
  label: 'Choose predictors by BIC',
  help: 'Also reports the smaller model that BIC prefers. The main estimates and the predictions keep every predictor.',
  choices: { auto: 'Unless it would be slow', always: 'Always', never: 'Never' },
  default: 'auto',
});

export const logSkewedOption = switchOption({
  label: 'Take logarithms of skewed predictors',
  help: 'For positive, strongly skewed predictors with gaps. Their effects are then per doubling.',
  default: false,
});

export const RISK_OPTIONS = {
  folds: integerOption({
    label: 'Cross-validation folds',
    help: 'For the ROC curve and calibration. 0 leaves them out.',
    default: 5,
    min: 0,
    max: 20,
  }),
  costRatio: numberOption({
    label: 'Cost of a missed event',
    help: 'In false alarms. A risk above 1 / (1 + cost) is flagged.',
    default: 5,
    min: 0.01,
    max: 1000,
  }),
};

export function checkFolds(folds: number): Problem[] {
  if (folds !== 1) return [];
  return [refusal('Cross-validation (option "folds") needs at least 2 folds. Choose 0 to leave it out.')];
}
