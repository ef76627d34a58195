import { addScaled, dot, largestMagnitude, range } from '../../compute/vector';
import { Anderson } from '../anderson';
import { conditionalsAt, type Conditionals, type JointModel } from './conditionals';
import { expectationsAt, objectiveAt, type Expectations } from './expectations';
import { factorInformation } from './factors';
import { Runaway } from './failures';
import { packed, startingParameters, type Layout } from './layout';
import { addNewtonStep, ascentSolver, updateNormal, updateOutcome, type Solver } from './updates';

export interface Point {
  parameters: Float64Array;
  conditionals: Conditionals;
  objective: number;
}

export interface EmFit extends Point {
  converged: boolean;
  /** The objective at the start and after each iteration. */
  trace: number[];
  curvatures: Curvature[];
}

/** A factor's information is dear, so it is kept while its parameters stay near those at which it was taken. */
interface Curvature {
  near: Float64Array;
  solve: Solver;
}

export interface EmSettings {
  /** Candidates, of which the first that is a model is used. */
  starts?: Float64Array[];
  /** The positions of b that may move. */
  active?: readonly number[];
  /** Stops once a step promises less log-likelihood than this. By default, once no parameter moves by 1e-8. */
  leastGain?: number;
  curvatures?: Curvature[];
  /** Told how far the steps have shrunk, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

const TOLERANCE = 1e-8;
const MOST_ITERATIONS = 2000;
const MOST_HALVINGS = 30;
const NEAR = 0.2;

export function pointAt(model: JointModel, parameters: Float64Array): Point | undefined {
  const conditionals = conditionalsAt(model, parameters);
  return conditionals && { parameters, conditionals, objective: objectiveAt(model.layout, parameters, conditionals) };
}

/**
 * Maximum likelihood by EM, with every expectation computed and none sampled. A step is extrapolated from the earlier
 * ones, or else halved, so that the objective never falls. Refuses where the likelihood has no maximum.
 */
export function fitByEm(model: JointModel, settings: EmSettings = {}): EmFit {
  return model.backend.holding([model.copies.x], () => iterate(model, settings));
}

function iterate(model: JointModel, settings: EmSettings): EmFit {
  const { layout } = model;
  const { starts = [startingParameters(layout)], active = [...range(layout.terms.length)], leastGain } = settings;
  const curvatures = [...(settings.curvatures ?? [])];
  const accelerator = new Anderson();
  const runaway = new Runaway(layout);
  let point = starts.reduce<Point | undefined>((found, start) => found ?? pointAt(model, start), undefined);
  if (!point) throw new Error('EM was given no valid starting point');
  const trace = [point.objective];

  for (let done = 0; ;) {
    const { parameters }: Point = point;
    const expectations = expectationsAt(model, parameters, point.conditionals);
    const next = maximise(model, point, expectations, active, curvatures);
    const step = next.map((value, index) => value - parameters[index]);
    runaway.inspect(parameters, next);

    const change = Math.max(largestMagnitude(step), relativeVarianceChange(layout, parameters, step) / 1e3);
    const converged = change < TOLERANCE || (leastGain !== undefined && dot(expectations.gradient, step) < leastGain);
    if (converged) return { ...point, converged, trace, curvatures };
    const better: Point | undefined =
      trace.length <= MOST_ITERATIONS ? advance(model, point, step, accelerator.propose(parameters, next)) : undefined;
    if (!better) {
      runaway.refuseIfLarge(parameters);
      return { ...point, converged, trace, curvatures };
    }
    point = better;
    trace.push(point.objective);
    done = Math.max(done, Math.log(change) / Math.log(TOLERANCE));
    settings.onProgress?.(done);
  }
}

function maximise(
  { backend, layout, copies }: JointModel,
  { parameters, conditionals: { chances, shares } }: Point,
  expectations: Expectations,
  active: readonly number[],
  curvatures: Curvature[],
): Float64Array {
  const next = parameters.slice();
  updateOutcome(layout, expectations, active, next);
  updateNormal(layout, expectations.moments, next);
  layout.factors.forEach((factor, index) => {
    const end = factor.at + factor.start * factor.codes.columns;
    const own = parameters.slice(factor.at, end);
    const kept: Curvature | undefined = curvatures[index];
    if (!kept || largestMagnitude(own.map((value, k) => value - kept.near[k])) > NEAR) {
      const solve = ascentSolver(factorInformation(backend, factor, copies.x, chances, shares));
      curvatures[index] = { near: own, solve };
    }
    addNewtonStep(curvatures[index].solve, expectations.gradient.subarray(factor.at, end), 1, factor.at, next);
  });
  return next;
}

/** A variance on its way to zero also moves little, but not in proportion to itself. */
function relativeVarianceChange({ numbers, at, hasVariance }: Layout, from: Float64Array, step: Float64Array): number {
  const variances = [...range(numbers).map((j) => at.sigma + packed(j, j)), ...(hasVariance ? [at.variance] : [])];
  return largestMagnitude(variances.map((index) => step[index] / from[index]));
}

function advance(model: JointModel, from: Point, step: Float64Array, leap?: Float64Array): Point | undefined {
  // The slack is rounding: near the maximum two likelihoods agree to the last digits.
  const least = from.objective - 1e-12 * (Math.abs(from.objective) + model.copies.rows.length);
  const landed = leap && pointAt(model, leap);
  if (landed && landed.objective >= least) return landed;
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
    const trial = from.parameters.slice();
    addScaled(trial, 2 ** -halvings, step);
    const point = pointAt(model, trial);
    if (point && point.objective >= least) return point;
  }
  return undefined;
}
