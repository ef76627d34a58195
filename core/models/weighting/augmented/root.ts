import type { Backend } from '../../../compute/backend';
import { luInPlace, solveLu } from '../../../compute/lu';
import type { Matrix } from '../../../compute/matrix';
import { addScaled, largestMagnitude } from '../../../compute/vector';
import { solveEquation } from '../../estimating-equation';
import { augmentedDerivatives } from './equation';
import { layoutOf, type AugmentedPoint, type AugmentedProblem } from './problem';

export interface AugmentedFit extends AugmentedPoint {
  /** The outcome model's: of x, then of the entering terms. They begin `parameters`. */
  coefficients: Float64Array;
  /** The inverse of A, for all the parameters. */
  inverseHessian: Matrix;
  steps: number;
  /** How far a coefficient would move with twice the nodes: under `NODE_TOLERANCE`, unless the nodes ran out. */
  nodeError: number;
}

const LARGEST_STEP = 1;
const NEWTON_STEPS = 25;
const WEIGHT_SHARES = [0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1];

/**
 * Newton's method, after two of the paper's steps unless the start `isClose`. Large weights make both curvatures
 * indefinite away from the root, so failing that, the root is followed from maximum likelihood as the weights grow.
 */
export function findRoot(
  backend: Backend,
  problem: AugmentedProblem,
  start: AugmentedPoint,
  isClose: boolean,
): AugmentedFit | undefined {
  const direct = descend(backend, problem, start, [isClose ? 0 : 2]);
  if (direct) return direct;
  const withShare = (share: number): AugmentedProblem => ({
    ...problem,
    h: problem.h.map((weight) => (weight === 0 ? 0 : 1 - share + share * weight)),
  });
  let fit = descend(backend, withShare(0), start, [10, 100]);
  for (const share of WEIGHT_SHARES) {
    if (!fit) return undefined;
    const next = descend(backend, withShare(share), fit, [0]);
    fit = next && { ...next, steps: fit.steps + next.steps };
  }
  return fit;
}

/** Tries Newton's method after each run of `fixedSteps`, the paper's steps t += H^-1 sum S. */
function descend(
  backend: Backend,
  problem: AugmentedProblem,
  { parameters: start, nodes, ridge }: AugmentedPoint,
  fixedSteps: readonly number[],
): AugmentedFit | undefined {
  const current = start.slice();
  let steps = 0;
  for (const count of fixedSteps) {
    for (let taken = 0; taken < count; taken++, steps++) {
      const { gradient, hessian } = augmentedDerivatives(
        backend,
        problem,
        { parameters: current, nodes, ridge },
        'fixed',
      );
      const lu = luInPlace(hessian);
      const step = lu && solveLu(lu, gradient);
      if (!step || !Number.isFinite(largestMagnitude(step))) return undefined;
      addScaled(current, -Math.min(1, LARGEST_STEP / largestMagnitude(step)), step);
    }
    const root = solveEquation(
      (parameters) => augmentedDerivatives(backend, problem, { parameters, nodes, ridge }, 'full'),
      current,
      { largestStep: LARGEST_STEP, mostSteps: NEWTON_STEPS },
    );
    steps += root.steps;
    const { coefficients: parameters, inverseHessian } = root;
    if (!inverseHessian) continue;
    const coefficients = parameters.slice(0, layoutOf(problem).coefficientCount);
    return { parameters, nodes, ridge, coefficients, inverseHessian, steps, nodeError: 0 };
  }
  return undefined;
}
