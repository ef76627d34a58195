import { MODEL_TYPES } from '../../table/column';
import type { Inputs } from '../method';
import { choiceOption, columnsOption, integerOption, levelOption, numberOption, switchOption } from '../options';
import { MODEL_OPTIONS, RESPONSE_ROLES } from '../regression-options';
import { otherFitsOption, resamplesOption } from '../weighting-options';

export const ROLES = {
  ...RESPONSE_ROLES,
  treatment: { types: ['binary'], optional: true },
  predictors: { types: MODEL_TYPES },
} as const;

export const ESTIMATORS = {
  imputation: 'Regression adjustment',
  weighting: 'Inverse probability weighting',
  multiplyRobust: 'Multiply robust',
} as const;

export const ADJUSTMENTS = {
  doublyRobust: 'Doubly robust',
  weighting: 'Weighting alone',
  regression: 'Outcome regression alone',
} as const;

export const OPTIONS = {
  ...MODEL_OPTIONS,
  treated: levelOption({
    label: 'Treated',
    help: 'The level that counts as treated. By default, the later of the two.',
    role: 'treatment',
  }),
  estimator: choiceOption({
    label: 'Main estimator',
    help: 'Regression adjustment fills the gaps, weighting reweights the complete rows, and the third does both. All are shown.',
    choices: ESTIMATORS,
    default: 'imputation',
  }),
  tilt: numberOption({
    label: 'Tilt',
    help:
      '0 takes missing values to be like those of similar complete patients; above 0, higher. It is a log odds ratio ' +
      'of being missing: per SD of a number, or for a level against the first.',
    default: 0,
    min: -5,
    max: 5,
    prominent: true,
  }),
  tiltColumns: columnsOption({
    label: 'Columns to tilt',
    help: 'For the tilt and the sensitivity analysis. By default, every predictor with gaps.',
    roles: ['predictors'],
    prominent: true,
  }),
  tiltRange: numberOption({
    label: 'Range of the sensitivity analysis',
    help: 'The fit is repeated with tilts from minus this to plus this. 0 leaves it out.',
    default: 1,
    min: 0,
    max: 5,
  }),
  oddsModel: choiceOption({
    label: 'Model for each pattern of gaps',
    help: 'A logistic regression of having the pattern rather than being complete, on what the pattern records.',
    choices: { main: 'Main effects', byOutcome: 'Separate for each outcome group' },
    default: 'main',
  }),
  imputationModel: choiceOption({
    label: 'Model for the missing values',
    help: 'Exponential times suit a Cox model of a few categorical predictors whose hazards are constant.',
    choices: { auto: 'Frequencies or regressions', exponential: 'Exponential survival times' },
    default: 'auto',
  }),
  draws: integerOption({
    label: 'Draws for each gap',
    help: 'For missing numbers; made even. By default 50, and fewer beyond 4,000 incomplete rows.',
    default: null,
    min: 2,
    max: 500,
  }),
  adjustment: choiceOption({
    label: 'Adjustment of a mean or effect',
    help: 'Doubly robust needs either the model of the outcome, or that of being treated or recorded, to be right.',
    choices: ADJUSTMENTS,
    default: 'doublyRobust',
  }),
  adjustmentModel: choiceOption({
    label: 'Models for that adjustment',
    help: 'By default they have squares and interactions where the terms are few and the rows many.',
    choices: {
      auto: 'From the data',
      main: 'Main effects',
      interactions: 'Main effects, squares and pairwise interactions',
      normal: 'Normal predictors in each group (yes/no outcome)',
    },
    default: 'auto',
  }),
  horizon: numberOption({
    label: 'Time of the predicted risk',
    help: 'A Cox model exports each patient’s risk of the event by this time. By default, the median of the times.',
    default: null,
    min: 0,
    max: 1e12,
  }),
  intervals: choiceOption({
    label: 'Intervals',
    help: 'Only a bootstrap of patients through every stage gives valid intervals.',
    choices: { bootstrap: 'Bootstrap', none: 'None' },
    default: 'bootstrap',
  }),
  resamples: resamplesOption(500),
  otherFits: otherFitsOption,
  normaliseTilt: switchOption({
    label: 'Normalise the tilted weights',
    help: 'Off gives the published weights, which do not total the rows and depend on where a column has its zero.',
    default: true,
  }),
  pull: numberOption({
    label: 'Pull',
    help: 'Draws the missing values of one tilted column towards a reference value. At 0.5, by up to half the way.',
    default: 0,
    min: 0,
    max: 100,
  }),
  pullTowards: numberOption({
    label: 'Reference value of the pull',
    help: 'In the column’s own units, such as the middle of a normal range.',
    default: null,
    min: -1e12,
    max: 1e12,
  }),
  borrowFirst: numberOption({
    label: 'Share like those who lack the first',
    help: 'Where two predictors have gaps: the share of patients lacking both who resemble those lacking only the first by name.',
    default: 0,
    min: 0,
    max: 1,
  }),
  borrowSecond: numberOption({
    label: 'Share like those who lack the second',
    help: 'The same for the second by name. The rest resemble the complete patients.',
    default: 0,
    min: 0,
    max: 1,
  }),
};

export type MultistageInputs = Inputs<typeof ROLES, typeof OPTIONS>;
export type Options = MultistageInputs['options'];
