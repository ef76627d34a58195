import type { Request } from './estimator';
import type { OddsForm } from './odds';
import { ESTIMATORS } from './options';
import type { ImputationForm } from './stage-one';

export const VARIANT_LABELS: Record<Request['variant'], string> = {
  ...ESTIMATORS,
  completeCases: 'Complete cases',
  rates: 'Exponential model',
};

export const ODDS_LABELS: Record<OddsForm, string> = {
  byOutcome: 'Predictors, by outcome group',
  main: 'Predictors and outcome',
  outcome: 'Outcome only',
  constant: 'Constant',
};

export const IMPUTATION_LABELS: Record<ImputationForm, string> = {
  frequencies: 'Frequencies',
  exponential: 'Exponential times',
  chain: 'Regressions',
  discriminant: 'Discriminant analysis',
};

export const ASSUMPTION =
  'It assumes that the values a patient lacks are distributed as among complete patients with the same outcome and the ' +
  'same recorded predictors (complete-case missing value, CCMV). The data cannot test this. It holds under MCAR, and ' +
  'is MAR where all incomplete rows lack the same predictors.';

export const MAR_CONDITION =
  'Any missing predictors are taken to be like those of similar complete patients. That is MAR only where all ' +
  'incomplete rows lack the same predictors; otherwise it is another assumption, which the data cannot test either.';

export const MNAR_CONDITION =
  'This estimate holds for one kind of MNAR only, in which missing predictors are like those of similar complete patients. If ' +
  'they are higher or lower than that, read the sensitivity curve instead.';

export const NOTES = {
  cox:
    'A Cox model takes each hazard ratio to be constant over time; that is not tested here. ' +
    'Ties are handled by Breslow’s method, and by Efron’s among the complete cases.',
  regression:
    'Beyond the paper, which treats a Cox model, a mean and a treatment effect: the same weighted rows are given to an ordinary regression.',
  mean: 'Among patients with the same predictors, having the outcome recorded must be unrelated to the outcome. The tilt does not relax this.',
  effect:
    'The difference is caused by the treatment only if the predictors, all measured before it, hold everything that affects both it and the outcome.',
};
