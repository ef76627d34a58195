import { scoreRows } from '../../models/regression/scoring';
import { PATIENT_TYPES } from '../../models/weighting/patients';
import { MODEL_TYPES, NUMERIC_TYPES } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkStudy } from './check';
import { describeOutcome } from './findings';
import { OPTIONS } from './options';
import { runStudy } from './run';
import { prepareStudy } from './study';

export const singleIndexGee = defineMethod({
  id: 'single-index-gee',
  title: 'Single-index estimating equations',
  summary:
    'Linear regression when one predictor is often missing, with one row or several visits per patient. Each gap ' +
    'borrows from similar rows, so no patient gets an extreme weight.',
  citation:
    'Sun (2018), Topics in Semiparametric Regression Estimation with Missing Covariates Using Single-Index Models',
  questions: ['regression'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar'],
  roles: {
    outcome: { types: NUMERIC_TYPES },
    predictors: { types: MODEL_TYPES },
    patient: { types: PATIENT_TYPES, optional: true },
    visit: { types: [...NUMERIC_TYPES, 'date'], optional: true },
  },
  options: OPTIONS,
  advise({ incomplete }) {
    if (incomplete.length === 0) {
      return {
        grade: 'usable',
        because: 'With no gap in a predictor it is least squares, and can allow for repeated visits.',
      };
    }
    const skewed = incomplete.find((column) => column.skewed);
    if (skewed)
      return { grade: 'poor', because: `"${skewed.name}" is skewed, which biases it. Consider the logarithm.` };
    return {
      grade: 'usable',
      because: 'It keeps the rows that lack one predictor without weighting them, and can allow for repeated visits.',
    };
  },
  isSlow: ({ rows, terms }) => rows * terms * (terms + 100) > 3e9,
  memory: (size, { intervals }) => ({
    once: designCopies(size, 16) + 60 * size.rows,
    perThread: intervals === 'bootstrap' ? designCopies(size, 8) + 60 * size.rows : 0,
  }),
  check: ({ columns, options }) => checkStudy(prepareStudy(columns, options), options),
  async run({ columns, options }, context) {
    return describeOutcome(await runStudy(prepareStudy(columns, options), options, context), columns);
  },
  apply: scoreRows,
});
