import { partOf } from '../../common/progress';
import { scoreRows } from '../../models/regression/scoring';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkInputs } from './check';
import { describeTests } from './findings';
import { findIntervals } from './intervals';
import { OPTIONS, ROLES } from './options';
import { buildProblem } from './problem';
import { prepareStudy } from './study';
import { analyse, runTests } from './tests';

export const scoreTests = defineMethod({
  id: 'score-tests',
  title: 'Tests of terms and fit',
  summary:
    'Tests whether each predictor matters and whether straight lines fit, weighting the complete rows to stand for ' +
    'all. On complete cases alone, such tests can reject a true model a third of the time.',
  citation: 'Jin (2007), Generalized Score Tests for Missing Covariate Data',
  questions: ['regression'],
  standing: 'established',
  mechanisms: ['mcar', 'mar'],
  roles: ROLES,
  options: OPTIONS,
  advise: ({ rows, incompleteRows, incomplete }) =>
    incomplete.length > 2 || incompleteRows > rows / 2
      ? { grade: 'poor', because: 'It weights the complete rows, and here those hold too little of the data.' }
      : {
          grade: 'usable',
          because: 'Use it to check a model’s shape. Its coefficients are less precise than imputation’s.',
        },
  isSlow: ({ rows, terms }) => rows * terms ** 3 > 1e9,
  memory(size, { intervals, propensityTerms }) {
    const working = { main: 2 * size.terms, splines: 4 * size.terms, interactions: size.terms ** 2 / 2 }[
      propensityTerms
    ];
    const own = designCopies(size, 8) + designCopies({ ...size, terms: working }, 3);
    return { once: 2 * own, perThread: intervals === 'bootstrap' ? own : 0 };
  },
  check: checkInputs,

  async run(inputs, context) {
    const { backend, progress } = context;
    progress(0, 'Fitting the weighted model');
    const study = prepareStudy(inputs);
    const analysis = analyse(backend, buildProblem(backend, study));
    const { whole, whyNoWhole } = analysis;
    if (whyNoWhole && !inputs.options.tested?.length) throw whyNoWhole;
    const share = inputs.options.intervals === 'bootstrap' ? 0.3 : 1;
    const tests = runTests(backend, study, analysis, partOf(progress, 0, share));
    const intervals = whole && (await findIntervals(analysis, whole, inputs.options, context));
    return describeTests(backend, study, inputs.columns.predictors, { analysis, intervals, tests });
  },

  apply: scoreRows,
});
