import type { Matrix } from '../../compute/matrix';
import { MODELS, tieCount, type ModelName } from './models';
import { probitFeatures, type Feature, type Sample } from './sample';

/** Every list has an entry for each feature, on the sample's scale. */
export interface Cluster {
  proportion: number;
  /** Of a Gaussian or a count. */
  mean: number[];
  variance: number[];
  /** Of a factor's levels. */
  shares: number[][];
  /** Of the Gaussian features, where they may be correlated. `variance` is then its diagonal. */
  covariance?: Matrix;
  /** The chance of a gap, wherever `probit` does not give it. */
  missingRate: number[];
  /** Present in the models where gaps depend on the value. */
  probit?: { alpha: number[]; beta: number[] };
  /** The features whose variance is held at the floor although several values were seen. */
  collapsed: number[];
}

export type Mixture = Cluster[];

/** One climb of the likelihood. */
export interface Run {
  model: ModelName;
  mixture: Mixture;
  /** The log likelihood at each iteration, less its constant. */
  trace: number[];
  converged: boolean;
}

/** As a share of the column's variance. Without it, a spike of equal values has an infinite likelihood. */
export const VARIANCE_FLOOR = 0.001;
/** A single value has no spread, which is no sign of a spike. */
export const SEVERAL_VALUES = 1.5;
export const SMALLEST_CLUSTER = 5;
export const SMALLEST_PROBABILITY = 1e-10;
/** Per standard deviation. */
export const LARGEST_BETA = 10;
/** A climb has converged when an iteration gains less than this for each row. */
export const TOLERANCE_PER_ROW = 1e-9;
export const LOG_TWO_PI = Math.log(2 * Math.PI);

export function clipProbability(value: number): number {
  return Math.min(1 - SMALLEST_PROBABILITY, Math.max(SMALLEST_PROBABILITY, value));
}

export function probitOf(cluster: Cluster, { incomplete, kind }: Feature): Cluster['probit'] {
  return incomplete && kind !== 'categorical' ? cluster.probit : undefined;
}

function isSound(mixture: Mixture, rowCount: number): boolean {
  return mixture.every(
    ({ proportion, collapsed }) => proportion * rowCount >= SMALLEST_CLUSTER && collapsed.length === 0,
  );
}

export function reached({ trace }: Run): number {
  return trace[trace.length - 1];
}

/** Best first: sound before collapsed, then by likelihood. Runs that differ by rounding alone keep their order. */
export function rankRuns(runs: readonly Run[], rowCount: number): Run[] {
  return runs.toSorted((first, second) => {
    const gain = reached(second) - reached(first);
    const soundness = Number(isSound(second.mixture, rowCount)) - Number(isSound(first.mixture, rowCount));
    return soundness || (Math.abs(gain) > 10 * TOLERANCE_PER_ROW * rowCount ? gain : 0);
  });
}

export function parameterCount(sample: Sample, model: ModelName, mixture: Mixture): number {
  const { features, gaussianCount: d } = sample;
  const k = mixture.length;
  const others = features
    .slice(d)
    .reduce((total, { kind, levels }) => total + (kind === 'count' ? 1 : levels.length - 1), 0);
  const perCluster = d + (mixture[0].covariance ? (d * (d + 1)) / 2 : d) + others;

  const { alpha, beta } = MODELS[model];
  const incomplete = features.filter((feature) => feature.incomplete).length;
  const numeric = probitFeatures(sample).length;
  const mask = beta
    ? tieCount(alpha, k, numeric) + tieCount(beta, k, numeric) + k * (incomplete - numeric)
    : tieCount(alpha, k, incomplete);
  return k - 1 + k * perCluster + mask;
}
