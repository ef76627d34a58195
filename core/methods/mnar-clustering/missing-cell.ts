import { logGamma } from '../../compute/distributions';
import { inverseMillsRatio, logNormalCdf } from '../../compute/normal-tails';
import { sum } from '../../compute/vector';
import { probitOf, type Cluster } from './mixture';
import type { Feature } from './sample';

/** What a gap in an independent feature says, the same for every row of a cluster. */
export interface MissingCell {
  logChance: number;
  /** E[y | missing]. */
  mean: number;
  /** Of `logChance`. A count's `mean` is by the log of its rate. */
  derivatives: { mean: number; logVariance: number; alpha: number; beta: number };
}

export function missingCell(cluster: Cluster, feature: Feature, j: number): MissingCell {
  const probit = probitOf(cluster, feature);
  const mean = cluster.mean[j];
  if (!probit) {
    const logChance = feature.incomplete ? Math.log(cluster.missingRate[j]) : 0;
    return { logChance, mean, derivatives: { mean: 0, logVariance: 0, alpha: 0, beta: 0 } };
  }
  const [alpha, beta] = [probit.alpha[j], probit.beta[j]];
  if (feature.kind === 'gaussian') return missingGaussian(mean, cluster.variance[j], alpha, beta, feature.maskShift);

  const { first, chances, logChance } = missingCounts(cluster, feature, j);
  const expected = (of: (count: number) => number): number => sum(chances.map((chance, at) => chance * of(first + at)));
  const seen = (count: number): number => feature.maskSlope * count + feature.maskShift;
  const ratio = (count: number): number => inverseMillsRatio(alpha + beta * seen(count));
  const expectedCount = expected((count) => count);
  const derivatives = {
    mean: expectedCount - mean,
    logVariance: 0,
    alpha: expected(ratio),
    beta: expected((count) => ratio(count) * seen(count)),
  };
  return { logChance, mean: expectedCount, derivatives };
}

/**
 * A probit integrates against a normal in closed form: P(missing) = Phi(a), with s = sqrt(1 + beta^2 variance) and
 * a = (alpha + beta mean) / s. The paper (equation 35) takes this to have none.
 */
export function missingGaussian(mean: number, variance: number, alpha: number, beta: number, shift = 0): MissingCell {
  const s = Math.sqrt(1 + beta * beta * variance);
  const a = (alpha + beta * (mean + shift)) / s;
  const h = inverseMillsRatio(a);
  return {
    logChance: logNormalCdf(a),
    mean: mean + (beta * variance * h) / s,
    derivatives: {
      mean: (h * beta) / s,
      logVariance: (-h * a * beta * beta * variance) / (2 * s * s),
      alpha: h / s,
      beta: h * ((mean + shift) / s - (a * beta * variance) / (s * s)),
    },
  };
}

/** The distribution of a missing count from `first` up, over a range that leaves under 1e-12 of the Poisson out. */
export function missingCounts(
  cluster: Cluster,
  feature: Feature,
  j: number,
): { first: number; chances: number[]; logChance: number } {
  const rate = cluster.mean[j];
  const probit = probitOf(cluster, feature);
  const reach = 8 * Math.sqrt(rate) + 12;
  const first = Math.max(0, Math.floor(rate - reach));
  const logs: number[] = [];
  let logPoisson = first * Math.log(rate) - rate - logGamma(first + 1);
  for (let count = first; count <= rate + reach; logPoisson += Math.log(rate / ++count)) {
    const seen = feature.maskSlope * count + feature.maskShift;
    logs.push(logPoisson + (probit ? logNormalCdf(probit.alpha[j] + probit.beta[j] * seen) : 0));
  }
  const largest = logs.reduce((most, value) => Math.max(most, value), -Infinity);
  const logChance = largest + Math.log(sum(logs.map((value) => Math.exp(value - largest))));
  return { first, chances: logs.map((value) => Math.exp(value - logChance)), logChance };
}
