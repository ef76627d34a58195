import type { Matrix } from '../../../compute/matrix';
import type { FamilyName } from '../../family';
import type { CovariateModel } from './covariate-model';

/**
 * The augmented equation of Lipsitz, Ibrahim and Zhao (1999, equation 21), for a regression of y on complete columns x
 * and an incomplete covariate z. With u_i(z) the complete-data score of the outcome model and of the covariate model,
 *
 *   sum_i S_i = 0        S_i = h_i u_i(z_i) + (1 - h_i) E[u_i(z) | y_i, x_i]
 *
 * Make `covariate` with covariate.ts, solve with solve.ts, and take further expectations with posterior.ts.
 */
export interface AugmentedProblem {
  family: FamilyName;
  /** Standardised, in a linear model. */
  y: Float64Array;
  /** The intercept, then the standardised complete columns of the outcome model. */
  x: Matrix;
  /** Added to the linear predictor. With the log of the follow-up time, a Poisson model is exponential survival. */
  offset?: Float64Array;
  covariate: CovariateModel;
  /** Which of the covariate's terms are in the outcome model. By default all. */
  entering?: readonly number[];
  /** 0 where z is missing; elsewhere 1 / pi for the weighted equation, or 1 for maximum likelihood. */
  h: Float64Array;
  /** Case weights, as in a resample. */
  counts?: Float64Array;
}

/** Where the equation is evaluated. */
export interface AugmentedPoint {
  /** The coefficients of x, then of the entering terms, a linear model's log SD, and the covariate model's parameters. */
  parameters: Float64Array;
  /** Of the quadrature over a numeric z. With 0, only recorded values can be evaluated. */
  nodes: number;
  /** On the covariate model's slopes, where that model is separated. */
  ridge?: number;
}

/** A number through which a row's likelihood depends on the parameters: `design` times those from `first` on, or that one alone. */
export interface Predictor {
  design?: Matrix;
  first: number;
  size: number;
}

export interface Layout {
  /** x'b, the coefficient of each entering term, a linear model's log SD, then those of the covariate model. */
  predictors: Predictor[];
  entering: readonly number[];
  /** The position in `predictors` at which the covariate model begins. */
  covariateFrom: number;
  /** How many of the parameters are the outcome model's coefficients. */
  coefficientCount: number;
  parameterCount: number;
}

export function layoutOf(problem: AugmentedProblem): Layout {
  const { family, x, covariate, entering = covariate.terms.map((_, term) => term) } = problem;
  const outcome = [x, ...entering.map(() => undefined), ...(family === 'linear' ? [undefined] : [])];
  let parameterCount = 0;
  const predictors = [...outcome, ...covariate.designs].map((design) => {
    const size = design?.columns ?? 1;
    parameterCount += size;
    return { design, first: parameterCount - size, size };
  });
  const coefficientCount = x.columns + entering.length;
  return { predictors, entering, covariateFrom: outcome.length, coefficientCount, parameterCount };
}
