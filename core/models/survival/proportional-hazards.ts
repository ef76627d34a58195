import type { Backend } from '../../compute/backend';
import { cholesky, solveLower } from '../../compute/cholesky';
import { chiSquaredUpperTail } from '../../compute/distributions';
import { submatrix, type Matrix } from '../../compute/matrix';
import { addScaled, dot, range, sum } from '../../compute/vector';
import { buildDesign } from '../design-matrix';
import type { Estimate } from '../findings';
import type { SurvivalSample } from '../regression/sample';
import { sweepRiskSets } from './cox';
import { groupByTime, type TiedRows } from './risk-sets';

export interface HazardsTest {
  statistic: number;
  df: number;
  pValue: number;
}

/**
 * Grambsch and Therneau's (1994) test, as the exact score test of R's `cox.zph`: each coefficient becomes b + c g(t),
 * with g the Kaplan-Meier share who have had the event, and c = 0 is tested at the fitted b. With m and V the mean and
 * variance of x in an event's risk set (Efron's, where events are tied), and sums over the events:
 *
 *   score of c = sum g (x - m)        information of (b, c) = [sum V, sum g V; sum g V, sum g^2 V]
 *
 * Gives a test for each predictor, then one of them all; undefined where the event times are too few to tell.
 */
export function testProportionalHazards(
  backend: Backend,
  { outcome: { values: events }, time, predictors }: SurvivalSample,
  estimates: readonly Estimate[],
): (HazardsTest | undefined)[] {
  const design = buildDesign(predictors);
  const size = design.x.columns - 1;
  const x = submatrix(design.x, range(design.x.rows), range(size + 1).subarray(1));
  const coefficients = Float64Array.from(estimates, ({ estimate }, k) => estimate * design.terms[k + 1].scale);
  const { order, groups } = groupByTime(time.values, events);
  const times = centredEventShares(groups);
  const rows = { x, events, weights: new Float64Array(x.rows).fill(1) };
  const { risks, means, forOwn, forOthers } = sweepRiskSets(backend, rows, { order, groups }, 'efron', coefficients);

  /** The score and the sum of V, each event weighted by g to this power. */
  const weighted = (power: number): { score: Float64Array; variance: Matrix } => {
    const [expected, residuals] = [new Float64Array(x.rows), new Float64Array(x.rows)];
    for (let index = groups.length - 1, earlier = 0; index >= 0; index--) {
      const [own, others] = [forOwn[index], forOthers[index]];
      const weight = times[index] ** power;
      for (let at = groups[index].start; at < groups[index].end; at++) {
        const row = order[at];
        expected[row] = risks[row] * (earlier + weight * (events[row] ? own : others));
        residuals[row] = weight * events[row] - expected[row];
      }
      earlier += weight * others;
    }
    const eventWeights = groups.flatMap((group, index) => new Array<number>(group.events).fill(times[index] ** power));
    const variance = backend.crossProduct(x, expected);
    addScaled(variance.data, -1, backend.crossProduct(means, Float64Array.from(eventWeights)).data);
    return { score: backend.multiply({ rows: 1, columns: x.rows, data: residuals }, x).data, variance };
  };
  const sums = [0, 1, 2].map(weighted);

  return [...design.positions.map((own) => own.map((position) => position - 1)), [...range(size)]].map((tested) => {
    const parameters = [...[...range(size)].map((k) => ({ k, power: 0 })), ...tested.map((k) => ({ k, power: 1 }))];
    const data = parameters.flatMap((row) =>
      parameters.map((column) => sums[row.power + column.power].variance.data[row.k * size + column.k]),
    );
    const lower = cholesky({ rows: parameters.length, columns: parameters.length, data: Float64Array.from(data) });
    if (!lower || tested.length === 0) return undefined;
    const whitened = solveLower(
      lower,
      parameters.map(({ k, power }) => power * sums[1].score[k]),
    );
    const statistic = dot(whitened, whitened);
    return { statistic, df: tested.length, pValue: chiSquaredUpperTail(statistic, tested.length) };
  });
}

/** One minus the Kaplan-Meier estimate just before each time, less its mean over the events. */
function centredEventShares(groups: readonly TiedRows[]): Float64Array {
  const shares = new Float64Array(groups.length);
  for (let index = groups.length - 1, survival = 1; index >= 0; index--) {
    shares[index] = 1 - survival;
    survival *= 1 - groups[index].events / groups[index].end;
  }
  const counts = Float64Array.from(groups, ({ events }) => events);
  const centre = dot(shares, counts) / sum(counts);
  return shares.map((share) => share - centre);
}
