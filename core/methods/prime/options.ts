import { choiceOption, integerOption, numberOption, switchOption, type ValueOf } from '../options';
import type { Question } from '../vocabulary';

export const OPTIONS = {
  form: choiceOption({
    label: 'Fit',
    help: 'By default the question decides: least squares to estimate effects, the lasso to select.',
    choices: { auto: 'From the question', prime: 'Least squares (PRIME)', sprime: 'Lasso (SPRIME)' },
    default: 'auto',
  }),
  bandwidth: numberOption({
    label: 'Bandwidth',
    help: 'A wide kernel flattens the imputations; a narrow one copies a single donor. By default, rows^(−1/6).',
    default: null,
    min: 0.001,
    max: 1e6,
  }),
  tuneBandwidth: switchOption({
    label: 'Tune the bandwidth',
    help: 'Tries half to twice the bandwidth, and keeps the one that best predicts hidden values.',
    default: false,
  }),
  directions: integerOption({
    label: 'Random directions',
    help: 'Rows are compared along these. Their number hardly matters.',
    default: 100,
    min: 1,
    max: 10_000,
  }),
  distribution: choiceOption({
    label: 'Entries of a direction',
    help: 'The alternatives of the paper. A sparse direction has entries of plus or minus one size, and zeros.',
    choices: {
      normal: 'Normal',
      uniform: 'Uniform',
      signs: 'Signs (s = 1)',
      sparse: 'Sparse (s = 3)',
      'very-sparse': 'Very sparse (s = root of the number of terms)',
    },
    default: 'normal',
  }),
  scaleDirections: switchOption({
    label: 'Scale each direction',
    help: "By the SD of the rows along it, as in the authors' code. The paper does not, and then needs a wider kernel.",
    default: true,
  }),
  mostDonors: integerOption({
    label: 'Most donors for a value',
    help: 'Beyond it they are sampled. By default all of them up to 10,000 rows, and 2,000 in a longer table.',
    default: null,
    min: 50,
    max: 1e6,
  }),
  intervals: choiceOption({
    label: 'Intervals of PRIME',
    help: 'Those of least squares treat the imputed values as known.',
    choices: { bootstrap: 'Bootstrap', 'least-squares': 'Least squares, as a preview' },
    default: 'bootstrap',
  }),
  resamples: integerOption({
    label: 'Bootstrap resamples',
    help: 'For the intervals of PRIME and the selection frequencies of SPRIME.',
    default: 200,
    min: 20,
    max: 10_000,
  }),
  penalty: numberOption({
    label: 'Penalty of SPRIME',
    help: "In the outcome's units, for standardised predictors. By default, by 10-fold cross-validation.",
    default: null,
    min: 0,
    max: 1e12,
  }),
  penaltyRule: choiceOption({
    label: 'Cross-validation rule',
    help: 'The least error predicts best, but lets in columns that do not matter.',
    choices: { least: 'Least error', 'one-se': 'Largest penalty within one standard error' },
    default: 'least',
  }),
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };

export function isPenalised({ form }: Options, question: Question): boolean {
  return form === 'auto' ? question === 'selection' : form === 'sprime';
}

const LONG_TABLE = 10_000;
const DONORS_OF_LONG_TABLE = 2000;

export function donorLimit({ mostDonors }: Options, rows: number): number {
  return mostDonors ?? (rows > LONG_TABLE ? DONORS_OF_LONG_TABLE : rows);
}

/** n^(-1/6). Where donors are sampled, further rows bring no closer ones, so the kernel stops narrowing. */
export function defaultBandwidth(options: Options, rows: number): number {
  return Math.min(rows, Math.max(LONG_TABLE, donorLimit(options, rows))) ** (-1 / 6);
}
