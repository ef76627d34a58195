import { logNormalCdf } from '../../compute/normal-tails';
import type { Random } from '../../compute/random';
import { mean, observedMoments, range } from '../../compute/vector';
import { drawCompletion, drawGaps, drawLabels } from './draws';
import { BlockMoments } from './em';
import { Conditional, blockOf } from './gaussian-block';
import { expectRows, independentTerms, normalise } from './likelihood';
import type { Cluster, Mixture } from './mixture';
import { dependsOnValue, type ModelName } from './models';
import { probitVector, refitProbit, tiesOf, withProbit } from './probit';
import type { Sample } from './sample';
import { layoutOf, maximise, weightedTotals } from './totals';

export interface SemFit {
  /** The average of the second half of the chain. */
  mixture: Mixture;
  /** The clusters' proportions at each iteration. */
  proportions: number[][];
  /** The features whose beta wandered over the half that is averaged. */
  unsettled: number[];
  /** False if most draws were passed over. */
  converged: boolean;
}

const FIRST_SWEEPS = 5;
const WANDERING = 0.25;

/**
 * Stochastic EM (the paper's section 3.2 and Appendix D). The paper draws the cluster given the completed row and the
 * probit's latent variables. Here whatever has a closed form is integrated out first: the target is the same, and
 * rows change cluster more freely.
 */
export function fitSem(sample: Sample, model: ModelName, start: Mixture, iterations: number, random: Random): SemFit {
  const needsCompletion = dependsOnValue(model) && start[0].covariance !== undefined;
  const completed = drawCompletion(sample, start, expectRows(sample, start).memberships, random, FIRST_SWEEPS);
  const chain: Mixture[] = [];
  const proportions: number[][] = [];
  let mixture = start;
  let passedOver = 0;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const { memberships } = needsCompletion
      ? normalise(mixture.map((cluster) => completedTerms(sample, completed, cluster)))
      : expectRows(sample, mixture);
    const labels = drawLabels(memberships, random);
    drawGaps(sample, mixture, labels, completed, random);
    const members = mixture.map((_, k) => range(sample.rowCount).filter((row) => labels[row] === k));
    // A cluster that has been drawn nearly empty could never recover, so such a draw is passed over.
    if (members.every((rows) => rows.length > 1)) mixture = refit(sample, model, mixture, completed, members);
    else passedOver++;
    proportions.push(mixture.map(({ proportion }) => proportion));
    if (2 * iteration >= iterations) chain.push(mixture);
  }
  const chains = start.map((_, k) => chain.map((draw) => draw[k]));
  const unsettled = [...sample.features.keys()].filter((j) => chains.some((draws) => wanders(draws, j)));
  return { mixture: chains.map(averageOf), proportions, unsettled, converged: 2 * passedOver < iterations };
}

/** Where the likelihood is flat or has a peak for each sign of beta, the chain's average is no maximum. */
function wanders(draws: readonly Cluster[], j: number): boolean {
  const beta = observedMoments(draws.map(({ probit }) => probit?.beta[j] ?? 0));
  return beta.standardDeviation > WANDERING * Math.max(1, Math.abs(beta.mean));
}

/** l_ik with the correlated features completed. */
function completedTerms(sample: Sample, completed: readonly Float64Array[], cluster: Cluster): Float64Array {
  const logs = independentTerms(sample, cluster);
  const whole = new Conditional(blockOf(cluster), []);
  for (let row = 0; row < logs.length; row++) logs[row] += whole.visit(completed, row);
  for (let j = 0; cluster.probit && j < sample.gaussianCount; j++) {
    const [alpha, beta, shift] = [cluster.probit.alpha[j], cluster.probit.beta[j], sample.features[j].maskShift];
    for (let row = 0; row < logs.length; row++) {
      if (Number.isNaN(sample.values[j][row])) logs[row] += logNormalCdf(alpha + beta * (completed[j][row] + shift));
    }
  }
  return logs;
}

function refit(
  sample: Sample,
  model: ModelName,
  previous: Mixture,
  completed: Float64Array[],
  members: readonly Int32Array[],
): Mixture {
  const layout = layoutOf(sample);
  const indicators = members.map((rows) => {
    const weights = new Float64Array(sample.rowCount);
    for (const row of rows) weights[row] = 1;
    return weights;
  });
  const totalsOf = (values: Float64Array[]): Float64Array[] =>
    indicators.map((weights) => weightedTotals({ ...sample, values }, layout, weights));

  const mixture = maximise(sample, layout, model, totalsOf(completed), totalsOf(sample.values)).map((cluster, k) => {
    if (!previous[k].covariance) return cluster;
    const moments = new BlockMoments(sample.gaussianCount);
    const deviation = new Float64Array(sample.gaussianCount);
    for (const row of members[k]) {
      for (let j = 0; j < deviation.length; j++) deviation[j] = completed[j][row] - previous[k].mean[j];
      moments.add(1, deviation);
    }
    return moments.update(cluster, previous[k]);
  });
  if (!dependsOnValue(model)) return mixture;
  const ties = tiesOf(sample, model, mixture.length);
  return withProbit(mixture, ties, refitProbit(sample, completed, members, ties, probitVector(ties, previous)));
}

function averageOf(draws: readonly Cluster[]): Cluster {
  const [first] = draws;
  const average = (pick: (draw: Cluster) => ArrayLike<number> | undefined): number[] => {
    const lists = draws.map((draw) => pick(draw) ?? []);
    return Array.from(lists[0], (_, at) => mean(lists.map((list) => list[at])));
  };
  const mostlyCollapsed = (j: number): boolean =>
    mean(draws.map(({ collapsed }) => Number(collapsed.includes(j)))) > 0.5;
  return {
    proportion: mean(draws.map(({ proportion }) => proportion)),
    mean: average((draw) => draw.mean),
    variance: average((draw) => draw.variance),
    shares: first.shares.map((_, j) => average((draw) => draw.shares[j])),
    covariance: first.covariance && {
      ...first.covariance,
      data: Float64Array.from(average((draw) => draw.covariance?.data)),
    },
    missingRate: average((draw) => draw.missingRate),
    probit: first.probit && {
      alpha: average((draw) => draw.probit?.alpha),
      beta: average((draw) => draw.probit?.beta),
    },
    collapsed: [...first.mean.keys()].filter(mostlyCollapsed),
  };
}
