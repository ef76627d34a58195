import { MODEL_TYPES, NUMERIC_TYPES } from '../../table/column';
import type { Inputs } from '../method';
import { choiceOption, columnsOption, integerOption, numberOption, switchOption } from '../options';
import { eventOption, familyOption } from '../regression-options';
import { propensityTermsOption, resamplesOption } from '../weighting-options';

export const ROLES = {
  outcome: { types: MODEL_TYPES },
  predictors: { types: MODEL_TYPES },
  auxiliary: { types: MODEL_TYPES, optional: true },
  probability: { types: NUMERIC_TYPES, optional: true },
} as const;

export const OPTIONS = {
  family: familyOption,
  event: eventOption,
  tested: columnsOption({
    label: 'Predictors to test together',
    help: 'One test of whether any of these matters. Left empty, each predictor is tested in turn.',
    roles: ['predictors'],
    prominent: true,
  }),
  nullValue: numberOption({
    label: 'Coefficient under the null hypothesis',
    help: 'For a single tested term: per unit, and as a log odds ratio or log rate ratio where the model has ratios.',
    default: 0,
    min: -1e9,
    max: 1e9,
  }),
  fitTests: switchOption({
    label: 'Test the model’s fit',
    help: 'Looks for curvature in each numeric predictor, and for interaction.',
    default: true,
  }),
  basis: choiceOption({
    label: 'Shapes of curvature',
    help: 'Waves in a predictor’s rank are not swayed by outliers. Polynomials are more sensitive to a single bend.',
    choices: { waves: 'Cosines and sines', polynomials: 'Polynomials' },
    default: 'waves',
  }),
  shapes: integerOption({
    label: 'Number of shapes',
    help: 'More can find finer wiggles, at a cost in power for simple bends.',
    default: 5,
    min: 1,
    max: 10,
  }),
  propensity: choiceOption({
    label: 'Chance of being recorded',
    help: 'The tests hold only if this is right. Shares need no model, but allow one numeric column at most.',
    choices: { logistic: 'By logistic regression', shares: 'Shares within categories, smoothed over one number' },
    default: 'logistic',
  }),
  propensityTerms: propensityTermsOption,
  propensityColumns: columnsOption({
    label: 'Columns that explain the gaps',
    help:
      'By default the outcome and every complete predictor and auxiliary column, with their products with a yes/no ' +
      'outcome. If you choose columns, only those enter.',
    roles: ['outcome', 'predictors', 'auxiliary'],
  }),
  augmented: switchOption({
    label: 'Also use the incomplete rows',
    help:
      'More powerful, by averaging over what the missing values might be. For gaps in one categorical predictor, or in ' +
      'one or two numeric ones.',
    default: false,
  }),
  intervals: choiceOption({
    label: 'Intervals',
    help: 'For the coefficients only; the tests do not use them. The bootstrap is safer in a small sample.',
    choices: { sandwich: 'Sandwich', bootstrap: 'Bootstrap' },
    default: 'sandwich',
  }),
  resamples: resamplesOption(500),
};

export type ChosenInputs = Inputs<typeof ROLES, typeof OPTIONS>;
export type Options = ChosenInputs['options'];
