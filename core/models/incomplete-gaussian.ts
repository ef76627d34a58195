import { independentVariables } from '../compute/cholesky';
import { identity } from '../compute/matrix';
import { dot, largestMagnitude, range } from '../compute/vector';
import { gaussianStep, type Gaussian, type GaussianStep } from './gaussian-step';
import type { GaussianStatistics } from './pattern-statistics';

export type { Gaussian };
export { gaussianStatistics, type GaussianStatistics } from './pattern-statistics';

/** Mean, covariance (divisor n) and log-likelihood are in the columns' own units. */
export interface GaussianFit extends Gaussian {
  /** The same model on the scale of the statistics. */
  standardised: Gaussian;
  logLikelihood: number;
  iterations: number;
  converged: boolean;
  /** Columns that earlier ones predict exactly. If there are any the likelihood has no maximum, and EM stopped early. */
  dependent: number[];
}

export interface GaussianOptions {
  /** The largest change of a standardised parameter in one EM step that counts as none. */
  tolerance?: number;
  mostIterations?: number;
}

/** The share of a column's variance that the others must leave unexplained. */
const LEAST_RESIDUAL = 1e-8;

/**
 * Maximum likelihood for a multivariate normal with values missing at random: EM from the observed means and variances,
 * with every second step extrapolated (SQUAREM; Varadhan and Roland 2008) where that does not lower the likelihood.
 */
export function fitIncompleteGaussian(
  statistics: GaussianStatistics,
  { tolerance = 1e-8, mostIterations = 2000 }: GaussianOptions = {},
): GaussianFit {
  const size = statistics.centres.length;
  let iterations = 0;
  const step = (from: Gaussian): GaussianStep | undefined => {
    iterations++;
    return gaussianStep(statistics, from);
  };
  const finish = (model: Gaussian, logLikelihood: number, converged: boolean): GaussianFit => {
    const independent = independentVariables(model.covariance, LEAST_RESIDUAL);
    const dependent = [...range(size)].filter((column) => !independent.includes(column));
    return { ...inOwnUnits(statistics, model, logLikelihood), standardised: model, iterations, converged, dependent };
  };
  const stepIfRegular = (from: Gaussian): GaussianStep | undefined =>
    independentVariables(from.covariance, LEAST_RESIDUAL).length === size ? step(from) : undefined;

  let model: Gaussian = { mean: new Float64Array(size), covariance: identity(size) };
  let longestLeap = 4;
  for (;;) {
    const first = stepIfRegular(model);
    if (!first) return finish(model, NaN, false);
    const second = stepIfRegular(first.next);
    if (!second) return finish(first.next, NaN, false);

    const [start, middle, end] = [model, first.next, second.next].map(flatten);
    const change = middle.map((value, index) => value - start[index]);
    // A covariance on its way to singular also moves little, but its log determinant keeps falling.
    const converged =
      largestMagnitude(change) < tolerance && Math.abs(second.logDeterminant - first.logDeterminant) < 1e4 * tolerance;
    if (converged || iterations >= mostIterations) return finish(first.next, second.logLikelihood, converged);

    const bend = end.map((value, index) => value - middle[index] - change[index]);
    const leap = Math.max(1, Math.min(longestLeap, Math.sqrt(dot(change, change) / dot(bend, bend))));
    const ahead = start.map((value, index) => value + 2 * leap * change[index] + leap * leap * bend[index]);
    const third = stepIfRegular(unflatten(ahead, size));
    // The slack is rounding: near the maximum the two likelihoods agree to the last digits.
    const accepted = third && third.logLikelihood >= second.logLikelihood - 1e-12 * Math.abs(second.logLikelihood);
    model = accepted ? third.next : second.next;
    if (!accepted) longestLeap = Math.max(2, leap / 2);
    else if (leap === longestLeap) longestLeap *= 4;
  }
}

function flatten({ mean, covariance }: Gaussian): Float64Array {
  return Float64Array.from([...mean, ...covariance.data]);
}

function unflatten(parameters: Float64Array, size: number): Gaussian {
  return { mean: parameters.slice(0, size), covariance: { rows: size, columns: size, data: parameters.slice(size) } };
}

function inOwnUnits(
  { centres, scales, pairs }: GaussianStatistics,
  { mean, covariance }: Gaussian,
  logLikelihood: number,
): Gaussian & { logLikelihood: number } {
  const size = mean.length;
  const data = covariance.data.map((value, at) => value * scales[Math.floor(at / size)] * scales[at % size]);
  const logJacobian = scales.reduce((total, scale, j) => total + pairs.counts[j * size + j] * Math.log(scale), 0);
  return {
    mean: mean.map((value, j) => centres[j] + scales[j] * value),
    covariance: { ...covariance, data },
    logLikelihood: logLikelihood - logJacobian,
  };
}
