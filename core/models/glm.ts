import type { Backend } from '../compute/backend';
import { asColumn, type Matrix } from '../compute/matrix';
import { addScaled } from '../compute/vector';
import { solveEquation, type Derivatives, type Root } from './estimating-equation';
import type { Family } from './family';

/** Rows for a generalised linear model. The first column of `x` is the intercept; the others are standardised. */
export interface GlmRows {
  x: Matrix;
  y: Float64Array;
  weights?: Float64Array;
  /** Added to each row's linear predictor. */
  offset?: Float64Array;
}

export interface GlmDerivatives extends Derivatives {
  linearPredictors: Float64Array;
  means: Float64Array;
  /** weight * (mean - y) per row, so that the row's gradient is this times x. */
  residuals: Float64Array;
}

/** gradient = sum a (mu - y) x and hessian = sum a v x x', for weights a of either sign. */
export function glmDerivatives(
  backend: Backend,
  family: Family,
  { x, y, weights, offset }: GlmRows,
  coefficients: Float64Array,
  knownHessian?: Matrix,
): GlmDerivatives {
  return backend.holding([x], () => {
    const linearPredictors = backend.multiply(x, asColumn(coefficients)).data;
    if (offset) addScaled(linearPredictors, 1, offset);
    const means = family.means(backend, linearPredictors);
    const residuals = new Float64Array(x.rows);
    const curvatures = new Float64Array(x.rows);
    for (let row = 0; row < x.rows; row++) {
      const weight = weights ? weights[row] : 1;
      residuals[row] = weight * (means[row] - y[row]);
      curvatures[row] = weight * family.variance(means[row]);
    }
    const gradient = backend.multiply({ rows: 1, columns: x.rows, data: residuals }, x).data;
    const hessian = knownHessian
      ? { ...knownHessian, data: knownHessian.data.slice() }
      : backend.crossProduct(x, curvatures);
    return { gradient, hessian, linearPredictors, means, residuals };
  });
}

/** Minus the log-likelihood, without the terms that hold no coefficient. For the linear model, half the squared error. */
export function glmLoss(backend: Backend, family: Family, { y, weights }: GlmRows, at: GlmDerivatives): number {
  const { linearPredictors, means } = at;
  const cumulants = family.name === 'logistic' ? backend.map('softplus', linearPredictors) : means;
  let loss = 0;
  for (let row = 0; row < y.length; row++) {
    const term =
      family.name === 'linear' ? (means[row] - y[row]) ** 2 / 2 : cumulants[row] - y[row] * linearPredictors[row];
    loss += weights ? weights[row] * term : term;
  }
  return loss;
}

/** For a separated working model. It leaves the other rows' fit as it was, and the separated ones near their limit. */
export const SEPARATION_RIDGE = 0.01;

export interface GlmSettings {
  /** Adds ridge / 2 times the sum of squared slopes to the loss. */
  ridge?: number;
  start?: Float64Array;
  /** X' diag(weights) X, where several linear fits share it. Other families ignore it. */
  crossProduct?: Matrix;
}

/** Maximum likelihood, for weights that are not negative. Under separation the root has no `inverseHessian`. */
export function fitGlm(backend: Backend, family: Family, rows: GlmRows, settings: GlmSettings = {}): Root {
  const { ridge = 0, start = interceptOnly(family, rows) } = settings;
  let constantHessian = family.name === 'linear' ? settings.crossProduct : undefined;
  const evaluate = (coefficients: Float64Array): Derivatives => {
    if (family.name === 'linear') constantHessian ??= backend.crossProduct(rows.x, rows.weights);
    const derivatives = glmDerivatives(backend, family, rows, coefficients, constantHessian);
    const penalty = addRidge(derivatives, coefficients, ridge);
    return { ...derivatives, loss: glmLoss(backend, family, rows, derivatives) + penalty };
  };
  return backend.holding([rows.x], () => solveEquation(evaluate, start));
}

const MOST_SIGNED_STEPS = 30;

/** The root of sum a (mu - y) x = 0 for weights a of either sign, where no likelihood can judge a step. Undefined if there is none. */
export function solveSignedGlm(
  backend: Backend,
  family: Family,
  rows: GlmRows,
  {
    ridge = 0,
    start = interceptOnly(family, rows),
    tolerance,
  }: Omit<GlmSettings, 'crossProduct'> & { tolerance?: number } = {},
): Float64Array | undefined {
  if (!Number.isFinite(start[0])) return undefined;
  const evaluate = (coefficients: Float64Array): Derivatives => {
    const derivatives = glmDerivatives(backend, family, rows, coefficients);
    addRidge(derivatives, coefficients, ridge);
    return derivatives;
  };
  // A linear model is solved by its first step.
  const limits =
    family.name === 'linear' ? { tolerance: Infinity } : { tolerance, largestStep: 1, mostSteps: MOST_SIGNED_STEPS };
  const root = backend.holding([rows.x], () => solveEquation(evaluate, start, limits));
  return root.inverseHessian && root.coefficients;
}

/** Penalises the slopes in place, and returns what that adds to the loss. */
export function addRidge({ gradient, hessian }: Derivatives, coefficients: Float64Array, ridge: number): number {
  let penalty = 0;
  for (let slope = 1; slope < coefficients.length; slope++) {
    penalty += (ridge * coefficients[slope] ** 2) / 2;
    gradient[slope] += ridge * coefficients[slope];
    hessian.data[slope * (coefficients.length + 1)] += ridge;
  }
  return penalty;
}

function interceptOnly(family: Family, { x, y, weights }: GlmRows): Float64Array {
  let total = 0;
  let totalWeight = 0;
  for (let row = 0; row < y.length; row++) {
    total += (weights ? weights[row] : 1) * y[row];
    totalWeight += weights ? weights[row] : 1;
  }
  const coefficients = new Float64Array(x.columns);
  coefficients[0] = family.link(total / totalWeight);
  return coefficients;
}
