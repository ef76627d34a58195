import { logSkewedOption, RISK_OPTIONS } from '../joint-model-options';
import { TRAINING_OPTIONS } from '../neural-options';
import { choiceOption, columnsOption, integerOption, numberOption, switchOption, type ValueOf } from '../options';
import { eventOption } from '../regression-options';

export const OPTIONS = {
  event: eventOption,
  mnarColumns: columnsOption({
    label: 'Columns missing not at random',
    help:
      'Under MNAR, those whose recording depends on their own value. By default, all with 10 or more gaps that are ' +
      'not strongly skewed.',
    roles: ['predictors'],
    prominent: true,
  }),
  recording: choiceOption({
    label: 'Recording depends on',
    help: 'Under MNAR. Anything left out is assumed to play no part; the more is put in, the less the data can tell.',
    choices: {
      own: 'The value itself',
      outcome: 'The value itself and the outcome',
      all: 'All predictors and the outcome',
    },
    default: 'own',
    prominent: true,
  }),
  drivers: columnsOption({
    label: 'And also on',
    help: 'Under MNAR, further predictors on which recording depends.',
    roles: ['predictors'],
    prominent: true,
  }),
  slope: numberOption({
    label: 'Stated own-value slope',
    help: 'Under MNAR, the log odds of being recorded per SD of the value. By default it is estimated.',
    default: null,
    min: -5,
    max: 5,
  }),
  sweep: switchOption({
    label: 'Sweep the own-value slope',
    help: 'Under MNAR, refits with slopes from −1 to 1, to show how far the odds ratios depend on it.',
    default: true,
  }),
  logSkewed: logSkewedOption,
  algorithm: choiceOption({
    label: 'Algorithm',
    help: 'Under MCAR and MAR both seek the same estimate, which exact EM finds much sooner.',
    choices: { auto: 'The network under MNAR, otherwise exact EM', network: 'Always the network' },
    default: 'auto',
  }),
  refine: switchOption({
    label: "Refine the network's estimate",
    help: 'Climbs from it to the maximum of the likelihood. Without this, as published, it keeps the noise of training.',
    default: true,
  }),
  intervals: choiceOption({
    label: "The network's intervals",
    help: "The rows' scores suit large samples; the bootstrap is slower.",
    choices: { auto: 'Bootstrap under 10 rows per parameter', scores: "From the rows' scores", bootstrap: 'Bootstrap' },
    default: 'auto',
  }),
  resamples: integerOption({
    label: 'Bootstrap resamples',
    help: 'Where the bootstrap is used.',
    default: 200,
    min: 20,
    max: 5000,
  }),
  steps: integerOption({ label: 'Training steps', help: 'Each takes 256 rows.', default: 1200, min: 1, max: 20_000 }),
  rate: TRAINING_OPTIONS.rate,
  draws: integerOption({
    label: 'Draws per row',
    help: 'In training. More tighten the bound.',
    default: 10,
    min: 1,
    max: 100,
  }),
  ...RISK_OPTIONS,
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };
