import type { Backend } from '../../compute/backend';
import { multiplyVector, sumOfRows } from '../../compute/dense';
import type { Matrix } from '../../compute/matrix';
import { addScaled, dot, sum } from '../../compute/vector';
import { sandwichCovariance } from '../../models/sandwich';
import { scoresOf } from './estimators';
import type { Rows, Tilt } from './tilt';

/** How well gamma is known: exactly, with the standard error of another study, or from the recontacted rows. */
export type Doubt = number | 'recontacted';

/** Each row's influence on the estimate of gamma: [f - d nu (W - 1)] (y - m) / (n M) (Theorem 3). */
export function gammaInfluence({ y, seen, recontacted }: Rows, tilt: Tilt): Float64Array {
  const share = sum(recontacted) / (seen.length - sum(seen));
  const slope = dot(recontacted, tilt.variances());
  return y.map(
    (value, row) =>
      ((recontacted[row] - seen[row] * share * (tilt.weights[row] - 1)) * (value - tilt.means[row])) / slope,
  );
}

/** T^-1 V T^-1 / n, where V is the covariance of eta (Theorems 1 to 3). `inverse` is (n T)^-1. */
export function coefficientCovariance(
  backend: Backend,
  rows: Rows,
  tilt: Tilt,
  coefficients: Float64Array,
  doubt: Doubt,
  inverse: Matrix,
): Matrix {
  const { x, y } = rows;
  const eta = scoresOf({ x, targets: y, weights: tilt.weights }, coefficients);
  const expected = tilt.expectedScores(coefficients);
  const drift = doubt === 0 ? new Float64Array(x.columns) : tilt.drift(coefficients);
  const influence = doubt === 'recontacted' ? gammaInfluence(rows, tilt) : new Float64Array(x.rows);
  for (let row = 0; row < x.rows; row++) {
    for (let k = 0, at = row * x.columns; k < x.columns; k++, at++) {
      eta.data[at] += (1 - tilt.weights[row]) * expected.data[at] + drift[k] * influence[row];
    }
  }
  const centre = sumOfRows(eta, new Float64Array(x.rows).fill(1 / x.rows));
  for (let at = 0; at < eta.data.length; at++) eta.data[at] -= centre[at % x.columns];

  const covariance = sandwichCovariance(backend, inverse, eta);
  if (doubt !== 'recontacted') {
    const shift = multiplyVector(inverse, drift).map((slope) => slope * doubt);
    shift.forEach((value, k) => addScaled(covariance.data.subarray(k * x.columns, (k + 1) * x.columns), value, shift));
  }
  return covariance;
}

/** Of the combination `contrast` of the coefficients. */
export function varianceOf(covariance: Matrix, contrast: Float64Array): number {
  return dot(contrast, multiplyVector(covariance, contrast));
}
