import { MODEL_TYPES, NUMERIC_TYPES } from '../../table/column';
import { defineMethod } from '../method';
import { neuralMemory } from '../neural-options';
import { checkInputs } from './check';
import { KEPT_OUTPUTS } from './game';
import { OPTIONS } from './options';
import { runWgan, TITLE } from './run';

export const recalibratedWgan = defineMethod({
  id: 'recalibrated-wgan',
  title: TITLE,
  summary:
    'Shows what the missing numbers might look like if high or low values go unrecorded more often, by as much as ' +
    'you state. For distributions only: its tables do not suit a regression.',
  citation:
    'A neural network approach for large-scale imputation for data with informative missingness by minimizing ' +
    're-calibrated Wasserstein distance (draft)',
  questions: ['imputation'],
  standing: 'exploratory',
  mechanisms: ['mnar'],
  roles: { features: { types: [...NUMERIC_TYPES, 'ordinal'] }, auxiliary: { types: MODEL_TYPES, optional: true } },
  options: OPTIONS,
  advise: () => ({
    grade: 'poor',
    because:
      "It shows how each column's distribution moves under a tilt that you state, but does not estimate a patient's own value.",
  }),
  isSlow: ({ rows, terms }) => rows * terms > 2e6 || terms > 200,
  memory(size) {
    // Hide-and-recover runs mice too, and keeps a second set of outputs.
    const { once, perThread } = neuralMemory({ ...size, imputations: 10 });
    return { once: once + 2 * KEPT_OUTPUTS * size.gaps, perThread };
  },
  check: ({ columns, options }) => checkInputs(columns.features, columns.auxiliary, options),
  run: ({ columns, options }, context) => runWgan(columns.features, columns.auxiliary, options, context),
});
