import { createHash } from 'node:crypto';
import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { zeros } from '../../compute/matrix';
import { Random } from '../../compute/random';
import { LANES } from '../../compute/simd/panels';
import { defineTask } from '../../compute/task';
import type { Threads } from '../../compute/threads';
import type { RunContext } from '../method';
import type { Settings } from './options';
import type { Sample } from '../../models/selection/sample';
import { cosineSolver } from './solvers/cosine-admm';
import { solveDenseAdmm } from './solvers/gaussian-admm';
import { drawGaussianDictionary, drawNoise, type Program, type Solution, type Solver } from './solvers/program';
import { simplexSolver } from './solvers/simplex';
import { largestScore, summarise, type Summary } from './summary';

export interface Search extends Summary {
  /** max |T| of each noise outcome. */
  nullScores: Float64Array;
  corruptible: Uint8Array;
}

/**
 * The outcome and the noise outcomes meet the same dictionaries and the same number of iterations. That makes them
 * exchangeable when nothing matters, so the threshold has its level exactly, even where the solver is not exact.
 */
interface Experiment extends Pick<Settings, 'solver' | 'iterations' | 'nulls'> {
  program: Program;
  dictionarySeeds: number[];
  y: Float64Array;
  outcomeName: string;
}

/** The outcome itself, or the seed of a noise outcome. */
type Draw = 'observed' | number;

const STAGE = 'Searching, and repeating the search on noise';

export async function search(
  sample: Sample,
  settings: Settings,
  context: RunContext,
  progress: Progress,
): Promise<Search> {
  const { solver, iterations, nulls, lambda } = settings;
  const program = { predictors: sample.predictors, corruptible: corruptibleRows(sample, settings), lambda };
  const seeds = (count: number, random: Random): number[] => Array.from({ length: count }, () => random.nextSeed());
  const dictionarySeeds = seeds(settings.dictionaries, context.random.fork());
  const nullSeeds = seeds(settings.nullDraws, context.random.fork());
  const experiment = {
    solver,
    iterations,
    nulls,
    program,
    dictionarySeeds,
    y: sample.y,
    outcomeName: sample.outcome.name,
  };

  const key = nullKey(experiment, nullSeeds);
  const known = recentNulls.get(key);
  const draws: Draw[] = ['observed', ...(known ? [] : nullSeeds)];
  progress(0, STAGE);
  const [summary, ...scores] =
    solver === 'admm-gaussian'
      ? solveOnBackend(experiment, draws, context.backend, progress)
      : await solveOnThreads(experiment, draws, context.threads, progress);
  const nullScores = known ?? Float64Array.from(scores as number[]);
  remember(key, nullScores);
  return { ...(summary as Summary), nullScores, corruptible: program.corruptible };
}

function corruptibleRows({ candidates, rows }: Sample, { variant, outliers }: Settings): Uint8Array {
  const corruptible = new Uint8Array(rows.length).fill(Number(outliers));
  if (variant === 'plain') return corruptible;
  for (const { column } of candidates)
    column.values.forEach((value, row) => (corruptible[row] |= Number(Number.isNaN(value))));
  return corruptible;
}

function outcomeOf({ y, nulls }: Experiment, draw: Draw): Float64Array {
  if (draw === 'observed') return y;
  return nulls === 'permutation' ? new Random(draw).shuffle(y.slice()) : drawNoise(y.length, new Random(draw));
}

function condense({ dictionarySeeds, outcomeName }: Experiment, draw: Draw, solutions: Solution[]): Summary | number {
  if (draw !== 'observed') return largestScore(solutions);
  const summary = summarise(solutions);
  if (summary.noiseScale > 0 || dictionarySeeds.length === 0) return summary;
  throw new Refusal(
    `No noise is left in "${outcomeName}" to judge the predictors against. Remove any predictor from which it was ` +
      'calculated. If nearly all its values are equal, choose another outcome; if you lowered the cost of ' +
      'discounting a row, raise it.',
    [outcomeName],
  );
}

function threadSolver({ solver, program, dictionarySeeds, iterations, y }: Experiment): Solver {
  if (solver === 'admm-cosine') return cosineSolver(program, dictionarySeeds, iterations);
  const dictionaries = dictionarySeeds.map((seed) => drawGaussianDictionary(y.length, new Random(seed)));
  return simplexSolver(program, dictionaries.length > 0 ? dictionaries : [zeros(0, y.length)]);
}

/** An item is a few outcomes with every dictionary, so that the n x M values of gamma never leave the thread. */
const solveTask = defineTask('robust-lasso-zero', (experiment: Experiment) => {
  const solve = threadSolver(experiment);
  return (draws: Draw[]) =>
    solve(draws.map((draw) => outcomeOf(experiment, draw))).map((solutions, index) =>
      condense(experiment, draws[index], solutions),
    );
});

async function solveOnThreads(
  experiment: Experiment,
  draws: Draw[],
  threads: Threads,
  progress: Progress,
): Promise<(Summary | number)[]> {
  const items = draws.flatMap((_, first) => (first % LANES === 0 ? [draws.slice(first, first + LANES)] : []));
  return (await threads.map(solveTask, experiment, items, (fraction) => progress(fraction, STAGE))).flat();
}

function solveOnBackend(
  experiment: Experiment,
  draws: Draw[],
  backend: Backend,
  progress: Progress,
): (Summary | number)[] {
  const { program, dictionarySeeds, iterations, y } = experiment;
  const outcomes = draws.map((draw) => outcomeOf(experiment, draw));
  const byDictionary = dictionarySeeds.map((seed, done) => {
    progress(done / dictionarySeeds.length, STAGE);
    return solveDenseAdmm(backend, program, drawGaussianDictionary(y.length, new Random(seed)), outcomes, iterations);
  });
  return draws.map((draw, index) =>
    condense(
      experiment,
      draw,
      byDictionary.map((solutions) => solutions[index]),
    ),
  );
}

/** The noise outcomes are nearly all the work, and depend neither on alpha nor, unless shuffled, on the outcome. */
const recentNulls = new Map<string, Float64Array>();
const MOST_REMEMBERED = 16;

function nullKey({ program, y, solver, iterations, nulls, dictionarySeeds }: Experiment, nullSeeds: number[]): string {
  const hash = createHash('sha256');
  hash.update(JSON.stringify([y.length, program.lambda, solver, iterations, nulls, dictionarySeeds, nullSeeds]));
  hash.update(program.predictors.data).update(program.corruptible);
  return (nulls === 'permutation' ? hash.update(y) : hash).digest('hex');
}

function remember(key: string, scores: Float64Array): void {
  recentNulls.delete(key);
  recentNulls.set(key, scores);
  const [oldest] = recentNulls.keys();
  if (recentNulls.size > MOST_REMEMBERED) recentNulls.delete(oldest);
}
