import { choiceOption, columnsOption, integerOption, numberOption, switchOption, type ValueOf } from '../options';

export const ESTIMATORS = {
  pooled: 'Pooled over all pivots',
  algebraic: 'Algebraic, as published',
  graphical: 'Graphical, as published (two components)',
};

export const OPTIONS = {
  mnarColumns: columnsOption({
    label: 'Columns missing because of their own value',
    help:
      'The other columns are the pivots, which must be complete or missing completely at random. By default, the ' +
      'columns with over 5% missing that the fuller ones can predict.',
    roles: ['features'],
    prominent: true,
  }),
  rank: integerOption({
    label: 'Components',
    help: "At most the number of pivots. By default, those before the steepest drop in the pivots' scree plot.",
    default: null,
    min: 1,
    max: 50,
  }),
  estimator: choiceOption({
    label: 'Estimator',
    help: 'The published ones take the median over small sets of pivots, and vary more.',
    choices: ESTIMATORS,
    default: 'pooled',
  }),
  pairs: choiceOption({
    label: 'Correlation of two MNAR columns',
    help: 'For the pooled estimator. The components give a steadier figure, but miss whatever else the two share.',
    choices: { rows: 'From the rows that have both', components: 'From the components' },
    default: 'rows',
  }),
  noiseVariance: numberOption({
    label: 'Noise variance',
    help: 'Of each column, after any standardising. By default, from the eigenvalues beyond the components.',
    default: null,
    min: 0,
    max: 1e12,
  }),
  standardise: switchOption({
    label: 'Standardise the columns',
    help: 'The model gives every column the same noise, so turn this off only if they share a unit.',
    default: true,
  }),
  imputeFrom: choiceOption({
    label: 'Impute from',
    help: 'Using every observed value of a row is usually more accurate.',
    choices: { observed: 'All observed values', pivots: 'The pivots only, as published' },
    default: 'observed',
  }),
  resamples: integerOption({
    label: 'Bootstrap resamples',
    help: 'For the intervals of the means and standard deviations.',
    default: 500,
    min: 40,
    max: 10_000,
  }),
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };
