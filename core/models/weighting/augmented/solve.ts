import type { Backend } from '../../../compute/backend';
import { multiplyVector } from '../../../compute/dense';
import { luInPlace, solveLu } from '../../../compute/lu';
import { appendColumns, type Matrix } from '../../../compute/matrix';
import { addScaled, largestMagnitude } from '../../../compute/vector';
import { solveEquation } from '../../estimating-equation';
import { FAMILIES } from '../../family';
import { fitGlm } from '../../glm';
import { SEPARATION_RIDGE } from './covariate-model';
import { augmentedDerivatives } from './equation';
import { fitNormal } from './normal';
import { Posterior } from './posterior';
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

export const NODE_TOLERANCE = 1e-5;
const FIRST_NODES = 8;
const MOST_NODES = 128;
const LARGEST_STEP = 1;
/** The paper's steps before each try of Newton's method, which has up to `NEWTON_STEPS`: under 500 steps in all. */
const FIXED_STEPS = [2, 10, 50, 300];
const NEWTON_STEPS = 25;

/**
 * Solves both models together, from the complete-case fits, or `from` the fit of a like problem, whose nodes are then
 * kept unless `refine` is set. Undefined where no root is found at which A is positive definite, as it is in a large
 * sample if either the weights or the covariate model is right.
 */
export function solveAugmented(
  backend: Backend,
  problem: AugmentedProblem,
  from?: AugmentedPoint,
  refine = !from,
): AugmentedFit | undefined {
  const { covariate, family } = problem;
  const exact = !covariate.continuous || (covariate.gaussian && family === 'linear');
  const start = from ?? completeCaseStart(backend, problem, exact ? 3 : FIRST_NODES);
  let fit = findRoot(backend, problem, start, from ? [0, ...FIXED_STEPS.slice(1)] : FIXED_STEPS);
  if (exact || !refine) return fit;

  // Too few nodes can hide the root altogether.
  fit ??= findRoot(backend, problem, { ...start, nodes: Math.min(4 * start.nodes, MOST_NODES) }, FIXED_STEPS);
  while (fit) {
    const finer = { ...fit, nodes: 2 * fit.nodes };
    const step = multiplyVector(fit.inverseHessian, augmentedDerivatives(backend, problem, finer, 'fixed').gradient);
    const nodeError = largestMagnitude(step.subarray(0, fit.coefficients.length));
    if (nodeError < NODE_TOLERANCE || finer.nodes > MOST_NODES) return { ...fit, nodeError };
    const next = findRoot(backend, problem, finer, [0, FIXED_STEPS[1]]);
    fit = next && { ...next, steps: fit.steps + next.steps };
  }
  return undefined;
}

function findRoot(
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

function completeCaseStart(backend: Backend, problem: AugmentedProblem, nodes: number): AugmentedPoint {
  const { family, x, y, offset, covariate, h, counts } = problem;
  const weights = h.map((value, row) => (value === 0 ? 0 : counts ? counts[row] : 1));
  const design = appendColumns(x, recordedTerms(problem));
  const outcome =
    family === 'linear'
      ? fitNormal(backend, design, offset ? y.map((value, row) => value - offset[row]) : y, weights)
      : fitGlm(backend, FAMILIES[family], { x: design, y, offset, weights }, { ridge: SEPARATION_RIDGE }).coefficients;
  const { parameters, separated } = covariate.start(backend, weights);
  return { parameters: Float64Array.from([...outcome, ...parameters]), nodes, ridge: separated ? SEPARATION_RIDGE : 0 };
}

/** A column per entering term, with 0 where z is missing. */
function recordedTerms(problem: AugmentedProblem): Float64Array[] {
  const { entering, parameterCount } = layoutOf(problem);
  const posterior = new Posterior(problem, { parameters: new Float64Array(parameterCount), nodes: 1 });
  const columns = entering.map(() => new Float64Array(problem.h.length));
  for (let row = 0; row < problem.h.length; row++) {
    if (problem.h[row] === 0) continue;
    const { count, terms } = posterior.of(row);
    entering.forEach((term, index) => (columns[index][row] = terms[count * problem.covariate.terms.length + term]));
  }
  return columns;
}
