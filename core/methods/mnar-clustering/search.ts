import { partOf, type Progress } from '../../common/progress';
import { countOf } from '../../common/words';
import { Random } from '../../compute/random';
import { defineTask } from '../../compute/task';
import { sum } from '../../compute/vector';
import type { RunContext } from '../method';
import { prepareBatch, type Batch } from './batch';
import { assess, courseOf, type Candidate } from './candidate';
import { MOST_ITERATIONS, climbDiagonal, climbFull, withDiagonalCovariance } from './em';
import { fitExactly } from './exact-fit';
import { rankRuns, type Mixture, type Run } from './mixture';
import { dependsOnValue, type ModelName } from './models';
import type { ClusteringOptions } from './options';
import { probitStart } from './probit';
import type { Sample } from './sample';
import type { Scope } from './scope';
import { fitSem } from './sem';
import { drawStarts } from './starts';
import { maximise } from './totals';

/** Every start makes a few iterations, and the best of them go on to convergence. */
export const SHORT_RUN = 20;
const FINALISTS = 5;
const STARTING_BETAS = [0, 0.5, -0.5];

const fullTask = defineTask(
  'mnar-clustering/full',
  ({ sample, iterations }: { sample: Sample; iterations: number }) => {
    return (run: Run): Run => climbFull(sample, run, iterations);
  },
);

const semTask = defineTask('mnar-clustering/sem', ({ sample, iterations }: { sample: Sample; iterations: number }) => {
  return ({ model, start, seed }: { model: ModelName; start: Mixture; seed: number }): Candidate => {
    const { mixture, ...chain } = fitSem(sample, model, start, iterations, new Random(seed));
    const starts = { made: 1, finished: 1, agreeing: 1 };
    return assess(sample, model, mixture, { algorithm: 'sem', trace: [], ...chain, starts });
  };
});

const exactTask = defineTask('mnar-clustering/exact', (sample: Sample) => {
  return ({ model, start }: { model: ModelName; start: Mixture }): Run => fitExactly(sample, model, start);
});

/** Fits MCAR and every model of the scope, with every number of clusters. */
export async function fitCandidates(
  sample: Sample,
  scope: Scope,
  options: ClusteringOptions,
  context: RunContext,
): Promise<Candidate[]> {
  const { models, clusterCounts, fullCovariance } = scope;
  const baseOf = (model: ModelName): ModelName => (dependsOnValue(model) ? 'MNARzj' : model);
  const bases = [...new Set<ModelName>(['MCAR', ...models.map(baseOf)])];
  const further = models.filter((model) => options.algorithm === 'sem' || dependsOnValue(model));
  const emShare = further.length === 0 ? 1 : fullCovariance ? 0.5 : 0.1;

  const batch = prepareBatch(sample, context.backend);
  const byEm: Candidate[] = [];
  let done = 0;
  for (const k of clusterCounts) {
    const [from, to] = [done, (done += k)].map((work) => (emShare * work) / sum(clusterCounts));
    const progress = partOf(context.progress, from, to);
    const own = { ...context, progress, random: context.random.fork() };
    byEm.push(...(await fitByEm(batch, bases, k, options.starts, fullCovariance, own)));
  }

  const jobs = further.flatMap((model) =>
    byEm.filter((base) => base.model === baseOf(model)).map(({ mixture }) => ({ model, base: mixture })),
  );
  const refined = await refine(sample, jobs, options, { ...context, progress: partOf(context.progress, emShare, 1) });
  const kept = byEm.filter(({ model }) => (model === 'MCAR' || models.includes(model)) && !further.includes(model));
  return [...kept, ...refined];
}

async function fitByEm(
  batch: Batch,
  models: readonly ModelName[],
  k: number,
  startCount: number,
  fullCovariance: boolean,
  { random, threads, progress }: RunContext,
): Promise<Candidate[]> {
  const { sample, layout } = batch;
  const stage = `Fitting ${countOf(k, 'subgroup')}`;
  const diagonal = (runs: Run[], iterations: number, report: Progress): Run[] => {
    let steps = 0;
    // The number of steps is not known beforehand.
    return climbDiagonal(batch, runs, iterations, () => report(++steps / (steps + iterations / 10), stage));
  };
  const full = (runs: Run[], iterations: number, report: Progress): Promise<Run[]> =>
    threads.map(fullTask, { sample, iterations }, runs, (fraction) => report(fraction, stage));
  const ranked = (runs: Run[], model: ModelName): Run[] =>
    rankRuns(
      runs.filter((run) => run.model === model),
      sample.rowCount,
    );
  const search = async (runs: Run[], advance: typeof diagonal | typeof full, report: Progress): Promise<Run[]> => {
    const short = await advance(runs, SHORT_RUN, partOf(report, 0, 0.4));
    const finalists = models.flatMap((model) => ranked(short, model).slice(0, FINALISTS));
    return advance(finalists, MOST_ITERATIONS, partOf(report, 0.4, 1));
  };

  const starts = batch.backend.holding(batch.blocks, () => drawStarts(batch, k, startCount, random));
  const runs = models.flatMap((model) =>
    starts.map((totals): Run => ({
      model,
      mixture: maximise(sample, layout, model, totals),
      trace: [],
      converged: false,
    })),
  );
  let finished = await search(runs, diagonal, partOf(progress, 0, fullCovariance ? 0.05 : 1));
  let made = starts.length;
  if (fullCovariance) {
    // The best diagonal fit is one more start.
    const extra = k === 1 ? [] : models.map((model) => ranked(finished, model)[0]);
    made += extra.length / models.length;
    const correlated = [...extra, ...runs].map(({ model, mixture }): Run => {
      const widened = mixture.map((cluster) => withDiagonalCovariance(cluster, sample.gaussianCount));
      return { model, mixture: widened, trace: [], converged: false };
    });
    finished = await search(correlated, full, partOf(progress, 0.05, 1));
  }
  return models.map((model) => {
    const own = ranked(finished, model);
    return assess(sample, model, own[0].mixture, courseOf('em', own, made));
  });
}

/** Stochastic EM from each EM fit; then, where it exists, the exact likelihood from that result and three other starts. */
async function refine(
  sample: Sample,
  jobs: readonly { model: ModelName; base: Mixture }[],
  { algorithm, iterations }: ClusteringOptions,
  { random, threads, progress }: RunContext,
): Promise<Candidate[]> {
  if (jobs.length === 0) return [];
  const exact = algorithm === 'auto' && !jobs[0].base[0].covariance;
  const chains = jobs.map(({ model, base }) => {
    const start = dependsOnValue(model) ? probitStart(sample, model, base, 0) : base;
    return { model, start, seed: random.nextSeed() };
  });
  const report = (from: number, to: number, stage: string): ((fraction: number) => void) => {
    progress(from, stage);
    return (fraction) => progress(from + (to - from) * fraction, stage);
  };
  const bySem = await threads.map(semTask, { sample, iterations }, chains, report(0, exact ? 0.5 : 1, 'Stochastic EM'));
  if (!exact) return bySem;

  const starts = jobs.flatMap(({ model, base }, job) =>
    [...STARTING_BETAS.map((beta) => probitStart(sample, model, base, beta)), bySem[job].mixture].map((start) => ({
      model,
      start,
    })),
  );
  const runs = await threads.map(exactTask, sample, starts, report(0.5, 1, 'Maximising the exact likelihood'));
  const each = STARTING_BETAS.length + 1;
  return jobs.map(({ model }, job) => {
    const own = rankRuns(runs.slice(job * each, (job + 1) * each), sample.rowCount);
    return assess(sample, model, own[0].mixture, courseOf('exact', own, each));
  });
}
