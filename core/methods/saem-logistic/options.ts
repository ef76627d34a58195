import { logSkewedOption, RISK_OPTIONS, selectionOption } from '../joint-model-options';
import { choiceOption, type ValueOf } from '../options';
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
  ...RISK_OPTIONS,
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };
