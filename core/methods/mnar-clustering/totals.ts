import { zeros, type Matrix } from '../../compute/matrix';
import { sum } from '../../compute/vector';
import {
  LOG_TWO_PI,
  SEVERAL_VALUES,
  SMALLEST_PROBABILITY,
  VARIANCE_FLOOR,
  clipProbability,
  type Cluster,
  type Mixture,
} from './mixture';
import { MODELS, dependsOnValue, type ModelName } from './models';
import type { Feature, Sample } from './sample';

/**
 * With independent features and beta = 0, a row's log likelihood is linear in its statistics: 1, then for each feature
 * a flag for a gap, and y and y^2, a count, or a flag for each level but the first. All but the first flag are zero in a
 * gap. So the E-step is one product, and the M-step needs only each cluster's weighted totals.
 */
export interface Layout {
  width: number;
  /** By feature. -1 for one that is complete. */
  gapAt: number[];
  valueAt: number[];
}

/** Below this weight of observed cells, a cluster's totals are rounding. */
const NO_WEIGHT = 1e-6;

export function layoutOf({ features }: Sample): Layout {
  const layout: Layout = { width: 1, gapAt: [], valueAt: [] };
  for (const { kind, incomplete, levels } of features) {
    layout.gapAt.push(incomplete ? layout.width++ : -1);
    layout.valueAt.push(layout.width);
    layout.width += kind === 'gaussian' ? 2 : kind === 'count' ? 1 : levels.length - 1;
  }
  return layout;
}

/** The statistics of the rows from `start` up to `end`. */
export function statisticsOf({ features, values }: Sample, layout: Layout, start: number, end: number): Matrix {
  const { width, gapAt, valueAt } = layout;
  const matrix = zeros(end - start, width);
  const { data } = matrix;
  for (let row = start, offset = 0; row < end; row++, offset += width) {
    data[offset] = 1;
    for (let j = 0; j < features.length; j++) {
      const value = values[j][row];
      const at = offset + valueAt[j];
      if (Number.isNaN(value)) data[offset + gapAt[j]] = 1;
      else if (features[j].kind !== 'categorical') data[at] = value;
      else if (value > 0) data[at + value - 1] = 1;
      if (features[j].kind === 'gaussian') data[at + 1] = data[at] * data[at];
    }
  }
  return matrix;
}

/** The sum of the rows' statistics, each times its weight. */
export function weightedTotals({ features, values }: Sample, layout: Layout, weights: Float64Array): Float64Array {
  const totals = new Float64Array(layout.width);
  totals[0] = sum(weights);
  for (let j = 0; j < features.length; j++) {
    const column = values[j];
    const at = layout.valueAt[j];
    const isFactor = features[j].kind === 'categorical';
    let gaps = 0;
    let first = 0;
    let second = 0;
    for (let row = 0; row < column.length; row++) {
      const value = column[row];
      if (Number.isNaN(value)) gaps += weights[row];
      else if (!isFactor) {
        first += weights[row] * value;
        second += weights[row] * value * value;
      } else if (value > 0) totals[at + value - 1] += weights[row];
    }
    if (layout.gapAt[j] >= 0) totals[layout.gapAt[j]] = gaps;
    if (!isFactor) totals[at] = first;
    if (features[j].kind === 'gaussian') totals[at + 1] = second;
  }
  return totals;
}

export function gapWeight({ gapAt }: Layout, totals: Float64Array, j: number): number {
  return gapAt[j] < 0 ? 0 : totals[gapAt[j]];
}

/** The weight of each level of factor j. */
export function levelWeights(layout: Layout, totals: Float64Array, j: number, { levels }: Feature): number[] {
  const later = levels.slice(1).map((_, index) => totals[layout.valueAt[j] + index]);
  return [totals[0] - gapWeight(layout, totals, j) - sum(later), ...later];
}

/** Adds a term that is `inGap` where feature j is missing, and otherwise `constant` plus `slopes` times its statistics. */
export function addTerm(
  weights: Float64Array,
  { gapAt, valueAt }: Layout,
  j: number,
  { inGap, constant, slopes }: { inGap: number; constant: number; slopes: number[] },
): void {
  weights[0] += constant;
  if (gapAt[j] >= 0) weights[gapAt[j]] += inGap - constant;
  for (let index = 0; index < slopes.length; index++) weights[valueAt[j] + index] += slopes[index];
}

/** The weights that turn a row's statistics into its l_ik. */
export function likelihoodWeights({ features }: Sample, layout: Layout, cluster: Cluster): Float64Array {
  const weights = new Float64Array(layout.width);
  weights[0] = Math.log(cluster.proportion);
  for (let j = 0; j < features.length; j++) {
    const { kind, incomplete } = features[j];
    const mean = cluster.mean[j];
    const variance = cluster.variance[j];
    const inGap = incomplete ? Math.log(cluster.missingRate[j]) : 0;
    const seen = incomplete ? Math.log(1 - cluster.missingRate[j]) : 0;
    if (kind === 'gaussian') {
      const constant = seen - (LOG_TWO_PI + Math.log(variance) + (mean * mean) / variance) / 2;
      addTerm(weights, layout, j, { inGap, constant, slopes: [mean / variance, -0.5 / variance] });
    } else if (kind === 'count') {
      addTerm(weights, layout, j, { inGap, constant: seen - mean, slopes: [Math.log(mean)] });
    } else {
      const [first, ...later] = cluster.shares[j].map(Math.log);
      addTerm(weights, layout, j, { inGap, constant: seen + first, slopes: later.map((value) => value - first) });
    }
  }
  return weights;
}

/**
 * The M-step, from each cluster's totals. Moments are over observed cells only: that has the fixed points of the paper's
 * Appendix C and reaches them sooner. `gapTotals` differ from `totals` where those are of completed rows.
 */
export function maximise(
  sample: Sample,
  layout: Layout,
  model: ModelName,
  totals: readonly Float64Array[],
  gapTotals = totals,
): Mixture {
  const rates = missingRates(sample, layout, model, gapTotals);
  return totals.map((own, k) => {
    const proportion = Math.max(SMALLEST_PROBABILITY, own[0] / sample.rowCount);
    const cluster: Cluster = { proportion, mean: [], variance: [], shares: [], missingRate: rates[k], collapsed: [] };
    sample.features.forEach((feature, j) => {
      const seen = own[0] - gapWeight(layout, own, j);
      const at = layout.valueAt[j];
      useOverallEstimate(cluster, feature, j);
      if (seen < NO_WEIGHT) return;
      if (feature.kind === 'gaussian') {
        cluster.mean[j] = own[at] / seen;
        cluster.variance[j] = Math.max(VARIANCE_FLOOR, own[at + 1] / seen - cluster.mean[j] ** 2);
        if (cluster.variance[j] === VARIANCE_FLOOR && seen > SEVERAL_VALUES) cluster.collapsed.push(j);
      } else if (feature.kind === 'count') {
        cluster.mean[j] = Math.max(SMALLEST_PROBABILITY, own[at] / seen);
      } else {
        cluster.shares[j] = levelWeights(layout, own, j, feature).map((weight) => clipProbability(weight / seen));
      }
    });
    return cluster;
  });
}

export function useOverallEstimate(cluster: Cluster, { kind, centre, shares }: Feature, j: number): void {
  cluster.mean[j] = kind === 'count' ? centre : 0;
  cluster.variance[j] = 1;
  cluster.shares[j] = shares;
}

/** Where gaps depend on the value, these rates serve only the factors, which have one for each cluster. */
function missingRates(sample: Sample, layout: Layout, model: ModelName, totals: readonly Float64Array[]): number[][] {
  const tie = dependsOnValue(model) ? 'both' : MODELS[model].alpha;
  const gaps = totals.map((own) => sample.features.map((_, j) => gapWeight(layout, own, j)));
  if (tie === 'column') {
    const rates = sample.features.map((_, j) => clipProbability(sum(gaps.map((own) => own[j])) / sample.rowCount));
    return totals.map(() => rates);
  }
  const incomplete = Math.max(1, layout.gapAt.filter((at) => at >= 0).length);
  return gaps.map((own, k) => {
    const pooled = sum(own) / incomplete;
    return own.map((weight) =>
      clipProbability((tie === 'cluster' ? pooled : weight) / Math.max(totals[k][0], NO_WEIGHT)),
    );
  });
}
