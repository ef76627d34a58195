import { solveLower, solveUpper } from '../../compute/cholesky';
import { submatrix } from '../../compute/matrix';
import { normalAbove } from '../../compute/normal-tails';
import type { Random } from '../../compute/random';
import { Conditional, blockOf, factorOf, patternsOf } from './gaussian-block';
import { missingCounts } from './missing-cell';
import { probitOf, type Cluster, type Mixture } from './mixture';
import type { Feature, Sample } from './sample';

/** Draws of clusters and of missing cells, for stochastic EM and for multiple imputation. */

function drawIndex(chances: readonly number[], random: Random): number {
  let [index, rest] = [0, random.uniform()];
  while (index < chances.length - 1 && (rest -= chances[index]) > 0) index++;
  return index;
}

export function drawLabels(memberships: readonly Float64Array[], random: Random): Int32Array {
  return new Int32Array(memberships[0].length).map((_, row) =>
    drawIndex(
      memberships.map((own) => own[row]),
      random,
    ),
  );
}

/** A probit's latent variable L ~ N(mean, sd^2), given that the cell is missing: L > 0. */
function drawLatent(mean: number, sd: number, random: Random): number {
  return mean + sd * normalAbove(-mean / sd, random);
}

/**
 * Redraws the gaps in `completed` given each row's cluster. The draws are exact, except for correlated features under a
 * probit: those take `sweeps` of a Gibbs sampler from their present values.
 */
export function drawGaps(
  sample: Sample,
  mixture: Mixture,
  labels: Int32Array,
  completed: readonly Float64Array[],
  random: Random,
  sweeps = 1,
): void {
  const correlated = mixture[0].covariance !== undefined;
  if (correlated) drawCorrelated(sample, mixture, labels, completed, random, mixture[0].probit ? sweeps : 1);
  sample.features.forEach((feature, j) => {
    if (!feature.incomplete || (correlated && feature.kind === 'gaussian')) return;
    const samplers = mixture.map((cluster) => cellSampler(cluster, feature, j, random));
    const values = sample.values[j];
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) completed[j][row] = samplers[labels[row]]();
    }
  });
}

function cellSampler(cluster: Cluster, feature: Feature, j: number, random: Random): () => number {
  if (feature.kind === 'categorical') return () => drawIndex(cluster.shares[j], random);
  if (feature.kind === 'count') {
    const { first, chances } = missingCounts(cluster, feature, j);
    return () => first + drawIndex(chances, random);
  }
  const [mean, variance] = [cluster.mean[j], cluster.variance[j]];
  const probit = probitOf(cluster, feature);
  if (!probit) return () => mean + Math.sqrt(variance) * random.normal();

  // L from its margin, then y given L.
  const beta = probit.beta[j];
  const centre = probit.alpha[j] + beta * (mean + feature.maskShift);
  const spread = Math.sqrt(1 + beta * beta * variance);
  const [slope, sd] = [(beta * variance) / spread ** 2, Math.sqrt(variance) / spread];
  return () => mean + slope * (drawLatent(centre, spread, random) - centre) + sd * random.normal();
}

/** Equation 43: given L, the gaps are normal with precision P_mm + D^2, where D = diag(beta). */
function drawCorrelated(
  sample: Sample,
  mixture: Mixture,
  labels: Int32Array,
  completed: readonly Float64Array[],
  random: Random,
  sweeps: number,
): void {
  const blocks = mixture.map(blockOf);
  for (const { missing, rows } of patternsOf(sample)) {
    if (missing.length === 0) continue;
    mixture.forEach(({ mean, probit }, k) => {
      const members = rows.filter((row) => labels[row] === k);
      if (members.length === 0) return;
      const conditional = new Conditional(blocks[k], missing);
      const slopes = missing.map((j) => probit?.beta[j] ?? 0);
      const centres = missing.map(
        (j, a) => (probit?.alpha[j] ?? 0) + slopes[a] * (mean[j] + sample.features[j].maskShift),
      );
      const precision = submatrix(blocks[k].precision, missing, missing);
      slopes.forEach((slope, a) => (precision.data[a * missing.length + a] += slope * slope));
      const lower = factorOf(precision);

      for (const row of members) {
        conditional.visit(sample.values, row);
        for (let sweep = 0; sweep < sweeps; sweep++) {
          const pull = missing.map((j, a) => {
            if (!probit) return conditional.pull[a];
            const latent = drawLatent(centres[a] + slopes[a] * (completed[j][row] - mean[j]), 1, random);
            return conditional.pull[a] + slopes[a] * (latent - centres[a]);
          });
          const noisy = solveLower(lower, pull).map((value) => value + random.normal());
          solveUpper(lower, noisy).forEach(
            (deviation, a) => (completed[missing[a]][row] = mean[missing[a]] + deviation),
          );
        }
      }
    });
  }
}

/** A copy of the sample's values with every gap drawn afresh, given a cluster drawn from `memberships`. */
export function drawCompletion(
  sample: Sample,
  mixture: Mixture,
  memberships: readonly Float64Array[],
  random: Random,
  sweeps: number,
): Float64Array[] {
  const labels = drawLabels(memberships, random);
  const completed = sample.values.map((values) => values.slice());
  if (mixture[0].covariance && mixture[0].probit) {
    // The Gibbs sampler starts from draws that are right but for the correlations.
    const independent = mixture.map((cluster) => ({ ...cluster, covariance: undefined }));
    drawGaps(sample, independent, labels, completed, random);
  }
  drawGaps(sample, mixture, labels, completed, random, sweeps);
  return completed;
}
