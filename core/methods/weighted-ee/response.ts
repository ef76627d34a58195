import type { Backend } from '../../compute/backend';
import { sum } from '../../compute/vector';
import { buildDesign } from '../../models/design-matrix';
import { originalCoefficients, originalStandardErrors, toEstimates, type Scaling } from '../../models/estimates';
import { FAMILIES, type FamilyName } from '../../models/family';
import type { Estimate } from '../../models/findings';
import { fitGlm } from '../../models/glm';
import { fitOrdinary } from '../../models/regression/ordinary-fit';
import { standardiseResponse } from '../../models/regression/response';
import type { ModelSample } from '../../models/regression/sample';
import { separationRefusal } from '../../models/regression/separation';

export interface GlmResponse {
  family: FamilyName;
  y: Float64Array;
  offset?: Float64Array;
  scaling: Scaling;
}

/**
 * Exponential survival (equation 27) has the likelihood of a Poisson count of events, with log time as an offset. Time is
 * counted in follow-up per event, so that the intercept is near zero whatever the unit.
 */
export function glmResponse(sample: ModelSample): GlmResponse {
  const { values } = sample.outcome;
  if (sample.family !== 'cox') return { family: sample.family, ...standardiseResponse(sample.family, values) };
  const logRate = Math.log(sum(values) / sum(sample.time.values));
  const offset = sample.time.values.map((time) => Math.log(time) + logRate);
  return { family: 'poisson', y: values, offset, scaling: { centre: logRate, scale: 1 } };
}

/** The outcome model on rows without gaps, with model-based standard errors. */
export function fitPlainly(backend: Backend, sample: ModelSample): Estimate[] {
  if (sample.family !== 'cox') return fitOrdinary(backend, sample).estimates;
  const { x, terms } = buildDesign(sample.predictors);
  const { y, offset, scaling } = glmResponse(sample);
  const root = fitGlm(backend, FAMILIES.poisson, { x, y, offset }, { start: new Float64Array(x.columns) });
  if (!root.inverseHessian) throw separationRefusal(terms, root);
  const standardErrors = originalStandardErrors(terms, scaling, root.inverseHessian);
  return toEstimates(terms, originalCoefficients(terms, scaling, root.coefficients), standardErrors);
}
