import { FLEXIBILITIES } from '../../models/weighting/working-model';
import { choiceOption, switchOption, type ValueOf } from '../options';
import { MODEL_OPTIONS } from '../regression-options';
import { otherFitsOption, propensityTermsOption, resamplesOption } from '../weighting-options';

export const OPTIONS = {
  ...MODEL_OPTIONS,
  distribution: choiceOption({
    label: 'Distribution of the incomplete predictor',
    help: 'Of a number, given the other predictors. Log-normal suits a skewed laboratory value. A category needs no choice.',
    choices: { normal: 'Normal', logNormal: 'Log-normal', exponential: 'Exponential' },
    default: 'normal',
    prominent: true,
  }),
  estimator: choiceOption({
    label: 'Estimator',
    help: 'Maximum likelihood is steadier with few rows or few gaps, but needs the model for the incomplete predictor to be right.',
    choices: { weighted: 'Weighted equations', likelihood: 'Maximum likelihood' },
    default: 'weighted',
  }),
  propensityTerms: propensityTermsOption,
  predictorTerms: choiceOption({
    label: 'Model for the incomplete predictor',
    help: 'The terms in the other predictors from which it is modelled. More terms need more rows.',
    choices: FLEXIBILITIES,
    default: 'main',
  }),
  stepwise: switchOption({
    label: 'Add interactions stepwise',
    help: 'Adds pairwise interactions with p < 0.20 to the model for being recorded and to that for the incomplete predictor.',
    default: false,
  }),
  intervals: choiceOption({
    label: 'Intervals',
    help: 'The sandwich is quick, but too narrow in small samples. The bootstrap repeats the whole fit.',
    choices: { sandwich: 'Sandwich', bootstrap: 'Bootstrap' },
    default: 'sandwich',
  }),
  resamples: resamplesOption(500),
  otherFits: otherFitsOption,
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };

export type Estimator = Options['estimator'];
