import { logSkewedOption, selectionOption } from '../joint-model-options';
import { choiceOption, integerOption, numberOption, type ValueOf } from '../options';
import { eventOption } from '../regression-options';

export const OPTIONS = {
  event: eventOption,
  algorithm: choiceOption({
    label: 'Algorithm',
    help: 'Both seek the same estimate. Exact EM is faster and has no simulation error.',
    choices: { exact: 'Exact EM', saem: 'SAEM, which simulates the gaps' },
    default: 'exact',
  }),
  standardErrors: choiceOption({
    label: 'Standard errors',
    help: "The paper's take the predictors' model as known, and are too small when much is missing.",
    choices: { full: 'Full', published: 'Coefficients only, as published' },
    default: 'full',
  }),
  selection: selectionOption,
  logSkewed: logSkewedOption,
  folds: integerOption({
    label: 'Cross-validation folds',
    help: 'For the ROC curve and calibration. 0 leaves them out.',
    default: 5,
    min: 0,
    max: 20,
  }),
  costRatio: numberOption({
    label: 'Cost of a missed event',
    help: 'In false alarms. A risk above 1 / (1 + cost) is flagged.',
    default: 5,
    min: 0.01,
    max: 1000,
  }),
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };
