import { logNormalCdf } from '../../compute/normal-tails';
import { Conditional, blockOf, patternsOf } from './gaussian-block';
import { JointGaps } from './joint-gaps';
import { missingCell } from './missing-cell';
import { LOG_TWO_PI, probitOf, type Cluster, type Mixture } from './mixture';
import type { Sample } from './sample';

/** The E-step row by row, for every model. */

export interface Expectation {
  /** t_ik, as a vector of rows for each cluster. */
  memberships: Float64Array[];
  /** Less its constant. */
  logLikelihood: number;
}

/** Called for each row and cluster of a mixture with full covariances, with t_ik and the completed row. */
type Visitor = (row: number, k: number, membership: number, conditional: Conditional) => void;

export function expectRows(sample: Sample, mixture: Mixture, visit?: Visitor): Expectation {
  const logs = mixture.map((cluster) => independentTerms(sample, cluster));
  if (!mixture[0].covariance) return normalise(logs);

  const blocks = mixture.map(blockOf);
  let logLikelihood = 0;
  for (const { missing, rows } of patternsOf(sample)) {
    const conditionals = blocks.map((block) => new Conditional(block, missing));
    const gaps = mixture.map(
      ({ probit }, k) => probit && missing.length > 0 && new JointGaps(conditionals[k], sample.features, probit),
    );
    for (const row of rows) {
      for (let k = 0; k < logs.length; k++) {
        const joint = gaps[k];
        logs[k][row] += conditionals[k].visit(sample.values, row) + (joint ? joint.condition() : 0);
      }
      logLikelihood += normaliseRow(logs, row);
      for (let k = 0; visit && k < logs.length; k++) visit(row, k, logs[k][row], conditionals[k]);
    }
  }
  return { memberships: logs, logLikelihood };
}

/** Turns l_ik into t_ik in place. */
export function normalise(logs: Float64Array[]): Expectation {
  let logLikelihood = 0;
  for (let row = 0; row < logs[0].length; row++) logLikelihood += normaliseRow(logs, row);
  return { memberships: logs, logLikelihood };
}

function normaliseRow(logs: readonly Float64Array[], row: number): number {
  let largest = -Infinity;
  for (let k = 0; k < logs.length; k++) largest = Math.max(largest, logs[k][row]);
  let total = 0;
  for (let k = 0; k < logs.length; k++) total += logs[k][row] = Math.exp(logs[k][row] - largest);
  for (let k = 0; k < logs.length; k++) logs[k][row] /= total;
  return largest + Math.log(total);
}

/** l_ik for every row, but for the density of correlated features and a probit's chance of their gaps. */
export function independentTerms({ features, values, rowCount }: Sample, cluster: Cluster): Float64Array {
  const logs = new Float64Array(rowCount).fill(Math.log(cluster.proportion));
  features.forEach((feature, j) => {
    const probit = probitOf(cluster, feature);
    const correlated = feature.kind === 'gaussian' && cluster.covariance !== undefined;
    const inGap = correlated && probit ? 0 : missingCell(cluster, feature, j).logChance;
    const seen = feature.incomplete && !probit ? Math.log(1 - cluster.missingRate[j]) : 0;
    const [mean, variance] = [cluster.mean[j], cluster.variance[j]];

    if (feature.kind === 'categorical') {
      const byLevel = cluster.shares[j].map((share) => seen + Math.log(share));
      values[j].forEach((level, row) => (logs[row] += Number.isNaN(level) ? inGap : byLevel[level]));
    } else if (feature.kind === 'count') addQuadratic(logs, values[j], inGap, seen - mean, Math.log(mean), 0);
    else if (correlated) addQuadratic(logs, values[j], inGap, seen, 0, 0);
    else {
      const constant = seen - (LOG_TWO_PI + Math.log(variance) + (mean * mean) / variance) / 2;
      addQuadratic(logs, values[j], inGap, constant, mean / variance, -0.5 / variance);
    }
    if (probit) {
      const beta = probit.beta[j];
      addChanceSeen(logs, values[j], probit.alpha[j] + beta * feature.maskShift, beta * feature.maskSlope);
    }
  });
  return logs;
}

function addQuadratic(
  logs: Float64Array,
  values: Float64Array,
  inGap: number,
  constant: number,
  linear: number,
  square: number,
): void {
  for (let row = 0; row < logs.length; row++) {
    const value = values[row];
    logs[row] += Number.isNaN(value) ? inGap : constant + value * (linear + square * value);
  }
}

function addChanceSeen(logs: Float64Array, values: Float64Array, intercept: number, slope: number): void {
  for (let row = 0; row < logs.length; row++) {
    if (!Number.isNaN(values[row])) logs[row] += logNormalCdf(-intercept - slope * values[row]);
  }
}

/** Each row's likeliest cluster, and its probability. */
export function likeliest(memberships: readonly Float64Array[]): { labels: Int32Array; certainty: Float64Array } {
  const certainty = memberships[0].slice();
  const labels = new Int32Array(certainty.length);
  memberships.forEach((own, k) => {
    for (let row = 0; row < own.length; row++) {
      if (own[row] <= certainty[row]) continue;
      certainty[row] = own[row];
      labels[row] = k;
    }
  });
  return { labels, certainty };
}
