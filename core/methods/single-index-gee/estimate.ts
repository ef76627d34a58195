import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { largestMagnitude, observedMoments } from '../../compute/vector';
import { ruleOfThumbBandwidth } from '../../models/smoothing/kernel-sums';
import { equationSolver, partialResiduals, type Shares, type Solution } from './equation';
import type { Rows } from './rows';
import { regressX, smoothAlong, smootherAlong, type Settings, type Smooth } from './single-index';

export interface IndexFit extends Solution {
  shares: Required<Shares>;
  smooth: Smooth;
  rounds: number;
  /** Of the error at each row's time, where the rows were weighted by its inverse. */
  variances?: Float64Array;
}

/** As in a balanced design. Rounding errors would then sort the rows. */
const FLAT = 1e-10;
const SETTLED = 1e-7;
const MOST_ROUNDS = 200;

/** Sun (2018): A or AOLS (3.12, 4.14), and then AWLS (4.16) where the variance changes with time. */
export function estimate(backend: Backend, rows: Rows, settings: Settings): IndexFit {
  const { seen, times } = rows;
  const unweighted = solveAlongIndex(backend, rows, { own: seen, filled: seen.map((r) => 1 - r) }, settings);
  if (settings.variance === 'constant' || !times) return unweighted;

  const variances = varianceOverTime(rows, times, unweighted.coefficients);
  const shares = {
    own: seen.map((r, row) => r / variances[row]),
    filled: seen.map((r, row) => (1 - r) / variances[row]),
  };
  return { ...solveAlongIndex(backend, rows, shares, settings), variances };
}

/** The fitted index is known beforehand. The published one, Y - Z'bZ (section 3.3.2), moves with the coefficients. */
export function solveAlongIndex(backend: Backend, rows: Rows, shares: Required<Shares>, settings: Settings): IndexFit {
  const solve = equationSolver(backend, rows, shares);
  if (settings.index === 'fitted') {
    const { fitted } = regressX(backend, rows);
    if (rows.seen.includes(0) && observedMoments(fitted).standardDeviation < FLAT) {
      throw new Refusal(
        'The incomplete predictor is exactly uncorrelated with the other columns, so the fitted index is flat. ' +
          'Use the published index (option "index").',
      );
    }
    const smooth = smoothAlong(rows, fitted, settings);
    return { ...solve(smooth), shares, smooth, rounds: 1 };
  }

  let { coefficients } = equationSolver(backend, rows, { own: rows.seen })();
  for (let rounds = 1; rounds <= MOST_ROUNDS; rounds++) {
    const smooth = smoothAlong(rows, partialResiduals(rows, coefficients.with(0, 0)), settings);
    const next = solve(smooth);
    const change = largestMagnitude(coefficients.map((value, k) => value - next.coefficients[k]));
    if (change < SETTLED) return { ...next, shares, smooth, rounds };
    coefficients = next.coefficients;
  }
  throw new Refusal(
    `The published index did not settle in ${MOST_ROUNDS} rounds. Use the fitted index (option "index").`,
  );
}

/** Equation 4.15: the squared residuals of the recorded rows, smoothed over time. */
function varianceOverTime(rows: Rows, times: Float64Array, coefficients: Float64Array): Float64Array {
  const { x, at, seen } = rows;
  const squares = partialResiduals(rows, coefficients).map((value, row) => (value - coefficients[at] * x[row]) ** 2);
  const bandwidth = ruleOfThumbBandwidth(times, 1 / 5);
  // A resample may hold one time only.
  return smootherAlong(times, bandwidth || 1, seen).average(squares);
}
