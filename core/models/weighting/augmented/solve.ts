import type { Backend } from '../../../compute/backend';
import { multiplyVector } from '../../../compute/dense';
import { appendColumns } from '../../../compute/matrix';
import { addScaled, largestMagnitude } from '../../../compute/vector';
import { FAMILIES } from '../../family';
import { fitGlm, SEPARATION_RIDGE } from '../../glm';
import { sumOfEquation } from './equation';
import { fitNormal } from './normal';
import { Posterior } from './posterior';
import { layoutOf, type AugmentedPoint, type AugmentedProblem } from './problem';
import { findRoot, type AugmentedFit } from './root';

export type { AugmentedFit };

export const NODE_TOLERANCE = 1e-5;
const FIRST_NODES = 6;
const MOST_NODES = 96;
const LONG_TABLE = 10_000;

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
  const isClose = from !== undefined || problem.x.rows > LONG_TABLE;
  let fit = findRoot(backend, problem, start, isClose);
  if (exact || !refine) return fit;

  // Too few nodes can hide the root altogether.
  fit ??= findRoot(backend, problem, { ...start, nodes: Math.min(4 * start.nodes, MOST_NODES) }, isClose);
  while (fit) {
    const finer = { ...fit, nodes: 2 * fit.nodes };
    const nodeError = measureNodeError(problem, fit);
    if (nodeError < NODE_TOLERANCE || finer.nodes > MOST_NODES) return { ...fit, nodeError };
    const next = findRoot(backend, problem, finer, true);
    fit = next && { ...next, steps: fit.steps + next.steps };
  }
  return undefined;
}

/** The Newton step that twice the nodes would cause. In a long table, evenly spaced rows stand for the rest. */
function measureNodeError(problem: AugmentedProblem, fit: AugmentedFit): number {
  const spacing = Math.ceil(problem.x.rows / LONG_TABLE);
  const change = sumOfEquation(problem, { ...fit, nodes: 2 * fit.nodes }, spacing);
  addScaled(change, -1, sumOfEquation(problem, fit, spacing));
  return spacing * largestMagnitude(multiplyVector(fit.inverseHessian, change).subarray(0, fit.coefficients.length));
}

/** In a long table the rows keep their weights h, which starts so near the root that Newton's method can begin at once. */
function completeCaseStart(backend: Backend, problem: AugmentedProblem, nodes: number): AugmentedPoint {
  const { family, x, y, offset, covariate, h, counts } = problem;
  const weights = h.map((value, row) => (x.rows > LONG_TABLE ? value : Math.sign(value)) * (counts ? counts[row] : 1));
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
  const posterior = new Posterior(problem, { parameters: new Float64Array(parameterCount), nodes: 0 });
  const columns = entering.map(() => new Float64Array(problem.h.length));
  for (let row = 0; row < problem.h.length; row++) {
    if (problem.h[row] === 0) continue;
    const { count, terms } = posterior.of(row);
    entering.forEach((term, index) => (columns[index][row] = terms[count * problem.covariate.terms.length + term]));
  }
  return columns;
}
