import { choiceOption, integerOption, numberOption, switchOption } from '../options';
import { eventOption } from '../regression-options';
import { fdrOption } from '../selection-options';

const FILLINGS = { published: 'Without the outcome, as published', 'outcome-aware': 'Using the outcome' };

export const AGGREGATIONS = {
  average: 'Averaged estimate, offset 1/M',
  strict: 'Averaged estimate, offset 1',
  quantile: 'Quantile of p-values',
};

export const OPTIONS = {
  event: eventOption,
  fdr: fdrOption,
  filling: choiceOption({
    label: 'Draw the missing values',
    help:
      'Using the outcome gives fewer false selections in large tables. It needs a measured outcome and 50 rows to ' +
      'a term, and assumes a linear model.',
    choices: FILLINGS,
    default: 'published',
  }),
  draws: integerOption({
    label: 'Draws',
    help: 'M: how often the gaps and the decoys are drawn. One draw is the ordinary knockoff+ filter.',
    default: 10,
    min: 1,
    max: 200,
  }),
  aggregation: choiceOption({
    label: 'Combine the draws by',
    help: 'An offset of 1 and the quantile are more cautious, and often select nothing.',
    choices: AGGREGATIONS,
    default: 'average',
  }),
  quantile: numberOption({
    label: 'Quantile',
    help: 'Used only where the draws are combined by a quantile of p-values.',
    default: 0.3,
    min: 0.05,
    max: 1,
  }),
  ranks: choiceOption({
    label: 'Use the ranks of the outcome',
    help: 'Ranks keep a few extreme values of a measured outcome from deciding the result.',
    choices: { auto: 'If it is far from normal', always: 'Always', never: 'Never' },
    default: 'auto',
  }),
  likelihood: switchOption({
    label: 'Compare with a likelihood fit',
    help: 'With at least 10 rows to a term, also lists what Benjamini-Hochberg selects from a regression by EM.',
    default: true,
  }),
};

export interface Options {
  event: string | null;
  fdr: number;
  filling: keyof typeof FILLINGS;
  draws: number;
  aggregation: keyof typeof AGGREGATIONS;
  quantile: number;
  ranks: 'auto' | 'always' | 'never';
  likelihood: boolean;
}
