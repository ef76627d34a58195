import { MODEL_TYPES, NUMERIC_TYPES } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkSelection } from './check';
import { describeFit } from './findings';
import { fitSelection } from './fit';
import { hasFixedThreshold, OPTIONS, settle } from './options';
import { applyRefit } from './refit';
import { prepareSample } from '../../models/selection/sample';

export const robustLassoZero = defineMethod({
  id: 'robust-lasso-zero',
  title: 'Robust Lasso-Zero',
  summary:
    'Finds the few variables that go with a measured outcome, even when values are missing because they are extreme. ' +
    'Each find is then checked on the rows without gaps.',
  citation:
    'Descloux, Boyer, Josse, Sportisse and Sardy (2022), Robust Lasso-Zero for Sparse Corruption and Model Selection ' +
    'with Missing Covariates',
  questions: ['selection'],
  standing: 'established',
  mechanisms: ['mcar', 'mar', 'mnar'],
  roles: { outcome: { types: NUMERIC_TYPES }, predictors: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise: ({ wide, terms, mechanism }) => ({
    grade: 'good',
    because: wide
      ? `Robust Lasso-Zero is made for finding a few among ${terms - 1} terms with so few rows.`
      : 'Robust Lasso-Zero seldom selects a column that does not ' +
        `matter${mechanism === 'mnar' ? ', even where values are missing because they are extreme' : ', and needs no model for the gaps'}.`,
  }),
  isSlow: ({ rows, terms }) => rows * terms > 1e5,
  // Without noise outcomes there is one program to solve, and so one thread at work.
  memory: (size, options) =>
    hasFixedThreshold(options)
      ? { once: designCopies(size, 7), perThread: 0 }
      : { once: designCopies(size, 4), perThread: designCopies(size, 3) },
  check: ({ columns, options }) => checkSelection(columns, options),
  async run({ columns, options }, context) {
    const sample = prepareSample(columns);
    return describeFit(await fitSelection(sample, settle(options, sample.y), context), columns.outcome, options);
  },
  apply: applyRefit,
});
