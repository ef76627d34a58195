import { addScaled, dot } from './vector';

export type Objective = (point: Float64Array) => { value: number; gradient: Float64Array };

export interface LbfgsSettings {
  lower: Float64Array;
  upper: Float64Array;
  /** A rough positive diagonal of the Hessian, which puts the variables on one scale. */
  curvature: Float64Array;
  /** It has converged when several steps in a row each gain less than this. */
  tolerance: number;
  mostIterations: number;
}

export interface Minimum {
  point: Float64Array;
  /** The value at the start and after each step. */
  trace: number[];
  converged: boolean;
}

interface Pair {
  step: Float64Array;
  change: Float64Array;
}

const PAIRS_REMEMBERED = 20;
const SMALL_STEPS = 3;
const MOST_HALVINGS = 40;

/**
 * Minimises within a box by limited-memory BFGS (Nocedal and Wright 2006, algorithm 7.4). A variable that presses on
 * its bound is held there, and each step is projected onto the box and halved until it gains enough.
 */
export function minimise(objective: Objective, start: Float64Array, settings: LbfgsSettings): Minimum {
  const { lower, upper, curvature, tolerance, mostIterations } = settings;
  const project = (value: number, index: number): number => Math.min(upper[index], Math.max(lower[index], value));
  let point = start.map(project);
  let current = objective(point);
  const trace = [current.value];
  const pairs: Pair[] = [];

  for (let smallSteps = 0; trace.length <= mostIterations;) {
    const { value, gradient } = current;
    const isFree = (i: number): boolean => (gradient[i] > 0 ? point[i] > lower[i] : point[i] < upper[i]);
    const free = (vector: Float64Array): Float64Array => vector.map((entry, i) => (isFree(i) ? entry : 0));
    const direction = free(inverseHessianTimes(free(gradient), pairs, curvature));

    let step: Float64Array | undefined;
    for (let halvings = 0; !step && halvings < MOST_HALVINGS; halvings++) {
      const trial = point.map((entry, i) => project(entry - direction[i] / 2 ** halvings, i));
      const moved = trial.map((entry, i) => entry - point[i]);
      const slope = dot(gradient, moved);
      if (!(slope < 0)) continue;
      const reached = objective(trial);
      if (reached.value <= value + 1e-4 * slope) [step, point, current] = [moved, trial, reached];
    }
    if (!step) {
      // Where even a scaled gradient step gains nothing, only rounding is left.
      if (pairs.length === 0) return { point, trace, converged: Number.isFinite(value) };
      pairs.length = 0;
      continue;
    }

    const moved = step;
    const change = current.gradient.map((entry, i) => (moved[i] === 0 ? 0 : entry - gradient[i]));
    if (dot(step, change) > 1e-10 * Math.sqrt(dot(step, step) * dot(change, change))) pairs.push({ step, change });
    if (pairs.length > PAIRS_REMEMBERED) pairs.shift();
    trace.push(current.value);
    smallSteps = value - current.value < tolerance ? smallSteps + 1 : 0;
    if (smallSteps === SMALL_STEPS) return { point, trace, converged: true };
  }
  return { point, trace, converged: false };
}

/** The two-loop recursion. */
function inverseHessianTimes(gradient: Float64Array, pairs: readonly Pair[], curvature: Float64Array): Float64Array {
  const scaled = (vector: Float64Array): Float64Array => vector.map((entry, i) => entry / curvature[i]);
  const rest = gradient.slice();
  const shares = pairs.toReversed().map(({ step, change }) => {
    const share = dot(step, rest) / dot(step, change);
    addScaled(rest, -share, change);
    return share;
  });
  const last = pairs.at(-1);
  const factor = last ? dot(last.step, last.change) / dot(last.change, scaled(last.change)) : 1;
  const result = scaled(rest).map((entry) => factor * entry);
  pairs.forEach(({ step, change }, index) => {
    addScaled(result, shares[pairs.length - 1 - index] - dot(change, result) / dot(step, change), step);
  });
  return result;
}
