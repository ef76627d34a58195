import { inNameOrder } from '../../models/estimates';
import { sampleAt, type RegressionSample } from '../../models/regression/sample';
import { scoreRows } from '../../models/regression/scoring';
import { completeRows, MODEL_TYPES, NUMERIC_TYPES, type Column } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkSample } from './check';
import { describeFit } from './findings';
import { fitDebiased } from './fit';
import { OPTIONS } from './options';

function rowsWithOutcome({ outcome, predictors }: { outcome: Column; predictors: Column[] }): RegressionSample {
  return sampleAt({ family: 'linear', outcome, predictors: inNameOrder(predictors) }, completeRows([outcome]));
}

export const debiasedSgd = defineMethod({
  id: 'debiased-sgd',
  title: 'Debiased SGD',
  summary:
    'Linear regression on every row, with no model for the predictors: each pair of columns counts for more the less ' +
    'often it is observed.',
  citation:
    'Sportisse, Boyer, Dieuleveut and Josse (2020), Debiasing Stochastic Gradient Descent to Handle Missing Values',
  questions: ['regression'],
  standing: 'established',
  mechanisms: ['mcar'],
  roles: { outcome: { types: NUMERIC_TYPES }, predictors: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise: ({ long }) =>
    long
      ? { grade: 'good', because: 'With so many rows it is quick and precise, and needs no model for the predictors.' }
      : {
          grade: 'usable',
          because: 'It needs no model for the predictors, but is less precise than methods that have one.',
        },
  memory: (size) => ({ once: designCopies(size, 10), perThread: 0 }),
  check: ({ columns, options }) => checkSample(rowsWithOutcome(columns), options),
  run(inputs, context) {
    const sample = rowsWithOutcome(inputs.columns);
    return describeFit(context.backend, fitDebiased(sample, inputs.options, context), sample, inputs);
  },
  apply: scoreRows,
});
