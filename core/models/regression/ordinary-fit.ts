import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { logGamma } from '../../compute/distributions';
import { diagonal, submatrix, type Matrix } from '../../compute/matrix';
import { mean, range, sum, valuesAt } from '../../compute/vector';
import { isFactor } from '../../table/column';
import { buildDesign, observedLevels } from '../design-matrix';
import { originalCoefficients, originalStandardErrors, toEstimates } from '../estimates';
import { FAMILIES, type FamilyName } from '../family';
import type { Comparison, Estimate } from '../findings';
import { fitGlm, glmDerivatives, glmLoss } from '../glm';
import { fitCox } from '../survival/cox';
import { latestFirst } from '../survival/risk-sets';
import { checkRegression } from './checks';
import { standardiseResponse } from './response';
import { completeSample, type ModelSample, type RegressionSample, type SurvivalSample } from './sample';
import { separationRefusal } from './separation';

export interface OrdinaryFit {
  estimates: Estimate[];
  statistics: Record<string, number>;
}

/**
 * A regression on rows without gaps, as R's `lm`, `glm` and `coxph` report it: model-based standard errors, with t intervals
 * for the linear model and Wald intervals for the others.
 */
export function fitOrdinary(backend: Backend, sample: ModelSample): OrdinaryFit {
  if (sample.family === 'cox') return fitSurvival(backend, sample);
  const family = FAMILIES[sample.family];
  const { x, terms } = buildDesign(sample.predictors);
  const { y, scaling } = standardiseResponse(sample.family, sample.outcome.values);
  const root = fitGlm(backend, family, { x, y });
  if (!root.inverseHessian) throw separationRefusal(terms, root);

  const fitted = glmDerivatives(backend, family, { x, y }, root.coefficients);
  const loss = glmLoss(backend, family, { x, y }, fitted);
  const residualDf = x.rows - x.columns;
  const coefficients = originalCoefficients(terms, scaling, root.coefficients);
  if (sample.family !== 'linear') {
    return {
      estimates: toEstimates(terms, coefficients, originalStandardErrors(terms, scaling, root.inverseHessian)),
      statistics: { ...likelihoodStatistics(sample.family, y, fitted.means, loss, residualDf), residualDf },
    };
  }

  const unexplained = (2 * loss) / (x.rows - 1);
  refuseExactFit(sample, unexplained);
  const variance = (2 * loss) / residualDf;
  const covariance: Matrix = {
    ...root.inverseHessian,
    data: root.inverseHessian.data.map((value) => value * variance),
  };
  return {
    estimates: toEstimates(terms, coefficients, originalStandardErrors(terms, scaling, covariance), residualDf),
    statistics: {
      logLikelihood: (-x.rows / 2) * (Math.log((4 * Math.PI * loss * scaling.scale ** 2) / x.rows) + 1),
      residualSd: Math.sqrt(variance) * scaling.scale,
      residualDf,
      rSquared: 1 - unexplained,
    },
  };
}

function fitSurvival(backend: Backend, { outcome, time, predictors }: SurvivalSample): OrdinaryFit {
  const design = buildDesign(predictors);
  const terms = design.terms.slice(1);
  // In the order of the risk sets, each pass reads the rows straight through.
  const order = latestFirst(time.values);
  const { logLikelihood, nullLogLikelihood, ...root } = fitCox(backend, {
    x: submatrix(design.x, order, range(design.x.columns).subarray(1)),
    times: valuesAt(time.values, order),
    events: valuesAt(outcome.values, order),
  });
  if (!root.inverseHessian) throw separationRefusal(terms, root);

  const unscaled = (values: Float64Array): Float64Array => values.map((value, k) => value / terms[k].scale);
  const events = sum(outcome.values);
  return {
    estimates: toEstimates(terms, unscaled(root.coefficients), unscaled(diagonal(root.inverseHessian).map(Math.sqrt))),
    statistics: { logLikelihood, nullLogLikelihood, events, residualDf: events - terms.length },
  };
}

/** `unexplained` is 1 - R^2. */
export function refuseExactFit({ outcome }: RegressionSample, unexplained: number): void {
  if (unexplained > 1e-20) return;
  throw new Refusal(
    `The predictors reproduce the outcome "${outcome.name}" exactly, so there is no error to estimate. ` +
      'Remove the predictor that is a copy of it, or from which it was calculated.',
    [outcome.name],
  );
}

function likelihoodStatistics(
  family: FamilyName,
  y: Float64Array,
  means: Float64Array,
  loss: number,
  residualDf: number,
): Record<string, number> {
  const average = mean(y);
  if (family === 'logistic') {
    const nullDeviance = -2 * y.length * (average * Math.log(average) + (1 - average) * Math.log1p(-average));
    return { logLikelihood: -loss, deviance: 2 * loss, nullDeviance, events: sum(y) };
  }
  const saturatedLoss = sum(y.map((count) => (count > 0 ? count - count * Math.log(count) : 0)));
  return {
    logLikelihood: -loss - sum(y.map((count) => logGamma(count + 1))),
    deviance: 2 * (loss - saturatedLoss),
    nullDeviance: 2 * (y.length * (average - average * Math.log(average)) - saturatedLoss),
    dispersion: sum(y.map((count, row) => (count - means[row]) ** 2 / means[row])) / residualDf,
  };
}

/** The complete-case fit of the same model, to show beside a method's own; or why there is none. */
export function completeCaseComparison(backend: Backend, sample: ModelSample): Comparison {
  const complete = completeSample(sample);
  const comparison = { label: 'Complete cases', rowsUsed: complete.outcome.values.length, estimates: [] };
  const refused = checkRegression(complete, 'complete row').find((problem) => problem.severity === 'refusal');
  if (refused) return { ...comparison, unavailable: refused.message };

  // Against another reference level, terms of the same name would mean something else.
  const shifted = sample.predictors.find(
    (column, index) => isFactor(column) && observedLevels(column)[0] !== observedLevels(complete.predictors[index])[0],
  );
  if (shifted) return { ...comparison, unavailable: `No complete row has the reference level of "${shifted.name}".` };

  try {
    return { ...comparison, estimates: fitOrdinary(backend, complete).estimates };
  } catch (error) {
    if (error instanceof Refusal) return { ...comparison, unavailable: error.message };
    throw error;
  }
}
