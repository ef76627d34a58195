import { PATIENT_TYPES } from '../../models/weighting/patients';
import { MODEL_TYPES, NUMERIC_TYPES } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkSample } from './check';
import { describeFit } from './findings';
import { fitModel } from './fit';
import { isResampled, MOST_ROWS_TO_RESAMPLE, OPTIONS } from './options';
import { predictRows } from './predict';
import { prepareSample } from './sample';

export const partiallyLinear = defineMethod({
  id: 'partially-linear',
  title: 'Partially linear model',
  summary:
    'Linear regression that adjusts for one number, such as age or time, as a free curve. Rows with every predictor ' +
    'are weighted to stand for those without. Patients may have several rows.',
  citation: 'Liang, Wang, Robins and Carroll (2004), Estimation in Partially Linear Models With Missing Covariates',
  questions: ['regression'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar'],
  roles: {
    outcome: { types: NUMERIC_TYPES },
    predictors: { types: MODEL_TYPES },
    patient: { types: PATIENT_TYPES, optional: true },
    probability: { types: NUMERIC_TYPES, optional: true },
    variance: { types: NUMERIC_TYPES, optional: true },
  },
  options: OPTIONS,
  advise: ({ incomplete, incompleteRows, rows }) =>
    incomplete.length > 1 && incompleteRows > rows / 2
      ? {
          grade: 'poor',
          because: 'It uses the incomplete predictors only in rows that have them all, and most do not.',
        }
      : {
          grade: 'usable',
          because: 'It suits data in which one predictor without gaps, such as age or time, has a curved effect.',
        },
  isSlow: ({ rows, terms }) => (rows > MOST_ROWS_TO_RESAMPLE ? 5 : 200) * rows * terms * (terms + 30) > 1e10,
  untried: 'It gives its curve no coefficient, and a trial scores every coefficient of a straight-line model.',
  memory(size, options) {
    // The published estimator smooths every product of two terms.
    const products = options.estimator === 'published' ? 2 * size.rows * size.terms ** 2 : 0;
    const perThread = isResampled(options, size.rows) ? designCopies(size, 12) + products : 0;
    return { once: designCopies(size, 24) + 60 * size.rows + products, perThread };
  },
  check: ({ columns, options }) => checkSample(prepareSample(columns, options), options),
  async run({ columns, options }, context) {
    const sample = prepareSample(columns, options);
    const fit = await fitModel(sample, options, context);
    return describeFit(context.backend, fit, sample, columns.predictors, options);
  },
  apply: predictRows,
});
