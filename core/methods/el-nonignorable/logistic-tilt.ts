import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { multiply, multiplyVector, sumOfRows } from '../../compute/dense';
import { addScaled, dot, largestMagnitude, sum } from '../../compute/vector';
import { solveEquation, type Derivatives } from '../../models/estimating-equation';
import { zeros } from '../../compute/matrix';
import type { Rows, Tilt, TiltModel } from './tilt';

/** Per non-responder. At a level where everyone responded the odds head for zero, and this stops them at about 1e-7. */
const RIDGE = 1e-8;
/** Only the ridge holds back a coefficient as large as this: the equations have no root. */
const RUNAWAY = 1000;

/**
 * The odds of being missing are exp(a'x + gamma y) (model 6.2), where the first column of x is the intercept. `a` makes
 * the responders, weighted by their odds, match the non-responders' total of every term.
 */
export function logisticTilt(backend: Backend, rows: Rows): TiltModel {
  const { x, y, seen } = rows;
  if (!seen.includes(0)) return (gamma) => untilted(rows, gamma);

  return (gamma, counts = new Float64Array(x.rows).fill(1)) => {
    const totals = sumOfRows(
      x,
      counts.map((count, row) => count * (1 - seen[row])),
    );
    const ridge = RIDGE * totals[0];
    /** Times the counts. */
    function oddsAt(a: Float64Array): Float64Array {
      const odds = multiplyVector(x, a);
      for (let row = 0; row < odds.length; row++) {
        odds[row] = seen[row] * counts[row] > 0 ? counts[row] * Math.exp(odds[row] + gamma * y[row]) : 0;
      }
      return odds;
    }
    function evaluate(a: Float64Array): Derivatives {
      const odds = oddsAt(a);
      const [gradient, hessian] = [sumOfRows(x, odds), backend.crossProduct(x, odds)];
      addScaled(gradient, -1, totals);
      addScaled(gradient, ridge, a);
      for (let k = 0; k < x.columns; k++) hessian.data[k * x.columns + k] += ridge;
      return { loss: sum(odds) - dot(a, totals) + (ridge * dot(a, a)) / 2, gradient, hessian };
    }
    const start = new Float64Array(x.columns);
    start[0] = Math.log(totals[0] / sum(oddsAt(start)));
    const { coefficients: a, inverseHessian } = backend.holding([x], () => solveEquation(evaluate, start));
    if (!inverseHessian || largestMagnitude(a) > RUNAWAY) {
      const isDominated = y.some((value, row) => seen[row] === 1 && gamma * value > DOMINANT_LOG_ODDS);
      throw new Refusal(isDominated ? DOMINATED : NO_MATCH);
    }

    const odds = oddsAt(a);
    /** Least squares weighted by the odds, which stands in for the non-responders' mean at x. */
    const average = (values: Float64Array): Float64Array =>
      multiplyVector(
        x,
        multiplyVector(
          inverseHessian,
          sumOfRows(
            x,
            values.map((value, row) => odds[row] * value),
          ),
        ),
      );
    const weightedErrors = (coefficients: Float64Array): Float64Array =>
      multiplyVector(x, coefficients).map((fitted, row) => odds[row] * (y[row] - fitted));
    const weights = odds.map((value, row) => seen[row] + value / (counts[row] || 1));
    const means = average(y);
    return {
      gamma,
      weights,
      slopeWeights: weights,
      means,
      variances: () => average(y.map((value, row) => (value - means[row]) ** 2)),
      expectedScores: (coefficients) =>
        backend.multiply(x, multiply(inverseHessian, backend.crossProduct(x, weightedErrors(coefficients)))),
      drift: (coefficients) =>
        sumOfRows(
          x,
          weightedErrors(coefficients).map((error, row) => error * (y[row] - means[row])),
        ),
    };
  };
}

const DOMINANT_LOG_ODDS = 10;

const DOMINATED =
  'A few outcomes lie so many SDs from the rest that, at this odds ratio, they alone would stand for all the missing ' +
  'ones. Check the outcome for errors, analyse its logarithm, or assume an odds ratio nearer 1.';

const NO_MATCH =
  'No weighting of the rows with an outcome matches the predictors of the rows without one: the two groups hardly ' +
  'overlap. Use fewer predictors, merge rare levels, or use multiple imputation, which extrapolates.';

/** With nothing missing there is nobody to stand for. */
function untilted({ x, y, seen }: Rows, gamma: number): Tilt {
  return {
    gamma,
    weights: seen,
    means: y,
    variances: () => new Float64Array(x.rows),
    expectedScores: () => zeros(x.rows, x.columns),
    drift: () => new Float64Array(x.columns),
  };
}
