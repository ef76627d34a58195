import { diagonal, submatrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import { buildDesign, type Term } from '../../models/design-matrix';
import { originalCoefficients, originalStandardErrors } from '../../models/estimates';
import { FAMILIES } from '../../models/family';
import { fitGlm, glmDerivatives } from '../../models/glm';
import { observedIndicators } from '../../models/pairwise-moments';
import { refuseExactFit } from '../../models/regression/ordinary-fit';
import { standardiseResponse } from '../../models/regression/response';
import type { RegressionSample } from '../../models/regression/sample';
import type { RunContext } from '../method';
import { generalGradient, independentGradient } from './gradient';
import { constantStep, onePass, type Pass } from './one-pass';
import type { Options } from './options';
import { crossValidateRidge } from './ridge';
import { debiasedMoments, RidgePath, rootCovariance } from './root';

/** Coefficients and standard errors are in the file's own units, the intercept first. */
export interface DebiasedFit {
  terms: Term[];
  ridge: number;
  root: Float64Array;
  /** Absent for a penalised fit, and where H is indefinite. */
  standardErrors?: Float64Array;
  pass: Pass;
  meanFilled: Float64Array;
  smallestEigenvalue: number;
  isIndefinite: boolean;
}

export function fitDebiased(
  sample: RegressionSample,
  options: Options,
  { backend, random, progress }: RunContext,
): DebiasedFit {
  progress(0, 'Taking pairwise moments');
  const design = buildDesign(sample.predictors);
  const { terms } = design;
  const { y, scaling } = standardiseResponse('linear', sample.outcome.values);
  const meanFilled = fitGlm(backend, FAMILIES.linear, { x: design.x, y }).coefficients;
  const { residuals } = glmDerivatives(backend, FAMILIES.linear, { x: design.x, y }, meanFilled);
  refuseExactFit(sample, residuals.reduce((total, residual) => total + residual ** 2, 0) / y.length);

  const [rows, slopes] = [range(y.length), range(terms.length).subarray(1)];
  const observed = submatrix(observedIndicators(design, sample.predictors), rows, slopes);
  const data = { x: submatrix(design.x, rows, slopes), observed, y };
  // Everything is centred, so the standardised intercept is 0.
  const unscale = (beta: Float64Array): Float64Array =>
    originalCoefficients(terms, scaling, Float64Array.of(0, ...beta));

  const moments = debiasedMoments(backend, data);
  const path = new RidgePath(moments);
  const ridge = options.tuneRidge ? crossValidateRidge(backend, data, random.fork()) : options.ridge;
  const isIndefinite = path.isIndefinite(ridge);
  const covariance = ridge === 0 && !isIndefinite ? rootCovariance(backend, data, moments, path) : undefined;

  progress(0.5, 'Running the SGD');
  const p = diagonal(moments.shares);
  const gradient = options.gradient === 'general' ? generalGradient(moments.shares) : independentGradient(p);
  const pass = onePass(data, gradient, constantStep(data, p, ridge), ridge, random);

  return {
    terms,
    ridge,
    root: unscale(path.root(ridge)),
    standardErrors: covariance && originalStandardErrors(terms, scaling, covariance),
    pass: {
      step: pass.step,
      coefficients: unscale(pass.coefficients),
      trace: pass.trace.map((point) => ({ ...point, coefficients: unscale(point.coefficients) })),
    },
    meanFilled: originalCoefficients(terms, scaling, meanFilled),
    smallestEigenvalue: path.smallestEigenvalue,
    isIndefinite,
  };
}
