import { sigmoid } from '../../compute/distributions';
import { minimise, type Objective } from '../../compute/lbfgs';
import { inverseMillsRatio } from '../../compute/normal-tails';
import { sum } from '../../compute/vector';
import { expectRows } from './likelihood';
import { missingCell } from './missing-cell';
import {
  LARGEST_BETA,
  SEVERAL_VALUES,
  SMALLEST_PROBABILITY,
  TOLERANCE_PER_ROW,
  VARIANCE_FLOOR,
  type Cluster,
  type Mixture,
  type Run,
} from './mixture';
import type { ModelName } from './models';
import { probitVector, tiesOf, withProbit, type Ties } from './probit';
import type { Feature, Sample } from './sample';
import { gapWeight, layoutOf, levelWeights, weightedTotals } from './totals';

/**
 * Maximises the exact likelihood where gaps depend on the value and features are independent. The free parameters are
 * the probit's, then for each cluster its log proportion and, by feature: a mean and a log variance; a log rate; or
 * the log shares of the levels and the log odds of a gap.
 */

const MOST_ITERATIONS = 1000;
const LOG_SMALLEST = Math.log(SMALLEST_PROBABILITY);

interface Free {
  value: number;
  curvature: number;
  lower?: number;
  upper?: number;
}

export function fitExactly(sample: Sample, model: ModelName, start: Mixture): Run {
  const { objective, free, mixtureAt } = exactProblem(sample, model, start);
  const { point, trace, converged } = minimise(
    objective,
    Float64Array.from(free, ({ value }) => value),
    {
      lower: Float64Array.from(free, ({ lower = -Infinity }) => lower),
      upper: Float64Array.from(free, ({ upper = Infinity }) => upper),
      curvature: Float64Array.from(free, ({ curvature }) => curvature + 1),
      tolerance: TOLERANCE_PER_ROW * sample.rowCount,
      mostIterations: MOST_ITERATIONS,
    },
  );
  const layout = layoutOf(sample);
  const mixture = mixtureAt(point);
  expectRows(sample, mixture).memberships.forEach((weights, k) => {
    const totals = weightedTotals(sample, layout, weights);
    mixture[k].collapsed = mixture[k].variance.flatMap((variance, j) =>
      variance < 1.001 * VARIANCE_FLOOR && totals[0] - gapWeight(layout, totals, j) > SEVERAL_VALUES ? [j] : [],
    );
  });
  return { model, mixture, trace: trace.map((value) => -value), converged };
}

/** The objective is minus the log likelihood. */
export function exactProblem(
  sample: Sample,
  model: ModelName,
  start: Mixture,
): { objective: Objective; free: Free[]; mixtureAt: (point: Float64Array) => Mixture } {
  const ties = tiesOf(sample, model, start.length);
  const free = [...freeProbit(sample, ties, start), ...start.flatMap((cluster) => freeCluster(sample, cluster))];
  const width = (free.length - ties.count) / start.length;
  const mixtureAt = (point: Float64Array): Mixture => {
    const clusters = start.map((_, k) => clusterAt(sample.features, point.subarray(ties.count + k * width)));
    const total = sum(clusters.map(({ proportion }) => proportion));
    for (const cluster of clusters) cluster.proportion /= total;
    return withProbit(clusters, ties, point);
  };
  const objective: Objective = (point) => {
    const mixture = mixtureAt(point);
    const { memberships, logLikelihood } = expectRows(sample, mixture);
    return { value: -logLikelihood, gradient: score(sample, ties, mixture, memberships).map((value) => -value) };
  };
  return { objective, free, mixtureAt };
}

function freeProbit({ features, rowCount }: Sample, ties: Ties, mixture: Mixture): Free[] {
  const free = Array.from(probitVector(ties, mixture), (value, at): Free => {
    return at < ties.alphaCount
      ? { value, curvature: 0 }
      : { value, curvature: 0, lower: -LARGEST_BETA, upper: LARGEST_BETA };
  });
  for (const { k, j, alpha, beta } of ties.cells) {
    const { proportion, mean, variance } = mixture[k];
    const information = 0.3 * proportion * rowCount;
    free[alpha].curvature += information;
    free[beta].curvature +=
      information * (variance[j] + (features[j].maskSlope * mean[j] + features[j].maskShift) ** 2);
  }
  return free;
}

function freeCluster({ features, rowCount }: Sample, cluster: Cluster): Free[] {
  const size = cluster.proportion * rowCount;
  const logOf = (chance: number, curvature: number): Free => ({
    value: Math.log(chance),
    curvature,
    lower: LOG_SMALLEST,
    upper: -LOG_SMALLEST,
  });
  const byFeature = features.flatMap(({ kind, incomplete, centre, scale }, j): Free[] => {
    const [mean, variance, rate] = [cluster.mean[j], cluster.variance[j], cluster.missingRate[j]];
    if (kind === 'gaussian') {
      const spread = { ...logOf(variance, size / 2), lower: Math.log(VARIANCE_FLOOR) };
      return [{ value: mean, curvature: size / variance }, spread];
    }
    // No observed count lies further out than this, and the sum over a missing one grows with the rate.
    if (kind === 'count')
      return [{ ...logOf(mean, size * mean), upper: Math.log(centre + scale * Math.sqrt(rowCount)) }];
    const levels = cluster.shares[j].map((share) => logOf(share, size * share));
    return incomplete ? [...levels, logOf(rate / (1 - rate), size * rate * (1 - rate))] : levels;
  });
  return [logOf(cluster.proportion, size), ...byFeature];
}

function clusterAt(features: readonly Feature[], point: Float64Array): Cluster {
  let at = 0;
  const proportion = Math.exp(point[at++]);
  const cluster: Cluster = { proportion, mean: [], variance: [], shares: [], missingRate: [], collapsed: [] };
  for (const { kind, levels, incomplete } of features) {
    cluster.mean.push(kind === 'gaussian' ? point[at++] : kind === 'count' ? Math.exp(point[at++]) : 0);
    cluster.variance.push(kind === 'gaussian' ? Math.exp(point[at++]) : 1);
    const odds = levels.map(() => Math.exp(point[at++]));
    const total = sum(odds);
    cluster.shares.push(odds.map((value) => value / total));
    cluster.missingRate.push(kind === 'categorical' && incomplete ? sigmoid(point[at++]) : 0);
  }
  return cluster;
}

/** The t_ik-weighted sum of the cells' derivatives, summed over tied parameters. */
function score(sample: Sample, ties: Ties, mixture: Mixture, memberships: readonly Float64Array[]): Float64Array {
  const layout = layoutOf(sample);
  const totals = memberships.map((weights) => weightedTotals(sample, layout, weights));
  const cells = mixture.map((cluster) =>
    sample.features.map((feature, j) => missingCell(cluster, feature, j).derivatives),
  );

  const probit = new Float64Array(ties.count);
  const vector = probitVector(ties, mixture);
  for (const { k, j, alpha, beta } of ties.cells) {
    const gaps = gapWeight(layout, totals[k], j);
    const seen = observedScore(sample.features[j], sample.values[j], memberships[k], vector[alpha], vector[beta]);
    probit[alpha] += gaps * cells[k][j].alpha + seen.alpha;
    probit[beta] += gaps * cells[k][j].beta + seen.beta;
  }

  const byCluster = mixture.flatMap((cluster, k) => {
    const size = totals[k][0];
    const byFeature = sample.features.flatMap((feature, j) => {
      const gaps = gapWeight(layout, totals[k], j);
      const [seen, mean, variance] = [size - gaps, cluster.mean[j], cluster.variance[j]];
      const [first, second] = totals[k].subarray(layout.valueAt[j]);
      if (feature.kind === 'count') return [first - seen * mean + gaps * cells[k][j].mean];
      if (feature.kind === 'gaussian') {
        const squares = second - 2 * mean * first + seen * mean * mean;
        return [
          (first - seen * mean) / variance + gaps * cells[k][j].mean,
          (squares / variance - seen) / 2 + gaps * cells[k][j].logVariance,
        ];
      }
      const levels = levelWeights(layout, totals[k], j, feature).map(
        (weight, at) => weight - seen * cluster.shares[j][at],
      );
      return feature.incomplete ? [...levels, gaps - size * cluster.missingRate[j]] : levels;
    });
    return [size - sample.rowCount * cluster.proportion, ...byFeature];
  });
  return Float64Array.from([...probit, ...byCluster]);
}

/** Of log Phi(-alpha - beta y) over the observed cells. */
function observedScore(
  { maskSlope, maskShift }: Feature,
  values: Float64Array,
  weights: Float64Array,
  alpha: number,
  beta: number,
): { alpha: number; beta: number } {
  let byAlpha = 0;
  let byBeta = 0;
  for (let row = 0; row < values.length; row++) {
    if (weights[row] < 1e-14 || Number.isNaN(values[row])) continue;
    const value = maskSlope * values[row] + maskShift;
    const pull = weights[row] * inverseMillsRatio(-alpha - beta * value);
    byAlpha -= pull;
    byBeta -= pull * value;
  }
  return { alpha: byAlpha, beta: byBeta };
}
