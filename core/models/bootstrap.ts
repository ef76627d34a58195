import { Refusal, unlessRefused } from '../common/refusal';
import { countOf, formatCount } from '../common/words';
import { sortedQuantile } from '../compute/order-statistics';
import { Random } from '../compute/random';
import { defineTask, type Task } from '../compute/task';
import type { Threads } from '../compute/threads';
import { observedMoments } from '../compute/vector';

/** Recomputes the statistics on `rows`. Returns undefined, or refuses, where that resample cannot be fitted. */
type Refit<Shared> = (shared: Shared, rows: Int32Array, random: Random) => Float64Array | undefined;

interface Population {
  rowCount: number;
  /** The rows of each patient, where patients have several. They are then drawn together. */
  patients?: Int32Array[];
}

export type BootstrapTask<Shared> = Task<Population & { shared: Shared }, number, Float64Array | undefined>;

function drawRows({ rowCount, patients }: Population, random: Random): Int32Array {
  if (!patients) return new Int32Array(rowCount).map(() => random.integer(rowCount));
  return Int32Array.from(patients.flatMap(() => [...patients[random.integer(patients.length)]]));
}

function defineResampling<Shared>(
  name: string,
  prepare: (shared: Shared, rowCount: number) => (rows: Int32Array, random: Random) => Float64Array | undefined,
): BootstrapTask<Shared> {
  return defineTask(name, (population) => {
    const refit = prepare(population.shared, population.rowCount);
    return (seed) => {
      const random = new Random(seed);
      return unlessRefused(() => refit(drawRows(population, random), random));
    };
  });
}

export function defineBootstrap<Shared>(name: string, refit: Refit<Shared>): BootstrapTask<Shared> {
  return defineResampling(name, (shared) => (rows, random) => refit(shared, rows, random));
}

/**
 * For a fit that takes a resample as the number of times each row was drawn, so that its designs, sorting and bins
 * survive. `prepare` runs once on each thread. A refit must not depend on those before it.
 */
export function defineCountedBootstrap<Shared>(
  name: string,
  prepare: (shared: Shared) => (counts: Float64Array, random: Random) => Float64Array | undefined,
): BootstrapTask<Shared> {
  return defineResampling(name, (shared, rowCount) => {
    const refit = prepare(shared);
    return (rows, random) => {
      const counts = new Float64Array(rowCount);
      for (const row of rows) counts[row]++;
      return refit(counts, random);
    };
  });
}

export interface Bootstrap {
  /** The statistics of each resample that could be fitted. */
  replicates: Float64Array[];
  standardErrors: Float64Array;
  failures: number;
}

export interface BootstrapSettings extends Population {
  draws: number;
  random: Random;
  threads: Threads;
  onProgress?: (fraction: number) => void;
}

/** Past this share of failed resamples, the rest are a selected few whose spread is too small. */
const MOST_FAILURES = 0.1;

/** Resamples rows, or patients, with replacement (Efron 1979), on all cores. */
export async function bootstrap<Shared>(
  task: BootstrapTask<Shared>,
  shared: Shared,
  { rowCount, patients, draws, random, threads, onProgress }: BootstrapSettings,
): Promise<Bootstrap> {
  const seeds = Array.from({ length: draws }, () => random.nextSeed());
  const outputs = await threads.map(task, { shared, rowCount, patients }, seeds, onProgress);
  const replicates = outputs.filter((output) => output !== undefined);
  const failures = draws - replicates.length;
  if (failures > MOST_FAILURES * draws) {
    throw new Refusal(
      `The model could not be fitted on ${failures} of ${draws} bootstrap samples, so their spread would mislead. ` +
        'Use fewer predictors, merge rare levels, or choose another kind of interval.',
    );
  }
  const standardErrors = replicates[0].map(
    (_, position) => observedMoments(replicates.map((replicate) => replicate[position])).standardDeviation,
  );
  return { replicates, standardErrors, failures };
}

/** The 95% percentile interval of the statistic at `position`. */
export function percentileLimits(
  replicates: readonly Float64Array[],
  position: number,
): { lower: number; upper: number } {
  const sorted = Float64Array.from(replicates, (replicate) => replicate[position]).sort();
  return { lower: sortedQuantile(sorted, 0.025), upper: sortedQuantile(sorted, 0.975) };
}

const NOTABLE_FAILURES = 0.05;

/** "1,000 resamples, of which 3 could not be fitted", and a warning where so many failed that the rest may mislead. */
export function describeResamples({ replicates, failures }: Bootstrap): { text: string; warnings: string[] } {
  const draws = replicates.length + failures;
  const text =
    countOf(draws, 'resample') + (failures > 0 ? `, of which ${formatCount(failures)} could not be fitted` : '');
  const warning = `The bootstrap drew ${text}, so the intervals may be too narrow. Use fewer columns, or merge rare levels.`;
  return { text, warnings: failures > NOTABLE_FAILURES * draws ? [warning] : [] };
}
