import { plainBackend } from '../../compute/plain-backend';
import { Random } from '../../compute/random';
import { defineTask } from '../../compute/task';
import { bootstrap, defineBootstrap } from '../../models/bootstrap';
import type { Column } from '../../table/column';
import type { RunContext } from '../method';
import { crossTable, matchLabels } from '../../models/agreement';
import { prepareBatch } from './batch';
import { withoutUnseen, type Candidate } from './candidate';
import { drawCompletion } from './draws';
import { MOST_ITERATIONS, climbDiagonal, climbFull } from './em';
import { fitExactly } from './exact-fit';
import { filledColumns } from './imputation';
import { expectRows, likeliest } from './likelihood';
import type { Cluster, Mixture, Run } from './mixture';
import { decode, sampleRows, type Sample } from './sample';
import { fitSem } from './sem';

/** Standard errors and multiple imputation, both by refitting the chosen model on resampled rows. */

export interface Resampling {
  sample: Sample;
  chosen: Candidate;
  semIterations: number;
}

/** A cluster in the columns' own units. A number has one value, its mean; a factor has the share of each level. */
export interface Profile {
  proportion: number;
  values: number[][];
}

const IMPUTATION_SWEEPS = 100;

export function profileOf({ features }: Sample, { proportion, mean, shares }: Cluster): Profile {
  const values = features.map((feature, j) =>
    feature.kind === 'categorical' ? shares[j] : [decode(feature, mean[j])],
  );
  return { proportion, values };
}

function refit(resample: Sample, { chosen, semIterations }: Resampling, random: Random): Mixture {
  const { model, mixture, course } = chosen;
  if (course.algorithm === 'sem') return fitSem(resample, model, mixture, semIterations, random).mixture;
  if (course.algorithm === 'exact') return fitExactly(resample, model, mixture).mixture;
  const start: Run = { model, mixture, trace: [], converged: false };
  const run = mixture[0].covariance
    ? climbFull(resample, start, MOST_ITERATIONS)
    : climbDiagonal(prepareBatch(resample, plainBackend), [start], MOST_ITERATIONS)[0];
  return withoutUnseen(resample, run.mixture);
}

const profileTask = defineBootstrap(
  'mnar-clustering/bootstrap',
  (shared: Resampling & { labels: Int32Array }, rows, random) => {
    const resample = sampleRows(shared.sample, rows);
    const mixture = refit(resample, shared, random);
    const before = rows.map((row) => shared.labels[row]);
    const after = likeliest(expectRows(resample, mixture).memberships).labels;
    const profiles = matchLabels(crossTable(before, after, mixture.length)).map((k) => profileOf(resample, mixture[k]));
    return Float64Array.from(profiles.flatMap(({ proportion, values }) => [proportion, ...values.flat()]));
  },
);

/** The standard error of each figure of each cluster's profile. */
export async function profileErrors(
  resampling: Resampling,
  labels: Int32Array,
  draws: number,
  { random, threads, progress }: Omit<RunContext, 'backend'>,
): Promise<Profile[]> {
  const { sample, chosen } = resampling;
  const onProgress = (fraction: number): void => progress(fraction, 'Bootstrap');
  const settings = { rowCount: sample.rowCount, draws, random, threads, onProgress };
  const { standardErrors } = await bootstrap(profileTask, { ...resampling, labels }, settings);
  let at = 0;
  return chosen.mixture.map((cluster) => ({
    proportion: standardErrors[at++],
    values: profileOf(sample, cluster).values.map((figures) => figures.map(() => standardErrors[at++])),
  }));
}

const imputationTask = defineTask('mnar-clustering/imputation', (shared: Resampling & { columns: Column[] }) => {
  return (seed: number): Column[] => {
    const { sample, columns } = shared;
    const random = new Random(seed);
    const rows = new Int32Array(sample.rowCount).map(() => random.integer(sample.rowCount));
    const resample = sampleRows(sample, rows);
    const mixture = refit(resample, shared, random);
    const { memberships } = expectRows(sample, mixture);
    const filling = withoutUnseen(resample, mixture);
    return filledColumns(sample, columns, drawCompletion(sample, filling, memberships, random, IMPUTATION_SWEEPS));
  };
});

export function drawImputations(
  resampling: Resampling,
  columns: Column[],
  count: number,
  { random, threads, progress }: Omit<RunContext, 'backend'>,
): Promise<Column[][]> {
  const seeds = Array.from({ length: count }, () => random.nextSeed());
  return threads.map(imputationTask, { ...resampling, columns }, seeds, (fraction) => progress(fraction, 'Imputing'));
}
