import type { Backend } from '../../compute/backend';
import { dot, sum } from '../../compute/vector';
import { solveEquation, type Derivatives } from '../../models/estimating-equation';
import type { Family } from '../../models/family';
import { glmDerivatives, type GlmRows } from '../../models/glm';

/** Newton's error after a step this short is near its square, far below the noise of a bootstrap. */
export const RESAMPLE_TOLERANCE = 1e-3;
const MOST_STEPS = 30;

export interface Search {
  start?: Float64Array;
  tolerance?: number;
}

/** The root of sum w (mu - y) x + ridge (slopes) = 0, for weights of either sign. Undefined where there is none. */
export function fitWeighted(
  backend: Backend,
  family: Family,
  rows: GlmRows & { weights: Float64Array },
  { ridge = 0, start, tolerance }: Search & { ridge?: number } = {},
): Float64Array | undefined {
  const size = rows.x.columns;
  const evaluate = (coefficients: Float64Array): Derivatives => {
    const { gradient, hessian } = glmDerivatives(backend, family, rows, coefficients);
    for (let slope = 1; slope < size; slope++) {
      gradient[slope] += ridge * coefficients[slope];
      hessian.data[slope * size + slope] += ridge;
    }
    return { gradient, hessian };
  };
  const from = start ?? new Float64Array(size).with(0, family.link(dot(rows.weights, rows.y) / sum(rows.weights)));
  if (!Number.isFinite(from[0])) return undefined;
  // A linear model is solved by its first step.
  const limits =
    family.name === 'linear' ? { tolerance: Infinity } : { tolerance, largestStep: 1, mostSteps: MOST_STEPS };
  const root = backend.holding([rows.x], () => solveEquation(evaluate, from, limits));
  return root.inverseHessian && root.coefficients;
}
