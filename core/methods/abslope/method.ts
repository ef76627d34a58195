import { partOf } from '../../common/progress';
import { tableWithGaps } from '../../models/selection/gaps';
import { prepareSample } from '../../models/selection/sample';
import { MODEL_TYPES, NUMERIC_TYPES } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkSlope, groupsIn } from './check';
import { describeRun } from './findings';
import { fitSlope } from './fit';
import { OPTIONS } from './options';
import { applySlope, heldOutError } from './predict';

export const abslope = defineMethod({
  id: 'abslope',
  title: 'Adaptive Bayesian SLOPE',
  summary:
    'Selects the variables that go with a measured outcome while it fills their gaps, aiming at a set share of false ' +
    'finds. Gives coefficients and predictions, but no intervals.',
  citation: 'Jiang (2020), Statistical Inference with Incomplete and High-Dimensional Data, chapter 3',
  questions: ['selection'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar'],
  roles: { outcome: { types: NUMERIC_TYPES }, predictors: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise: ({ incomplete }) =>
    incomplete.some(({ factor, skewed }) => factor || skewed)
      ? {
          grade: 'usable',
          because: 'It uses every row with an outcome, but fills categories and skewed values as if they were normal.',
        }
      : {
          grade: 'good',
          because: 'It uses every row with an outcome, and aims at a false discovery rate, without a guarantee.',
        },
  isSlow: ({ rows, terms }) => (rows + 3 * terms) * terms ** 2 > 2e8,
  memory: (size) => ({ once: designCopies(size, 16) + 20 * size.terms ** 2, perThread: 0 }),
  check: ({ columns, options }) => checkSlope(columns, options),

  run({ columns, options }, context) {
    const sample = prepareSample(columns);
    const table = tableWithGaps(sample);
    const share = 1 / (1 + options.folds);
    context.progress(0, 'Selecting');
    const fit = fitSlope(table, sample.y, options, context, (done) => context.progress(share * done, 'Selecting'));
    const rest = { ...context, progress: partOf(context.progress, share, 1) };
    const heldOut = options.folds > 0 ? heldOutError(table, sample.y, options, rest) : undefined;
    return describeRun({ sample, options, fit, heldOut, groups: groupsIn(context.backend, sample) }, columns);
  },

  apply: applySlope,
});
