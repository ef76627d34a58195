import { cholesky, independentVariables, logDeterminant } from '../compute/cholesky';
import { identity } from '../compute/matrix';
import { largestMagnitude, range } from '../compute/vector';
import { Anderson } from './anderson';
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
 * with each step extrapolated from the earlier ones where that does not lower the likelihood.
 */
export function fitIncompleteGaussian(
  statistics: GaussianStatistics,
  { tolerance = 1e-8, mostIterations = 2000 }: GaussianOptions = {},
): GaussianFit {
  const size = statistics.centres.length;
  let iterations = 0;
  const stepFrom = (from: Gaussian): GaussianStep | undefined => {
    iterations++;
    return gaussianStep(statistics, from);
  };
  const finish = (model: Gaussian, logLikelihood: number, converged: boolean): GaussianFit => {
    const dependent = dependentColumns(model);
    return { ...inOwnUnits(statistics, model, logLikelihood), standardised: model, iterations, converged, dependent };
  };

  const accelerator = new Anderson();
  let model: Gaussian = { mean: new Float64Array(size), covariance: identity(size) };
  let step = stepFrom(model);
  while (step) {
    if (dependentColumns(step.next).length > 0) return finish(step.next, NaN, false);
    const [from, to] = [flatten(model), flatten(step.next)];
    // A covariance on its way to singular also moves little, but its log determinant keeps falling.
    const converged =
      largestMagnitude(to.map((value, index) => value - from[index])) < tolerance &&
      Math.abs(logVolume(step.next) - logVolume(model)) < 1e3 * tolerance;
    if (converged || iterations >= mostIterations) return finish(model, step.logLikelihood, converged);

    const leap = positiveDefinite(accelerator.propose(from, to), to, size);
    const stepAfterLeap: GaussianStep | undefined = leap && stepFrom(leap);
    // The slack is rounding: near the maximum the two likelihoods agree to the last digits.
    const least: number = step.logLikelihood - 1e-12 * Math.abs(step.logLikelihood);
    if (leap && stepAfterLeap && stepAfterLeap.logLikelihood >= least) [model, step] = [leap, stepAfterLeap];
    else [model, step] = [step.next, stepFrom(step.next)];
  }
  return finish(model, NaN, false);
}

function dependentColumns({ covariance }: Gaussian): number[] {
  const independent = new Set(independentVariables(covariance, LEAST_RESIDUAL));
  return [...range(covariance.rows)].filter((column) => !independent.has(column));
}

function logVolume({ covariance }: Gaussian): number {
  const lower = cholesky(covariance);
  return lower ? logDeterminant(lower) : -Infinity;
}

/** The proposal, drawn back towards EM's own step until its covariance is positive definite. */
function positiveDefinite(proposal: Float64Array | undefined, plain: Float64Array, size: number): Gaussian | undefined {
  for (let share = 1; proposal && share > 0.01; share /= 2) {
    const model = unflatten(
      plain.map((value, index) => value + share * (proposal[index] - value)),
      size,
    );
    if (cholesky(model.covariance)) return model;
  }
  return undefined;
}

function flatten({ mean, covariance }: Gaussian): Float64Array {
  const parameters = new Float64Array(mean.length + covariance.data.length);
  parameters.set(mean);
  parameters.set(covariance.data, mean.length);
  return parameters;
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
