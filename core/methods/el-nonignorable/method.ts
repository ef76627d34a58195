import { partOf } from '../../common/progress';
import { plainBackend } from '../../compute/plain-backend';
import { scoreRows } from '../../models/regression/scoring';
import { FACTOR_TYPES, MODEL_TYPES, NUMERIC_TYPES } from '../../table/column';
import type { Facts, Suitability } from '../facts';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { fitAlternatives } from './alternatives';
import { checkInputs } from './check';
import { describeFit } from './findings';
import { fitStudy } from './fit';
import { MANY_ROWS, OPTIONS } from './options';
import { prepareStudy } from './study';

/** With no more than these, copying the rows to the native library costs more than their products. */
const FEW_TERMS = 4;

export const elNonignorable = defineMethod({
  id: 'el-nonignorable',
  title: 'Outcome missing not at random',
  summary:
    'Linear regression when the chance of recording the outcome depends on its value. You say how strongly, try a ' +
    'range, or estimate it from recontacted patients.',
  citation:
    'Niu, Guo, Xu and Zhu (2014), Empirical likelihood inference in linear regression with nonignorable missing response',
  questions: ['regression'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar', 'mnar'],
  separateFits: ['mnar'],
  roles: {
    outcome: { types: NUMERIC_TYPES },
    predictors: { types: MODEL_TYPES },
    recontacted: { types: [...FACTOR_TYPES, ...NUMERIC_TYPES], optional: true },
  },
  options: OPTIONS,
  defaultMechanism: ({ oddsRatio, logOddsRatioSe }) => (oddsRatio === 1 && logOddsRatioSe === 0 ? 'mar' : 'mnar'),
  advise,
  isSlow: ({ rows, terms }) => rows * terms ** 2 > (rows > MANY_ROWS ? 1e8 : 1e6),
  memory: (size) => ({ once: designCopies(size, 16) + 60 * size.rows, perThread: designCopies(size, 3) }),
  check: checkInputs,
  async run(inputs, context) {
    const { random, threads, progress } = context;
    const study = prepareStudy(inputs);
    const { rows, columns } = study.rows.x;
    const backend = rows > MANY_ROWS && columns > FEW_TERMS ? context.backend : plainBackend;
    const fit = await fitStudy(backend, study, inputs.options, { random, threads, progress: partOf(progress, 0, 0.8) });
    const alternatives =
      inputs.options.sensitivity && fit.curve.length > 0
        ? fitAlternatives(backend, study, fit, { random, progress: partOf(progress, 0.8, 1) })
        : undefined;
    return describeFit(backend, inputs, study, fit, alternatives);
  },
  apply: scoreRows,
});

function advise({ rowsWithoutOutcome, mechanism }: Facts): Suitability {
  if (rowsWithoutOutcome === 0)
    return { grade: 'poor', because: 'No outcome is missing, so it is plain least squares.' };
  return mechanism === 'mnar'
    ? {
        grade: 'good',
        because:
          'It shows how the result moves if high or low outcomes went missing, by as much as you find plausible.',
      }
    : {
        grade: 'usable',
        because:
          'Under this assumption it gains nothing on complete cases, but it shows how far the result rests on it.',
      };
}
