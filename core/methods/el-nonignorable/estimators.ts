import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { cholesky, invertCholesky } from '../../compute/cholesky';
import { multiplyVector, scaleRows, sumOfRows } from '../../compute/dense';
import type { Matrix } from '../../compute/matrix';
import type { Rows, Tilt } from './tilt';

/** W, I1 and I2 of the paper. */
export type Estimator = 'weighted' | 'imputed' | 'augmented';

/** z_i(b) = weight_i x_i (target_i - x_i'b), whose root is a weighted least-squares fit. */
export interface Equation {
  x: Matrix;
  targets: Float64Array;
  weights: Float64Array;
}

/** Equations 2.1 and 2.10. */
export function equationOf({ x, y, seen }: Rows, { weights, means }: Tilt, estimator: Estimator): Equation {
  if (estimator === 'weighted') return { x, targets: y, weights };
  const ownShares = estimator === 'imputed' ? seen : weights;
  const targets = y.map((value, row) => ownShares[row] * value + (1 - ownShares[row]) * means[row]);
  return { x, targets, weights: new Float64Array(x.rows).fill(1) };
}

export function solveLeastSquares(
  backend: Backend,
  { x, targets, weights }: Equation,
  counts?: Float64Array,
): Float64Array {
  const counted = counts ? weights.map((weight, row) => weight * counts[row]) : weights;
  const moments = sumOfRows(
    x,
    targets.map((target, row) => counted[row] * target),
  );
  return multiplyVector(inverseCrossProduct(backend, x, counted), moments);
}

export function inverseCrossProduct(backend: Backend, x: Matrix, weights?: Float64Array): Matrix {
  const factor = cholesky(backend.crossProduct(x, weights));
  if (factor) return invertCholesky(factor);
  throw new Refusal('The weighted rows cannot tell the predictors apart. Use fewer predictors, or merge rare levels.');
}

/** A row z_i per patient. */
export function scoresOf({ x, targets, weights }: Equation, coefficients: Float64Array): Matrix {
  const errors = multiplyVector(x, coefficients);
  for (let row = 0; row < x.rows; row++) errors[row] = weights[row] * (targets[row] - errors[row]);
  return scaleRows(x, errors);
}
