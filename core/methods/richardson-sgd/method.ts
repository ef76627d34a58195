import { scoreRows } from '../../models/regression/scoring';
import { MODEL_TYPES } from '../../table/column';
import { defineMethod } from '../method';
import { adviseRichardson } from './advise';
import { checkInputs } from './check';
import { describeFit } from './findings';
import { fitRichardson } from './fit';
import { richardsonMemory } from './memory';
import { OPTIONS } from './options';
import { prepareSample } from './sample';

export const richardsonSgd = defineMethod({
  id: 'richardson-sgd',
  title: 'Richardson-SGD',
  summary:
    'Uses every row with an outcome. It fills the gaps, hides more values on purpose to see how the fit drifts, and ' +
    'extrapolates back to what the fit would be with nothing missing.',
  citation: 'Genans and Scornet, Increasing Missingness to Reduce Bias: Richardson-SGD with Missing Data',
  questions: ['regression'],
  standing: 'established',
  mechanisms: ['mcar', 'mar'],
  roles: {
    outcome: { types: MODEL_TYPES },
    predictors: { types: MODEL_TYPES },
    auxiliary: { types: MODEL_TYPES, optional: true },
  },
  options: OPTIONS,
  advise: adviseRichardson,
  isSlow: ({ rows, terms }) => rows * terms ** 2 > 5e8,
  memory: richardsonMemory,
  separateFits: ['mar'],
  check: checkInputs,
  async run(inputs, context) {
    const { sample, model } = prepareSample(inputs);
    return describeFit(await fitRichardson(sample, inputs.options, context), inputs, model);
  },
  apply: scoreRows,
});
