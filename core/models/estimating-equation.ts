import { cholesky, invertCholesky, solveCholesky } from '../compute/cholesky';
import { multiplyVector } from '../compute/dense';
import { mapEigenvalues } from '../compute/eigen';
import type { Matrix } from '../compute/matrix';
import { addScaled, dot, largestMagnitude } from '../compute/vector';

export interface Derivatives {
  /** The sum over rows of psi_i, which is zero at the root. */
  gradient: Float64Array;
  /** Its symmetric derivative, H. */
  hessian: Matrix;
  /** Where the equation is the gradient of a loss. Steps must then lower the loss; otherwise, the gradient's length. */
  loss?: number;
}

export interface Root {
  coefficients: Float64Array;
  /** Absent when the steps did not settle, or H is not positive definite where they did. */
  inverseHessian?: Matrix;
  steps: number;
  /** Where the steps do not settle, this points along the coefficients that run away. */
  lastStep: Float64Array;
}

const TOLERANCE = 1e-8;
const MOST_STEPS = 50;
const MOST_HALVINGS = 20;

export interface NewtonLimits {
  /** A longer step, in any one coefficient, is shortened to this. */
  largestStep?: number;
  mostSteps?: number;
  /** A shorter step is the last. It is taken, so the error left is of the order of its square. */
  tolerance?: number;
}

/** Newton's method with step halving, w <- w - H^-1 sum psi, for coefficients on a standardised scale. */
export function solveEquation(
  evaluate: (coefficients: Float64Array) => Derivatives,
  start: Float64Array,
  { largestStep = Infinity, mostSteps = MOST_STEPS, tolerance = TOLERANCE }: NewtonLimits = {},
): Root {
  let coefficients = start;
  let current = evaluate(coefficients);
  let lastStep: Float64Array = new Float64Array(start.length);

  for (let steps = 1; steps <= mostSteps; steps++) {
    const factor = cholesky(current.hessian);
    // A convex loss has no curvature left only where its coefficients have run away.
    if (!factor && current.loss !== undefined) return { coefficients, steps, lastStep };
    const step = factor ? solveCholesky(factor, current.gradient) : indefiniteStep(current);
    if (!Number.isFinite(largestMagnitude(step))) return { coefficients, steps, lastStep };
    lastStep = step;

    if (largestMagnitude(step) < tolerance * Math.max(1, largestMagnitude(coefficients))) {
      const inverseHessian = factor && invertCholesky(factor);
      return { coefficients: moved(coefficients, step, 1), inverseHessian, steps, lastStep };
    }

    const ceiling = merit(current) + 1e-12 * Math.abs(merit(current));
    const share = Math.min(1, largestStep / largestMagnitude(step));
    for (let halvings = 0; ; halvings++) {
      if (halvings > MOST_HALVINGS) return { coefficients, steps, lastStep };
      const trial = moved(coefficients, step, share * 2 ** -halvings);
      const next = evaluate(trial);
      if (!(merit(next) <= ceiling)) continue;
      [coefficients, current] = [trial, next];
      break;
    }
  }
  return { coefficients, steps: mostSteps, lastStep };
}

function merit({ loss, gradient }: Derivatives): number {
  return loss ?? dot(gradient, gradient);
}

function moved(coefficients: Float64Array, step: Float64Array, share: number): Float64Array {
  const result = coefficients.slice();
  addScaled(result, -share, step);
  return result;
}

/** Signed weights can make H indefinite on the way to a sound root. */
function indefiniteStep({ hessian, gradient }: Derivatives): Float64Array {
  return multiplyVector(
    mapEigenvalues(hessian, (value) => 1 / value),
    gradient,
  );
}
