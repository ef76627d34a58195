import { inNameOrder } from '../../models/estimates';
import { sampleAt, type RegressionSample } from '../../models/regression/sample';
import { completeRows, MODEL_TYPES, NUMERIC_TYPES, type Column } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkSample } from './check';
import { describeFit } from './findings';
import { fitPrime } from './fit';
import { keptPerGap } from './kept-weights';
import { donorLimit, isPenalised, OPTIONS } from './options';
import { predictRows } from './predict';

function usedRows(columns: { outcome: Column; predictors: Column[] }): RegressionSample {
  const { outcome, predictors } = columns;
  return sampleAt({ family: 'linear', outcome, predictors: inNameOrder(predictors) }, completeRows([outcome]));
}

export const prime = defineMethod({
  id: 'prime',
  title: 'PRIME',
  summary:
    'Linear regression when patients lack different predictors and few rows are complete: each gap is filled from ' +
    'similar patients. Its lasso form, SPRIME, selects predictors.',
  citation:
    'Zhan, Li and Zhang (2021), Projective Resampling Imputation Mean Estimation Method for Missing Covariates Problem',
  questions: ['regression', 'selection'],
  standing: 'exploratory',
  mechanisms: ['mcar'],
  roles: { outcome: { types: NUMERIC_TYPES }, predictors: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise: ({ question, rows, terms }) =>
    rows <= terms
      ? { grade: 'poor', because: 'It was made for more rows than terms.' }
      : {
          grade: 'usable',
          because:
            question === 'selection'
              ? 'Its lasso predicts well from every row, but tends to select some columns that do not matter.'
              : 'It uses every row with no model for the predictors, but is biased unless the gaps are MCAR.',
        },
  isSlow: ({ rows, terms, incomplete }) =>
    incomplete.reduce((gaps, { missingShare }) => gaps + missingShare * rows, 0) * Math.min(rows, 2000) > 3e8 ||
    rows * terms ** 2 > 5e7,
  memory(size, options) {
    const kept = 1.5 * size.gaps * keptPerGap(size.gaps, donorLimit(options, size.rows));
    return { once: designCopies(size, 16) + kept + 8 * size.gaps, perThread: designCopies(size, 8) + 2 * kept };
  },
  check: ({ columns, options, question }) => checkSample(usedRows(columns), options, question),
  async run(inputs, context) {
    const sample = usedRows(inputs.columns);
    const fit = await fitPrime(sample, inputs.options, isPenalised(inputs.options, inputs.question), context);
    return describeFit(fit, sample, inputs);
  },
  apply: predictRows,
});
