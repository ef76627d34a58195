import { isFarFromNormal } from '../../models/selection/standardise';
import type { Inputs } from '../method';
import { choiceOption, integerOption, numberOption, switchOption } from '../options';

export const VARIANTS = {
  robust: 'Robust Lasso-Zero',
  plain: 'Plain Lasso-Zero',
  'justice-pursuit': 'Thresholded Justice Pursuit',
} as const;

const SOLVERS = {
  simplex: 'Simplex (exact)',
  'admm-cosine': 'ADMM, cosine dictionaries',
  'admm-gaussian': 'ADMM, Gaussian dictionaries',
} as const;

export const OPTIONS = {
  confirm: switchOption({
    label: 'Confirm the selection',
    help:
      'Refits the selected variables on rows without gaps and keeps those that hold. Without it, correlated ' +
      'variables are often selected wrongly.',
    default: true,
  }),
  alpha: numberOption({
    label: 'False alarm rate',
    help: 'The chance of selecting anything when no variable matters. It is not the share of selections that are false.',
    default: 0.05,
    min: 0.001,
    max: 0.5,
  }),
  variant: choiceOption({
    label: 'Variant',
    help:
      'Plain Lasso-Zero makes no allowance for badly filled rows. Justice Pursuit uses no noise dictionaries, so ' +
      'you must set its threshold or how many variables to keep.',
    choices: VARIANTS,
    default: 'robust',
  }),
  outliers: switchOption({
    label: 'Allow for outlying outcomes',
    help: 'Lets any row be discounted, not only those with a gap. Justice Pursuit always does.',
    default: false,
  }),
  threshold: numberOption({
    label: 'Fixed threshold',
    help: "Selects coefficients larger than this, in the outcome's units per SD of the predictor, in place of the false alarm rate.",
    default: null,
    min: 0,
    max: 1e12,
  }),
  keep: integerOption({
    label: 'Variables to keep',
    help: 'Selects this many of the strongest variables, in place of the false alarm rate.',
    default: null,
    min: 1,
    max: 1000,
  }),
  lambda: numberOption({
    label: 'Cost of discounting a row',
    help: 'Lambda in the paper. The higher it is, the fewer rows are discounted.',
    default: 1,
    min: 0.01,
    max: 100,
  }),
  dictionaries: integerOption({
    label: 'Noise dictionaries',
    help: 'Sets of random columns that soak up the noise. Each coefficient is the median over them.',
    default: 30,
    min: 1,
    max: 100,
  }),
  nullDraws: integerOption({
    label: 'Noise outcomes',
    help: 'Outcomes of pure noise, which set the threshold. By default 199 with the simplex and 99 with ADMM. The time grows in step.',
    default: null,
    min: 9,
    max: 999,
  }),
  nulls: choiceOption({
    label: 'Kind of noise outcome',
    help: 'By default normal, unless the outcome is skewed or has long tails.',
    choices: { auto: "From the outcome's shape", gaussian: 'Normal', permutation: 'The outcome, shuffled' },
    default: 'auto',
  }),
  solver: choiceOption({
    label: 'Solver',
    help: 'By default the simplex up to 200 rows, and above that ADMM with cosine dictionaries, which is far quicker there.',
    choices: { auto: 'From the number of rows', ...SOLVERS },
    default: 'auto',
  }),
  iterations: integerOption({
    label: 'ADMM iterations',
    help: 'More bring ADMM closer to the exact solution. The false alarm rate holds for any number.',
    default: 150,
    min: 20,
    max: 5000,
  }),
};

export type Options = Inputs<object, typeof OPTIONS>['options'];

/** The options, with every choice that was left open made. */
export interface Settings extends Options {
  solver: keyof typeof SOLVERS;
  nulls: 'gaussian' | 'permutation';
  /** 0 where the analyst sets the threshold. */
  nullDraws: number;
}

export const MOST_SIMPLEX_ROWS = 200;

export const hasFixedThreshold = ({ threshold, keep }: Options): boolean => threshold !== null || keep !== null;

export function settle(options: Options, y: Float64Array): Settings {
  const isPursuit = options.variant === 'justice-pursuit';
  const automatic = isPursuit || y.length <= MOST_SIMPLEX_ROWS ? 'simplex' : 'admm-cosine';
  const solver = options.solver === 'auto' ? automatic : options.solver;
  return {
    ...options,
    solver,
    dictionaries: isPursuit ? 0 : options.dictionaries,
    outliers: isPursuit || options.outliers,
    nulls: options.nulls !== 'auto' ? options.nulls : isFarFromNormal(y) ? 'permutation' : 'gaussian',
    nullDraws: hasFixedThreshold(options) ? 0 : (options.nullDraws ?? (solver === 'simplex' ? 199 : 99)),
  };
}

/** The threshold is the noise outcome of this rank, from the top. The 1e-9 keeps 0.29 x 100 from falling short of 29. */
export function thresholdRank({ alpha, nullDraws }: Settings): number {
  return Math.floor(alpha * (nullDraws + 1) + 1e-9);
}
