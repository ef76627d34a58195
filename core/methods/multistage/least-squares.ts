import { Refusal } from '../../common/refusal';
import { cholesky, solveCholesky } from '../../compute/cholesky';
import { submatrix, type Matrix } from '../../compute/matrix';

/** Regressions of one feature on `chosen` others, from their cross-products. The first of both is the intercept. */

/** Keeps a regression defined where one feature repeats others, as in a resample. Relative to the rows. */
const JITTER = 1e-8;
const LEAST_UNEXPLAINED = 0.01;

export function leastSquares(products: Matrix, chosen: readonly number[], target: number): Float64Array {
  const own = submatrix(products, chosen, chosen);
  for (let k = 1; k < own.rows; k++) own.data[k * own.rows + k] += JITTER * products.data[0];
  const factor = cholesky(own);
  if (!factor) throw new Refusal('The complete rows are too few to model the missing values. Use fewer predictors.');
  return solveCholesky(factor, submatrix(products, [target], chosen).data);
}

export function residualSquares(
  { data, columns }: Matrix,
  chosen: readonly number[],
  target: number,
  coefficients: Float64Array,
): number {
  let total = data[target * columns + target];
  for (let j = 0; j < chosen.length; j++) {
    let pull = -2 * data[target * columns + chosen[j]];
    for (let k = 0; k < chosen.length; k++) pull += data[chosen[j] * columns + chosen[k]] * coefficients[k];
    total += coefficients[j] * pull;
  }
  return Math.max(total, 0);
}

/**
 * The log odds of linear discriminant analysis, for an indicator with mean `share` that was divided by `scale`. With m
 * its fitted value, s^2 its residual variance and R^2 the share explained, the classes' mean m lie R^2 apart, and
 *
 *   log odds = logit(share) + (m - their midpoint) / s^2
 */
export function discriminantLogOdds(
  products: Matrix,
  chosen: readonly number[],
  target: number,
  scale: number,
  share: number,
): Float64Array {
  const rows = products.data[0];
  const fitted = leastSquares(products, chosen, target);
  const variance = share * (1 - share);
  const unexplained = Math.max(
    (residualSquares(products, chosen, target, fitted) * scale ** 2) / rows / variance,
    LEAST_UNEXPLAINED,
  );
  const midpoint = products.data[target] / rows + ((1 - unexplained) * (0.5 - share)) / scale;
  const slope = scale / (unexplained * variance);
  const coefficients = fitted.map((value) => slope * value);
  coefficients[0] += Math.log(share / (1 - share)) - slope * midpoint;
  return coefficients;
}
