import { choiceOption, levelOption, numberOption, switchOption, type ValueOf } from '../options';
import { resamplesOption } from '../weighting-options';

export const ESTIMATORS = { augmented: 'Weighted and imputed', weighted: 'Weighted', imputed: 'Imputed' } as const;

export const OPTIONS = {
  oddsRatio: numberOption({
    label: 'Assumed odds ratio of being missing, per SD of the outcome',
    help:
      'Your assumption: the data cannot show it. At 2, of two similar patients, the one whose outcome is one standard ' +
      'deviation higher has twice the odds of lacking it. Below 1, low values go missing. 1 is MAR. By default a ' +
      'range is tried.',
    default: null,
    min: 0.01,
    max: 100,
    prominent: true,
  }),
  largestOddsRatio: numberOption({
    label: 'Largest odds ratio to try',
    help: 'The strongest dependence that you find plausible. At 3, the range is from 1/3 to 3.',
    default: 3,
    min: 1.1,
    max: 100,
    prominent: true,
  }),
  logOddsRatioSe: numberOption({
    label: 'Standard error of the log odds ratio',
    help: 'Where another study estimated the odds ratio: ln(upper / lower) / 3.92, from its 95% limits per SD.',
    default: 0,
    min: 0,
    max: 5,
  }),
  recontactedLevel: levelOption({
    label: 'Level for recontacted',
    help: 'The level that marks a recontacted patient. By default, the later of two levels.',
    role: 'recontacted',
  }),
  missingnessModel: choiceOption({
    label: 'How the predictors affect being missing',
    help: 'Smoothing assumes no shape, but its intervals can be too narrow. By default it serves only categories.',
    choices: {
      auto: 'From the predictors',
      kernel: 'In any way (kernel smoothing)',
      logistic: 'Logistic, main effects',
    },
    default: 'auto',
  }),
  estimator: choiceOption({
    label: 'Estimator',
    help: 'They agree in large samples. By default, weighted and imputed. The logistic model has only the weighted one.',
    choices: { auto: 'From the model', ...ESTIMATORS },
    default: 'auto',
  }),
  bandwidth: numberOption({
    label: 'Bandwidth',
    help: 'Of kernel smoothing, in SDs of a predictor. By default rows^(−1/3) for one numeric predictor, rows^(−1/4) for two.',
    default: null,
    min: 0.001,
    max: 1e6,
  }),
  intervals: choiceOption({
    label: 'Intervals',
    help: 'By default, likelihood with smoothing and bootstrap with the logistic model; Wald past 5,000 rows.',
    choices: { auto: 'From the data', likelihood: 'Empirical likelihood', bootstrap: 'Bootstrap', wald: 'Wald' },
    default: 'auto',
  }),
  resamples: resamplesOption(200),
  sensitivity: switchOption({
    label: 'Check sensitivity',
    help: 'Refits over the range of odds ratios, with the other estimators, and at half and twice the bandwidth.',
    default: true,
  }),
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };

/** Beyond this the three kinds of interval hardly differ, and two are slow. */
export const MANY_ROWS = 5000;

export function needsKernel({ bandwidth, estimator }: Options): boolean {
  return bandwidth !== null || !['auto', 'weighted'].includes(estimator);
}

/** Smoothing over even one number can leave the intervals far too narrow. Categories alone are matched exactly. */
export function usesKernel(options: Options, numericPredictors: number): boolean {
  if (options.missingnessModel !== 'auto') return options.missingnessModel === 'kernel';
  return numericPredictors === 0 || needsKernel(options);
}
