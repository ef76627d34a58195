import { Refusal } from '../../common/refusal';
import type { Matrix } from '../../compute/matrix';
import { solveEquation, type Derivatives } from '../../models/estimating-equation';

/** The data of a fit. Plain, so that it can cross threads. */
export interface Rows {
  x: Matrix;
  /** In SDs of the responders' values. 0 where it is unknown. */
  y: Float64Array;
  /** d: 1 for a responder, whose outcome was recorded at first contact. */
  seen: Float64Array;
  /** f: 1 for a non-responder whose outcome was obtained later. */
  recontacted: Float64Array;
}

/**
 * What follows if the odds of being missing are alpha(x) exp(gamma y) (Niu and others 2014, equation 2.3): at any x, the
 * non-responders' outcomes are the responders', reweighted by exp(gamma y).
 */
export interface Tilt {
  gamma: number;
  /** W: one over the chance of responding. 0 for a non-responder. */
  weights: Float64Array;
  /** Where present, T is the mean of x x' with these weights, the exact slope of the weighted equations. */
  slopeWeights?: Float64Array;
  /** m: the non-responders' mean outcome at each row's predictors. */
  means: Float64Array;
  /** v: their variance, which is the slope of m in gamma. */
  variances(): Float64Array;
  /** The non-responders' mean of x (y - x'b) at each row's predictors. */
  expectedScores(coefficients: Float64Array): Matrix;
  /** n H: the slope in gamma of the summed estimating equations. */
  drift(coefficients: Float64Array): Float64Array;
}

/** `counts` says how many times each row was drawn into a resample. */
export type TiltModel = (gamma: number, counts?: Float64Array) => Tilt;

const LARGEST_GAMMA = 10;

/** The root of sum f (y - m(gamma)) = 0 (equation 3.1). */
export function estimateGamma({ y, recontacted }: Rows, tiltAt: TiltModel, counts?: Float64Array, start = 0): number {
  function evaluate([gamma]: Float64Array): Derivatives {
    const [gradient, slope] = [new Float64Array(1), new Float64Array(1)];
    const hessian = { rows: 1, columns: 1, data: slope };
    if (Math.abs(gamma) > LARGEST_GAMMA) return { gradient: gradient.fill(NaN), hessian };
    const tilt = tiltAt(gamma, counts);
    const variances = tilt.variances();
    for (let row = 0; row < y.length; row++) {
      const count = recontacted[row] * (counts ? counts[row] : 1);
      gradient[0] += count * (tilt.means[row] - y[row]);
      slope[0] += count * variances[row];
    }
    return { gradient, hessian };
  }
  const root = solveEquation(evaluate, Float64Array.of(start), { largestStep: 2 });
  if (root.inverseHessian) return root.coefficients[0];
  throw new Refusal(
    'No odds ratio explains the outcomes of the recontacted patients: they lie at or beyond the extremes of similar ' +
      'responders. Check the column that marks them, or leave it out and state the odds ratio.',
  );
}
