import { partOf, type Progress } from '../../common/progress';
import type { Random } from '../../compute/random';
import type { Threads } from '../../compute/threads';
import { range } from '../../compute/vector';
import { hideTenth } from '../../models/imputation/hide-and-recover';
import { fillWithMeans } from '../../models/recovery';
import { takeRows, type Column } from '../../table/column';
import { imputationOf } from '../../table/filled-gaps';
import { candidatesFor, modelsFor, type Candidate } from './candidates';
import { lowersCost } from './optimise';
import { choosesModel, type Settings } from './options';
import { runTask, type Run, type Source } from './runs';
import { validationError } from './validation';

/** A longer table ranks its candidates on a sample of so many rows. */
export const MOST_VALIDATION_ROWS = 1500;

export interface Context {
  random: Random;
  threads: Threads;
  progress: Progress;
}

export interface Choice {
  /** Best first. Where there was nothing to rank by, the default alone, with no score. */
  ranked: (Candidate & { score?: number })[];
  by: 'cost' | 'validation error' | 'nothing';
  /** The validation error of mean imputation. */
  baseline?: number;
  /** The winner's run on the whole table, where choosing it took one. */
  run?: Run;
}

/** Ties, to within rounding, go to the earlier. */
function rank<Entry extends { score: number }>(entries: Entry[]): Entry[] {
  return entries.toSorted((first, second) => Math.fround(first.score) - Math.fround(second.score));
}

export async function chooseCandidate(source: Source, settings: Settings, context: Context): Promise<Choice> {
  const rows = source.columns[0].values.length;
  const models = modelsFor(settings, rows);
  const forms = candidatesFor(models[0], settings, rows);
  if (models.length === 1 && forms.length === 1) return { ranked: forms, by: 'nothing' };
  if (choosesModel(settings) || !lowersCost(models[0])) return byValidation(source, settings, context);

  const runs = await context.threads.map(runTask, source, forms, (done) =>
    context.progress(done, 'Optimising from each start'),
  );
  const ranked = rank(
    forms.map((form, place) => ({ ...form, score: runs[place].costs.at(-1) ?? 0, run: runs[place] })),
  );
  return { ranked, by: 'cost', run: ranked[0].run };
}

/** opt.cv: every model from the first start, then the best of them from the other starts, all on the same hidden cells. */
async function byValidation(
  source: Source,
  settings: Settings,
  { random, threads, progress }: Context,
): Promise<Choice> {
  const rows = source.columns[0].values.length;
  const columns = sampleOf(source.columns, random);
  const hidden = hideTenth(columns, random);
  const grid = modelsFor(settings, rows).map((model) => candidatesFor(model, settings, rows)[0]);
  if (hidden.every(({ missingCount }, place) => missingCount === columns[place].missingCount)) {
    return { ranked: [grid[0]], by: 'nothing' };
  }

  const score = async (candidates: Candidate[], report: Progress): Promise<(Candidate & { score: number })[]> => {
    const shared = { columns: hidden, seed: source.seed };
    const runs = await threads.map(runTask, shared, candidates, (done) =>
      report(done, 'Trying models on hidden values'),
    );
    return candidates.map((candidate, place) => ({
      ...candidate,
      score: validationError(columns, hidden, runs[place].imputation, settings.criterion),
    }));
  };
  const middle = grid.length / (grid.length + 3);
  const first = rank(await score(grid, partOf(progress, 0, middle)));
  const second = await score(candidatesFor(first[0].model, settings, rows).slice(1), partOf(progress, middle, 1));
  const means = imputationOf(hidden, fillWithMeans(hidden));
  return {
    ranked: rank([...first, ...second]),
    by: 'validation error',
    baseline: validationError(columns, hidden, means, settings.criterion),
  };
}

/** A column of which the sample holds no value has nothing to say in it. */
function sampleOf(columns: readonly Column[], random: Random): readonly Column[] {
  const rowCount = columns[0].values.length;
  if (rowCount <= MOST_VALIDATION_ROWS) return columns;
  const rows = random.shuffle(range(rowCount)).slice(0, MOST_VALIDATION_ROWS).sort();
  return columns.map((column) => takeRows(column, rows)).filter(({ missingCount }) => missingCount < rows.length);
}
