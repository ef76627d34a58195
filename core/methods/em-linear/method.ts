import { partOf } from '../../common/progress';
import { formatSignificant } from '../../common/words';
import { multiplyVector } from '../../compute/dense';
import { dot } from '../../compute/vector';
import { checkStudy } from '../../models/joint-model/check';
import { jointFindings } from '../../models/joint-model/findings';
import { traceExhibit } from '../../models/joint-model/exhibits';
import { fitJointModel } from '../../models/joint-model/fit';
import type { Predictor } from '../../models/joint-model/predict';
import { prepareStudy } from '../../models/joint-model/study';
import { modelInput } from '../../models/row-outputs';
import { MODEL_TYPES, NUMERIC_TYPES } from '../../table/column';
import { adviseJointModel, jointModelIsSlow } from '../joint-model-advice';
import { jointModelMemory } from '../joint-model-memory';
import { logSkewedOption, selectionOption } from '../joint-model-options';
import { defineMethod } from '../method';
import { compressRows } from '../../models/joint-model/compress';
import { predictionExhibits } from './exhibits';
import { normalOutcome } from '../../models/joint-model/normal-outcome';
import { predictOutcomes, type LinearModel } from './predict';

const BEYOND_THE_SOURCE =
  'Standard errors that allow for the information lost in the gaps, and this way of modelling categories, go beyond ' +
  'the published method.';

export const emLinear = defineMethod({
  id: 'em-linear',
  title: 'Linear regression by EM',
  summary:
    'Linear regression on every row by full-information maximum likelihood, with a model for the predictors that have ' +
    'gaps. Gives a prediction for each patient whatever is missing.',
  citation: 'Jiang (2020), Statistical Inference with Incomplete and High-Dimensional Data, chapter 1',
  questions: ['regression', 'selection'],
  standing: 'established',
  mechanisms: ['mcar', 'mar'],
  roles: { outcome: { types: NUMERIC_TYPES }, predictors: { types: MODEL_TYPES } },
  options: { selection: selectionOption, logSkewed: logSkewedOption },
  advise: adviseJointModel,
  isSlow: jointModelIsSlow,
  memory: jointModelMemory,
  check: ({ columns, options }) => checkStudy(prepareStudy('linear', columns, options)),

  run({ columns, options }, context) {
    const { backend, random, progress } = context;
    const study = prepareStudy('linear', columns, options);
    const settings = { ...options, outcome: normalOutcome, compress: compressRows };
    const fit = fitJointModel(study, settings, { backend, random, progress: partOf(progress, 0, 0.95) });

    progress(0.95, 'Predicting each row');
    const parameters: LinearModel = { ...fit.predictor, logged: study.logged, scaling: fit.scaling };
    const rowOutputs = predictOutcomes(parameters, study.inputs, context);
    const variance = parameters.parameters[parameters.layout.at.variance];
    const residualSd = fit.scaling.scale * Math.sqrt(variance);
    const rSquared = 1 - variance / (variance + explainedVariance(parameters));

    const joint = jointFindings(backend, study, settings, fit);
    return {
      ...joint,
      statistics: { ...joint.statistics, residualSd, rSquared },
      exhibits: [
        ...joint.exhibits,
        ...predictionExhibits(study, rowOutputs),
        ...(fit.saem || !fit.em.converged ? [traceExhibit(fit, study)] : []),
      ],
      details: [
        { label: 'R²', value: `${formatSignificant(rSquared)}, had nothing been missing` },
        { label: 'Residual SD', value: formatSignificant(residualSd, 4) },
        ...joint.details,
      ],
      notes: [...joint.notes, BEYOND_THE_SOURCE],
      rowOutputs,
      fitted: { inputs: study.inputs.map(modelInput), parameters },
    };
  },

  apply: predictOutcomes,
});

/** Var(b'x). The first row of the moments holds the sums of the terms, and its first entry their number. */
function explainedVariance({ moments, parameters }: Predictor): number {
  const b = parameters.subarray(0, moments.rows);
  const products = multiplyVector(moments, b);
  return dot(b, products) / moments.data[0] - (products[0] / moments.data[0]) ** 2;
}
