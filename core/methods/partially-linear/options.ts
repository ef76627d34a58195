import { choiceOption, columnsOption, numberOption, type ValueOf } from '../options';
import { otherFitsOption, propensityTermsOption, resamplesOption } from '../weighting-options';

export const ESTIMATORS = {
  augmented: 'Augmented',
  published: 'Augmented as published',
  weighted: 'Weighted',
} as const;

export type Estimator = keyof typeof ESTIMATORS;

export const OPTIONS = {
  curve: columnsOption({
    label: 'Adjust for as a curve',
    help: 'One number without gaps, such as age or time. It gets no coefficient. By default, the one with the most different values.',
    roles: ['predictors'],
    prominent: true,
  }),
  curveScale: choiceOption({
    label: 'Scale of the curve',
    help: 'Logarithms or ranks spread a skewed column evenly, so that one bandwidth suits all of it.',
    choices: { original: 'As recorded', log: 'Logarithm', rank: 'Rank' },
    default: 'original',
  }),
  estimator: choiceOption({
    label: 'Estimator',
    help: 'The augmented forms also learn from incomplete rows. The published one is less stable, and needs gaps in every straight-line predictor.',
    choices: ESTIMATORS,
    default: 'augmented',
  }),
  propensity: choiceOption({
    label: 'Chance of being recorded',
    help: 'How it is estimated. The kernel assumes no shape, but needs gaps in every straight-line predictor.',
    choices: { logistic: 'Logistic regression', probit: 'Probit regression', kernel: 'Kernel smoothing' },
    default: 'logistic',
  }),
  propensityTerms: propensityTermsOption,
  bandwidth: numberOption({
    label: 'Bandwidth',
    help: 'How far the curve looks to either side, in its column’s units (or natural logarithms, or ranks from 0 to 1). Wider is smoother.',
    default: null,
    min: 1e-9,
    max: 1e12,
  }),
  bandwidthRule: choiceOption({
    label: 'Automatic bandwidth',
    help: 'The plug-in rule follows how much the outcome bends, and is erratic where it does not.',
    choices: { spread: 'From the column’s spread', 'plug-in': 'Plug-in (Ruppert, Sheather and Wand)' },
    default: 'spread',
  }),
  intervals: choiceOption({
    label: 'Intervals',
    help: 'The sandwich is quick, but a little narrow under 1,000 rows, and gives the curve no band.',
    choices: { auto: 'Bootstrap up to 10,000 rows, then sandwich', bootstrap: 'Bootstrap', sandwich: 'Sandwich' },
    default: 'auto',
  }),
  resamples: resamplesOption(200),
  otherFits: otherFitsOption,
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };

export const MOST_ROWS_TO_RESAMPLE = 10_000;

export function isResampled({ intervals }: Options, rows: number): boolean {
  return intervals === 'auto' ? rows <= MOST_ROWS_TO_RESAMPLE : intervals === 'bootstrap';
}
