import { choiceOption, switchOption } from './options';

/** Options that mean the same in both joint models. */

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
