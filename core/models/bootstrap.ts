import { Refusal } from '../common/refusal';
import { Random } from '../compute/random';
import { defineTask, type Task } from '../compute/task';
import type { Threads } from '../compute/threads';
import { observedMoments } from '../compute/vector';

/** Recomputes the statistics on `rows`. Returns undefined, or refuses, where that resample cannot be fitted. */
type Refit<Shared> = (shared: Shared, rows: Int32Array, random: Random) => Float64Array | undefined;

export type BootstrapTask<Shared> = Task<{ shared: Shared; rowCount: number }, number, Float64Array | undefined>;

export function defineBootstrap<Shared>(name: string, refit: Refit<Shared>): BootstrapTask<Shared> {
  return defineTask(name, ({ shared, rowCount }) => (seed) => {
    const random = new Random(seed);
    const rows = new Int32Array(rowCount).map(() => random.integer(rowCount));
    try {
      return refit(shared, rows, random);
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  });
}

export interface Bootstrap {
  /** The statistics of each resample that could be fitted. */
  replicates: Float64Array[];
  standardErrors: Float64Array;
  failures: number;
}

export interface BootstrapSettings {
  rowCount: number;
  draws: number;
  random: Random;
  threads: Threads;
  onProgress?: (fraction: number) => void;
}

/** Past this share of failed resamples, the rest are a selected few whose spread is too small. */
const MOST_FAILURES = 0.1;

/** Resamples rows with replacement (Efron 1979), on all cores. */
export async function bootstrap<Shared>(
  task: BootstrapTask<Shared>,
  shared: Shared,
  { rowCount, draws, random, threads, onProgress }: BootstrapSettings,
): Promise<Bootstrap> {
  const seeds = Array.from({ length: draws }, () => random.nextSeed());
  const outputs = await threads.map(task, { shared, rowCount }, seeds, onProgress);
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
