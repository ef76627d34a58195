import type { Backend } from '../../compute/backend';
import { asColumn, zeros, type Matrix } from '../../compute/matrix';
import { addScaled } from '../../compute/vector';
import { solveEquation, type Derivatives, type NewtonLimits, type Root } from '../estimating-equation';
import { baselineHazard, groupByTime, type Baseline, type TiedRows, type TimeGroups } from './risk-sets';

/** `x` has standardised columns and no intercept; `events` is 1 or 0. */
export interface SurvivalRows {
  x: Matrix;
  times: Float64Array;
  events: Float64Array;
  /** Case weights. Negative ones need Breslow's ties, and leave no likelihood. */
  weights?: Float64Array;
}

export interface CoxSettings extends NewtonLimits {
  /** Under Breslow's (1974) rule, unlike Efron's (1977), splitting a row into weighted parts changes nothing. */
  ties?: 'efron' | 'breslow';
  start?: Float64Array;
}

/**
 * Solves the score equation of Cox's (1972) partial likelihood. If it has no root there is no `inverseHessian`.
 * `nullLogLikelihood` is that at the start; with a negative weight, both are NaN.
 */
export function fitCox(
  backend: Backend,
  rows: SurvivalRows,
  { ties = 'efron', start = new Float64Array(rows.x.columns), ...limits }: CoxSettings = {},
): Root & { logLikelihood: number; nullLogLikelihood: number } {
  const { weights = new Float64Array(rows.x.rows).fill(1) } = rows;
  const isSigned = weights.some((weight) => weight < 0);
  if (isSigned && ties === 'efron') throw new RangeError("negative weights need Breslow's ties");
  const byTime = groupByTime(rows.times, rows.events);
  const losses: number[] = [];
  const evaluate = (coefficients: Float64Array): Derivatives => {
    const { loss, ...derivatives } = coxDerivatives(backend, { ...rows, weights }, byTime, ties, coefficients);
    losses.push(isSigned ? NaN : loss);
    return isSigned ? derivatives : { ...derivatives, loss };
  };
  const root = backend.holding([rows.x], () => solveEquation(evaluate, start, limits));
  return { ...root, logLikelihood: -losses[losses.length - 1], nullLogLikelihood: -losses[0] };
}

/**
 * Tied events of total weight D leave in d steps of weight D / d: one step for Breslow, one per event for Efron. Step l
 * sees the risk set with a share l / d of them removed. With r = w exp(x'b), S its sum of r and m its r-weighted mean
 * of x, and c_i the sum of (step's weight) (row i's share) / S over all steps at which i is at risk:
 *
 *   loss = sum (D / d) log S - sum of w x'b over events
 *   gradient = X'(r c - w event)      H = X' diag(r c) X - sum (D / d) m m'
 */
function coxDerivatives(
  backend: Backend,
  survival: Required<SurvivalRows>,
  byTime: TimeGroups,
  ties: CoxSettings['ties'],
  coefficients: Float64Array,
): Required<Derivatives> {
  const { x, events, weights } = survival;
  const { order, groups } = byTime;
  const { risks, means, stepWeights, forOwn, forOthers, loss } = sweepRiskSets(
    backend,
    survival,
    byTime,
    ties,
    coefficients,
  );
  const [expected, residuals] = [new Float64Array(x.rows), new Float64Array(x.rows)];
  for (let index = groups.length - 1, earlier = 0; index >= 0; earlier += forOthers[index--]) {
    for (let at = groups[index].start; at < groups[index].end; at++) {
      const row = order[at];
      expected[row] = risks[row] * (earlier + (events[row] ? forOwn[index] : forOthers[index]));
      residuals[row] = expected[row] - weights[row] * events[row];
    }
  }
  const hessian = backend.crossProduct(x, expected);
  addScaled(hessian.data, -1, backend.crossProduct(means, stepWeights).data);
  return { loss, hessian, gradient: backend.multiply({ rows: 1, columns: x.rows, data: residuals }, x).data };
}

export interface RiskSets {
  /** r, for each row. */
  risks: Float64Array;
  /** m and D / d, for each step. */
  means: Matrix;
  stepWeights: Float64Array;
  /** For each time, what it adds to the c of its own events, and of the other rows at risk. */
  forOwn: Float64Array;
  forOthers: Float64Array;
  loss: number;
}

/** One pass from the latest time to the earliest, in the notation of `coxDerivatives`. */
export function sweepRiskSets(
  backend: Backend,
  { x, events, weights }: Omit<Required<SurvivalRows>, 'times'>,
  { order, groups }: TimeGroups,
  ties: CoxSettings['ties'],
  coefficients: Float64Array,
): RiskSets {
  const { columns: size, data } = x;
  const stepsOf = (group: TiedRows): number => (ties === 'efron' ? group.events : Math.min(group.events, 1));
  const predictors = backend.multiply(x, asColumn(coefficients)).data;
  const risks = backend.map('exp', predictors);
  const stepWeights = new Float64Array(groups.reduce((total, group) => total + stepsOf(group), 0));
  const means = zeros(stepWeights.length, size);
  const [atRisk, tied] = [new Float64Array(size), new Float64Array(size)];
  const [forOthers, forOwn] = [new Float64Array(groups.length), new Float64Array(groups.length)];
  let [atRiskTotal, loss, step] = [0, 0, 0];

  for (let index = 0; index < groups.length; index++) {
    const { start, end } = groups[index];
    const steps = stepsOf(groups[index]);
    let tiedTotal = 0;
    let tiedWeight = 0;
    if (steps > 1) tied.fill(0);
    for (let at = start; at < end; at++) {
      const row = order[at];
      const risk = (risks[row] *= weights[row]);
      atRiskTotal += risk;
      for (let k = 0; k < size; k++) atRisk[k] += risk * data[row * size + k];
      if (!events[row]) continue;
      tiedTotal += risk;
      tiedWeight += weights[row];
      loss -= weights[row] * predictors[row];
      if (steps > 1) for (let k = 0; k < size; k++) tied[k] += risk * data[row * size + k];
    }
    for (let l = 0; l < steps && tiedWeight !== 0; l++, step++) {
      const removed = l / steps;
      const total = atRiskTotal - removed * tiedTotal;
      const weight = (stepWeights[step] = tiedWeight / steps);
      loss += weight * Math.log(total);
      forOthers[index] += weight / total;
      forOwn[index] += (weight * (1 - removed)) / total;
      for (let k = 0; k < size; k++) means.data[step * size + k] = (atRisk[k] - removed * tied[k]) / total;
    }
  }
  return { risks, means, stepWeights, forOwn, forOthers, loss };
}

/** The cumulative hazard for x = 0. */
export function breslowBaseline(backend: Backend, rows: SurvivalRows, coefficients: Float64Array): Baseline {
  return baselineHazard(rows, backend.map('exp', backend.multiply(rows.x, asColumn(coefficients)).data));
}
