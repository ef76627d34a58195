import { sum } from '../../compute/vector';
import { expectRows, likeliest } from './likelihood';
import { parameterCount, reached, type Mixture, type Run } from './mixture';
import { dependsOnValue, type ModelName } from './models';
import type { Sample } from './sample';
import { gapWeight, layoutOf, useOverallEstimate, weightedTotals } from './totals';

export type Algorithm = 'em' | 'exact' | 'sem';

/** How a model was fitted. */
export interface Course {
  algorithm: Algorithm;
  /** Of EM and the exact fit: the log likelihood by iteration, less its constant. */
  trace: number[];
  /** Of stochastic EM: the clusters' proportions by iteration. */
  proportions: number[][];
  /** Of stochastic EM: the features whose beta wandered. */
  unsettled: number[];
  converged: boolean;
  /** How many starts were made, how many were run to the end, and how many of those reached this fit. */
  starts: { made: number; finished: number; agreeing: number };
}

/** One model with one number of clusters, largest cluster first. The criteria lack the likelihood's constant. */
export interface Candidate {
  model: ModelName;
  mixture: Mixture;
  course: Course;
  logLikelihood: number;
  parameters: number;
  bic: number;
  icl: number;
}

/** Log likelihoods this close count as the same fit. */
const SAME_FIT = 0.01;
/** A cluster with less than this weight of observed cells in a feature has seen nothing of it. */
export const UNSEEN = 0.1;

/** `finished` is best first. */
export function courseOf(algorithm: Algorithm, finished: readonly Run[], made: number): Course {
  const [best] = finished;
  const agreeing = finished.filter((run) => Math.abs(reached(run) - reached(best)) < SAME_FIT).length;
  const starts = { made, finished: finished.length, agreeing };
  return { algorithm, trace: best.trace, proportions: [], unsettled: [], converged: best.converged, starts };
}

/** ICL = log likelihood - (parameters / 2) log n + the sum of log max_k t_ik (the paper's section 4). */
export function assess(sample: Sample, model: ModelName, fitted: Mixture, course: Course): Candidate {
  const order = [...fitted.keys()].sort((first, second) => fitted[second].proportion - fitted[first].proportion);
  const ordered = order.map((k) => fitted[k]);
  const mixture = dependsOnValue(model) ? ordered : withoutUnseen(sample, ordered);
  const { memberships, logLikelihood } = expectRows(sample, mixture);
  const parameters = parameterCount(sample, model, mixture);
  const bic = logLikelihood - (parameters / 2) * Math.log(sample.rowCount);
  const icl = bic + sum(likeliest(memberships).certainty.map(Math.log));
  const proportions = course.proportions.map((draw) => order.map((k) => draw[k]));
  return { model, mixture, course: { ...course, proportions }, logLikelihood, parameters, bic, icl };
}

/**
 * Where a cluster has seen nothing of a feature, its estimate is arbitrary: under a probit, the mean runs off to wherever
 * gaps are certain. The overall estimate takes its place, unrelated to other features and to the gaps. The result serves
 * for filling cells, and without a probit for classifying too.
 */
export function withoutUnseen(sample: Sample, mixture: Mixture): Mixture {
  const layout = layoutOf(sample);
  return expectRows(sample, mixture).memberships.map((weights, k) => {
    const totals = weightedTotals(sample, layout, weights);
    const cluster = structuredClone(mixture[k]);
    const { probit, covariance } = cluster;
    sample.features.forEach((feature, j) => {
      if (totals[0] - gapWeight(layout, totals, j) >= UNSEEN) return;
      useOverallEstimate(cluster, feature, j);
      if (probit) probit.beta[j] = 0;
      if (!covariance || feature.kind !== 'gaussian') return;
      const { rows: size, data } = covariance;
      for (let other = 0; other < size; other++) data[j * size + other] = data[other * size + j] = Number(other === j);
    });
    return cluster;
  });
}

/** The highest ICL. Of fits that differ by rounding alone, the first. */
export function bestOf(candidates: readonly Candidate[]): Candidate {
  return candidates.reduce((best, candidate) => (candidate.icl > best.icl + SAME_FIT ? candidate : best));
}
