import { cholesky } from '../../compute/cholesky';
import { crossProduct } from '../../compute/dense';
import { symmetricEigen } from '../../compute/eigen';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, largestMagnitude } from '../../compute/vector';
import { expectTotals, type Batch } from './batch';
import { expectRows } from './likelihood';
import { TOLERANCE_PER_ROW, VARIANCE_FLOOR, reached, type Cluster, type Mixture, type Run } from './mixture';
import type { Sample } from './sample';
import { layoutOf, likelihoodWeights, maximise, weightedTotals } from './totals';

/** EM for the models with beta = 0 (the paper's Appendix C). */

export const MOST_ITERATIONS = 2000;

/** For each run, the next mixture and the log likelihood of the present one. */
type Step = (runs: readonly Run[]) => { next: Mixture; logLikelihood: number }[];

/** Steps the runs together until each has converged or made `iterations` in all. */
function climb(starts: readonly Run[], step: Step, rowCount: number, iterations: number, onStep?: () => void): Run[] {
  const runs = starts.map((run) => ({ ...run, trace: [...run.trace] }));
  for (;;) {
    const active = runs.filter(({ converged, trace }) => !converged && trace.length < iterations);
    if (active.length === 0) return runs;
    step(active).forEach(({ next, logLikelihood }, index) => {
      const run = active[index];
      run.converged = Math.abs(logLikelihood - reached(run)) < TOLERANCE_PER_ROW * rowCount;
      run.mixture = next;
      run.trace.push(logLikelihood);
    });
    onStep?.();
  }
}

/** All runs have the same number of clusters. */
export function climbDiagonal(batch: Batch, runs: readonly Run[], iterations: number, onStep?: () => void): Run[] {
  const { sample, layout } = batch;
  const step: Step = (active) =>
    expectTotals(
      batch,
      active.map(({ mixture }) => mixture.map((cluster) => likelihoodWeights(sample, layout, cluster))),
    ).map(({ totals, logLikelihood }, index) => ({
      next: maximise(sample, layout, active[index].model, totals),
      logLikelihood,
    }));
  return batch.backend.holding(batch.blocks, () => climb(runs, step, sample.rowCount, iterations, onStep));
}

export function climbFull(sample: Sample, run: Run, iterations: number): Run {
  return climb([run], (active) => active.map((one) => fullStep(sample, one)), sample.rowCount, iterations)[0];
}

/** Equations 28 and 29: the moments of the completed rows, plus the covariance of what was filled in. */
function fullStep(sample: Sample, { model, mixture }: Run): { next: Mixture; logLikelihood: number } {
  const size = sample.gaussianCount;
  const moments = mixture.map(() => new BlockMoments(size));
  const { memberships, logLikelihood } = expectRows(sample, mixture, (_, k, weight, conditional) => {
    moments[k].add(weight, conditional.deviation);
    if (weight > 0) moments[k].addSpread(weight, conditional.missing, conditional.covariance);
  });
  const layout = layoutOf(sample);
  const totals = memberships.map((weights) => weightedTotals(sample, layout, weights));
  const next = maximise(sample, layout, model, totals).map((cluster, k) => moments[k].update(cluster, mixture[k]));
  return { next, logLikelihood };
}

/** Weighted sums of deviations from a cluster's present mean. Only the lower half of the products is kept. */
export class BlockMoments {
  private weight = 0;
  private readonly sums: Float64Array;
  private readonly products: Float64Array;

  constructor(private readonly size: number) {
    this.sums = new Float64Array(size);
    this.products = new Float64Array(size * size);
  }

  add(weight: number, deviation: Float64Array): void {
    if (weight < 1e-14) return;
    const { size, products } = this;
    this.weight += weight;
    addScaled(this.sums, weight, deviation);
    for (let i = 0; i < size; i++) {
      const factor = weight * deviation[i];
      for (let j = 0; j <= i; j++) products[i * size + j] += factor * deviation[j];
    }
  }

  addSpread(weight: number, missing: readonly number[], { data }: Matrix): void {
    for (let a = 0; a < missing.length; a++) {
      for (let b = 0; b <= a; b++) {
        this.products[missing[a] * this.size + missing[b]] += weight * data[a * missing.length + b];
      }
    }
  }

  /** `cluster` with the Gaussian block of these moments, taken about the mean of `previous`. */
  update(cluster: Cluster, previous: Cluster): Cluster {
    const { size, weight, products } = this;
    if (weight < 1e-6) return withDiagonalCovariance(cluster, size);
    const shift = this.sums.map((total) => total / weight);
    const covariance = zeros(size, size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        covariance.data[i * size + j] = covariance.data[j * size + i] =
          products[i * size + j] / weight - shift[i] * shift[j];
      }
    }
    const floored = floorCovariance(covariance);
    return {
      ...cluster,
      ...floored,
      mean: cluster.mean.map((value, j) => (j < size ? previous.mean[j] + shift[j] : value)),
      variance: cluster.variance.map((value, j) => (j < size ? floored.covariance.data[j * size + j] : value)),
    };
  }
}

export function withDiagonalCovariance(cluster: Cluster, size: number): Cluster {
  const covariance = zeros(size, size);
  for (let j = 0; j < size; j++) covariance.data[j * size + j] = cluster.variance[j];
  return { ...cluster, covariance };
}

/** Raising the small eigenvalues to the floor maximises the likelihood under it. Names the features that they load on. */
function floorCovariance(covariance: Matrix): { covariance: Matrix; collapsed: number[] } {
  const size = covariance.rows;
  const excess = covariance.data.map((value, at) => (at % (size + 1) === 0 ? value - VARIANCE_FLOOR : value));
  if (cholesky({ ...covariance, data: excess })) return { covariance, collapsed: [] };

  const { values, vectors } = symmetricEigen(covariance);
  const collapsed = new Set<number>();
  values.forEach((value, index) => {
    if (value > VARIANCE_FLOOR) return;
    const loadings = rowOf(vectors, index);
    const largest = largestMagnitude(loadings);
    loadings.forEach((loading, j) => Math.abs(loading) > largest / 2 && collapsed.add(j));
  });
  const raised = values.map((value) => Math.max(value, VARIANCE_FLOOR));
  return { covariance: crossProduct(vectors, raised), collapsed: [...collapsed] };
}
