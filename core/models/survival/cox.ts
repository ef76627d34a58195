import type { Backend } from '../../compute/backend';
import { asColumn, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, sum } from '../../compute/vector';
import { solveEquation, type Derivatives, type Root } from '../estimating-equation';
import { groupByTime, type TiedRows } from './risk-sets';

/** `x` has standardised columns and no intercept; `events` is 1 or 0. */
export interface SurvivalRows {
  x: Matrix;
  times: Float64Array;
  events: Float64Array;
}

/** Maximises Cox's (1972) partial likelihood, with Efron's (1977) ties. If it has no maximum there is no `inverseHessian`. */
export function fitCox(
  backend: Backend,
  rows: SurvivalRows,
): Root & { logLikelihood: number; nullLogLikelihood: number } {
  const groups = groupByTime(rows.times, rows.events);
  const losses: number[] = [];
  const evaluate = (coefficients: Float64Array): Derivatives => {
    const derivatives = coxDerivatives(backend, rows, groups, coefficients);
    losses.push(derivatives.loss);
    return derivatives;
  };
  const root = backend.holding([rows.x], () => solveEquation(evaluate, new Float64Array(rows.x.columns)));
  return { ...root, logLikelihood: -losses[losses.length - 1], nullLogLikelihood: -losses[0] };
}

/**
 * The l-th of d tied events sees the risk set with a share l / d of those d removed. With r = exp(x'b), S its sum of r
 * and m its r-weighted mean of x, and c_i the sum of (row i's share) / S over all events at which i is at risk:
 *
 *   loss = sum log S - sum of x'b over events      gradient = X'(r c - event)      H = X' diag(r c) X - sum m m'
 */
function coxDerivatives(
  backend: Backend,
  { x, events }: SurvivalRows,
  groups: TiedRows[],
  coefficients: Float64Array,
): Required<Derivatives> {
  const size = x.columns;
  const predictors = backend.multiply(x, asColumn(coefficients)).data;
  const risks = backend.map('exp', predictors);
  const means = zeros(sum(events), size);
  const [atRisk, tied] = [new Float64Array(size), new Float64Array(size)];
  let [atRiskTotal, loss, event] = [0, 0, 0];

  const increments = groups.map((group) => {
    let tiedTotal = 0;
    tied.fill(0);
    for (const row of group.rows) {
      atRiskTotal += risks[row];
      tiedTotal += events[row] * risks[row];
      loss -= events[row] * predictors[row];
      for (let k = 0; k < size; k++) {
        atRisk[k] += risks[row] * x.data[row * size + k];
        tied[k] += events[row] * risks[row] * x.data[row * size + k];
      }
    }
    const increment = { others: 0, own: 0 };
    for (let l = 0; l < group.events; l++, event++) {
      const removed = l / group.events;
      const total = atRiskTotal - removed * tiedTotal;
      loss += Math.log(total);
      increment.others += 1 / total;
      increment.own += (1 - removed) / total;
      for (let k = 0; k < size; k++) means.data[event * size + k] = (atRisk[k] - removed * tied[k]) / total;
    }
    return increment;
  });

  const expected = new Float64Array(x.rows);
  for (let index = groups.length - 1, earlier = 0; index >= 0; earlier += increments[index--].others) {
    const { own, others } = increments[index];
    for (const row of groups[index].rows) expected[row] = risks[row] * (earlier + (events[row] ? own : others));
  }
  const residuals = expected.map((value, row) => value - events[row]);
  const hessian = backend.crossProduct(x, expected);
  addScaled(hessian.data, -1, backend.crossProduct(means).data);
  return { loss, hessian, gradient: backend.multiply({ rows: 1, columns: x.rows, data: residuals }, x).data };
}
