import { normalQuantile } from '../../compute/distributions';
import { inverseMillsRatio } from '../../compute/normal-tails';
import { largestMagnitude } from '../../compute/vector';
import { LARGEST_BETA, type Mixture } from './mixture';
import { MODELS, tieCount, tieIndex, type ModelName } from './models';
import { probitFeatures, type Sample } from './sample';

/** A model's free probit parameters as one vector: the alphas, then the betas. */
export interface Ties {
  alphaCount: number;
  count: number;
  /** For each cluster and feature, the places of its two parameters. */
  cells: { k: number; j: number; alpha: number; beta: number }[];
}

const NEWTON_STEPS = 3;
const SWEEPS = 60;
/** Keeps a step finite where a cluster has no gaps, or nothing else. It does not move the maximum. */
const DAMPING = 0.01;

export function tiesOf(sample: Sample, model: ModelName, clusters: number): Ties {
  const { alpha, beta = 'nothing' } = MODELS[model];
  const features = probitFeatures(sample);
  const alphaCount = tieCount(alpha, clusters, features.length);
  const cells = Array.from({ length: clusters }, (_, k) =>
    features.map((j, position) => ({
      k,
      j,
      alpha: tieIndex(alpha, k, position, features.length),
      beta: alphaCount + tieIndex(beta, k, position, features.length),
    })),
  );
  return { alphaCount, count: alphaCount + tieCount(beta, clusters, features.length), cells: cells.flat() };
}

export function probitVector({ count, cells }: Ties, mixture: Mixture): Float64Array {
  const vector = new Float64Array(count);
  for (const { k, j, alpha, beta } of cells) {
    vector[alpha] = mixture[k].probit?.alpha[j] ?? 0;
    vector[beta] = mixture[k].probit?.beta[j] ?? 0;
  }
  return vector;
}

export function withProbit(mixture: Mixture, { cells }: Ties, vector: Float64Array): Mixture {
  const probits = mixture.map(({ mean }) => ({ alpha: mean.map(() => 0), beta: mean.map(() => 0) }));
  for (const { k, j, alpha, beta } of cells) {
    probits[k].alpha[j] = vector[alpha];
    probits[k].beta[j] = vector[beta];
  }
  return mixture.map((cluster, k) => ({ ...cluster, probit: probits[k] }));
}

/** From a mixture with a rate for each cluster and feature: alpha = Phi^-1(rate) - beta mean, averaged over its ties. */
export function probitStart(sample: Sample, model: ModelName, mixture: Mixture, beta: number): Mixture {
  const ties = tiesOf(sample, model, mixture.length);
  const vector = new Float64Array(ties.count).fill(beta, ties.alphaCount);
  const weights = new Float64Array(ties.alphaCount);
  for (const { k, j, alpha } of ties.cells) {
    const { proportion, missingRate, mean } = mixture[k];
    const { maskSlope, maskShift } = sample.features[j];
    // A rate of 0 or 1 would swamp the average.
    const rate = Math.min(0.999, Math.max(0.001, missingRate[j]));
    vector[alpha] += proportion * (normalQuantile(rate) - beta * (maskSlope * mean[j] + maskShift));
    weights[alpha] += proportion;
  }
  weights.forEach((weight, at) => (vector[at] /= weight));
  return withProbit(mixture, ties, vector);
}

/** A few Newton steps, from `start`, of the probit regression of the gaps on the completed values. */
export function refitProbit(
  sample: Sample,
  completed: readonly Float64Array[],
  members: readonly Int32Array[],
  ties: Ties,
  start: Float64Array,
): Float64Array {
  const vector = start.slice();
  for (let newton = 0; newton < NEWTON_STEPS; newton++) {
    const gradient = new Float64Array(ties.count);
    const curvature = new Float64Array(ties.count).fill(DAMPING);
    const couplings = ties.cells.map(({ k, j, alpha, beta }) => {
      const sums = cellSums(sample, j, completed[j], members[k], vector[alpha], vector[beta]);
      gradient[alpha] += sums[0];
      gradient[beta] += sums[1];
      curvature[alpha] += sums[2];
      curvature[beta] += sums[4];
      return sums[3];
    });

    // No two alphas share a cell, nor two betas, so the Newton system is solved for each set in turn (Gauss-Seidel).
    const step = new Float64Array(ties.count);
    for (let sweep = 0; sweep < 2 * SWEEPS; sweep++) {
      const [from, to] = sweep % 2 === 0 ? [0, ties.alphaCount] : [ties.alphaCount, ties.count];
      const rest = gradient.slice();
      ties.cells.forEach(({ alpha, beta }, cell) => {
        rest[alpha] -= couplings[cell] * step[beta];
        rest[beta] -= couplings[cell] * step[alpha];
      });
      const bound = from === 0 ? Infinity : LARGEST_BETA;
      for (let at = from; at < to; at++) {
        step[at] = Math.min(bound - vector[at], Math.max(-bound - vector[at], rest[at] / curvature[at]));
      }
    }
    const length = 1 / Math.max(1, largestMagnitude(step));
    step.forEach((change, at) => (vector[at] += length * change));
  }
  return vector;
}

/** For one cluster and feature: the score by alpha and beta, then the information by alpha, both and beta. */
function cellSums(
  sample: Sample,
  j: number,
  completed: Float64Array,
  rows: Int32Array,
  alpha: number,
  beta: number,
): number[] {
  const { maskSlope, maskShift } = sample.features[j];
  const original = sample.values[j];
  let [score, scoreByValue, weight, weightByValue, weightBySquare] = [0, 0, 0, 0, 0];
  for (let index = 0; index < rows.length; index++) {
    const value = maskSlope * completed[rows[index]] + maskShift;
    const sign = Number.isNaN(original[rows[index]]) ? 1 : -1;
    const margin = sign * (alpha + beta * value);
    const ratio = inverseMillsRatio(margin);
    const information = ratio * (margin + ratio);
    score += sign * ratio;
    scoreByValue += sign * ratio * value;
    weight += information;
    weightByValue += information * value;
    weightBySquare += information * value * value;
  }
  return [score, scoreByValue, weight, weightByValue, weightBySquare];
}
