import { choiceOption, columnsOption, numberOption, type ValueOf } from '../options';
import { resamplesOption } from '../weighting-options';

export const OPTIONS = {
  incompletePredictor: columnsOption({
    label: 'Predictor whose gaps are modelled',
    help: 'Needed only where several predictors have gaps. Choose one: rows that lack any other are left out.',
    roles: ['predictors'],
  }),
  index: choiceOption({
    label: 'Index',
    help:
      'The score on which rows count as alike. The published one is biased where the incomplete predictor is ' +
      'correlated with the others.',
    choices: { fitted: 'Fitted to the recorded rows', published: 'As published' },
    default: 'fitted',
  }),
  variance: choiceOption({
    label: 'Spread of the outcome',
    help: 'Where it changes over follow-up, giving less weight to noisier times gains precision. That needs a time of visit.',
    choices: { constant: 'Every row counts alike', 'by-time': 'Changes with the time of visit' },
    default: 'constant',
  }),
  bandwidthFactor: numberOption({
    label: 'Bandwidth factor',
    help: 'Larger values average over less similar rows. By default 1, or 0.7 where patients have several rows.',
    default: null,
    min: 0.1,
    max: 10,
  }),
  intervals: choiceOption({
    label: 'Intervals',
    help: 'Either kind allows for the gaps and for repeated rows. The bootstrap is slower, and safer in a small study.',
    choices: { sandwich: 'Sandwich', bootstrap: 'Bootstrap', none: 'None' },
    default: 'sandwich',
  }),
  resamples: resamplesOption(500),
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };
