import { partOf, type Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { formatCount, formatSignificant } from '../../common/words';
import type { Random } from '../../compute/random';
import type { Threads } from '../../compute/threads';
import { range } from '../../compute/vector';
import { columnLabel, isFactor, type Column } from '../../table/column';
import { completedColumn, type Imputation } from '../../table/filled-gaps';
import { observedLevels } from '../design-matrix';
import { inNameOrder } from '../estimates';
import type { TableExhibit } from '../exhibit';
import type { Findings } from '../findings';
import { fillWithMeans, hideCells, joinRecoveries, scoreRecovery, type Recovery } from '../recovery';
import { imputeChained } from './chained';

/** An imputer's error on observed cells that were hidden from it, beside that of the column means and of mice. */

const HIDDEN_SHARE = 0.1;
/** The mean of ten draws errs about 5% more than their expectation would. */
const CHAINED = { m: 10, iterations: 5, continuous: 'pmm' } as const;
/** A smaller excess over mice's error changes with the seed, and is left to the table. */
const NOTICEABLE = 1.03;
const MEAN = 'Mean or commonest level';
const MICE = 'MICE';

export type RecoveryFindings = Pick<Findings, 'exhibits' | 'statistics' | 'warnings'>;

/** One imputer's fills of the table with hidden cells. Several count as one guess: their mean or commonest level. */
export interface Guess {
  label: string;
  imputations: readonly Imputation[];
}

interface Context {
  random: Random;
  threads: Threads;
  progress: Progress;
}

/**
 * The same columns with a tenth of the observed cells hidden, in those that have gaps and that `isImputed` accepts.
 * Each level keeps an observed cell, and the order of the columns does not matter.
 */
export function hideTenth<Kind extends Column>(
  columns: readonly Kind[],
  random: Random,
  isImputed: (column: Kind) => boolean = () => true,
): Kind[] {
  const hidden = new Map<Kind, Kind>();
  for (const column of inNameOrder(columns)) {
    if (column.missingCount === 0 || !isImputed(column)) continue;
    const { values } = column;
    const kept = new Set(isFactor(column) ? observedLevels(column).map((level) => values.indexOf(level)) : []);
    const candidates = range(values.length).filter((row) => !Number.isNaN(values[row]) && !kept.has(row));
    const isHidden = new Uint8Array(values.length);
    for (let count = 0; count < Math.floor(HIDDEN_SHARE * candidates.length); count++) {
      const place = count + random.integer(candidates.length - count);
      isHidden[candidates[place]] = 1;
      candidates[place] = candidates[count];
    }
    hidden.set(column, { ...column, ...hideCells(column, (row) => isHidden[row] === 1) });
  }
  return columns.map((column) => hidden.get(column) ?? column);
}

/** Hides the cells, has `impute` fill that table, and scores it. A Refusal of the thinner table becomes a warning. */
export async function hideAndRecover<Kind extends Column>(
  columns: readonly Kind[],
  impute: (hidden: Kind[], progress: Progress) => Guess[] | Promise<Guess[]>,
  context: Context,
  isImputed?: (column: Kind) => boolean,
): Promise<RecoveryFindings> {
  const hidden = hideTenth(columns, context.random.fork(), isImputed);
  if (hidden.every(({ missingCount }, place) => missingCount === columns[place].missingCount)) return unscored(TOO_FEW);
  try {
    const guesses = await impute(hidden, partOf(context.progress, 0, 0.8));
    return await recoveryFindings(columns, hidden, guesses, { ...context, progress: partOf(context.progress, 0.8, 1) });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return unscored(`With a tenth of the values hidden: ${error.message}`);
  }
}

const TOO_FEW = 'There are too few observed values to hide.';

function unscored(reason: string): RecoveryFindings {
  return { exhibits: [], statistics: {}, warnings: [`The imputer could not be scored on hidden values. ${reason}`] };
}

/** For an imputer that has used `hideTenth` itself. The first guess is the method's own; any others are its variants. */
async function recoveryFindings(
  columns: readonly Column[],
  hidden: readonly Column[],
  guesses: readonly Guess[],
  context: Context,
): Promise<RecoveryFindings> {
  const places = [...range(columns.length)].filter((k) => hidden[k].missingCount > columns[k].missingCount);
  if (places.length === 0) return unscored(TOO_FEW);
  // A column at a time, since whole copies of every imputation may not fit.
  const score = ({ label, imputations }: Guess): Scored => ({
    label,
    byColumn: places.map((k) => {
      const filled = imputations.map((imputation) => [completedColumn(hidden[k], imputation)]);
      return scoreRecovery([columns[k]], [hidden[k]], filled)!;
    }),
  });
  const own = guesses.map(score);
  const chained = (await guessOfMice(hidden, context)).map(score);
  const byMeans = places.map((k) => scoreRecovery([columns[k]], [hidden[k]], [fillWithMeans([hidden[k]])])!);
  const mean = { label: MEAN, byColumn: byMeans };

  const [error, meanError, miceError] = [own[0], mean, ...chained].map(
    ({ byColumn }) => joinRecoveries(byColumn).overall,
  );
  const all = [...own, ...chained, mean];
  const scoredColumns = places.map((k) => columns[k]);
  return {
    exhibits: [overallTable(all), ...(places.length > 1 ? [columnTable(scoredColumns, all)] : [])],
    statistics: {
      recoveryError: error,
      recoveryErrorOfMean: meanError,
      ...(chained.length > 0 && { recoveryErrorOfMice: miceError }),
    },
    warnings: [
      ...(error >= meanError
        ? [worse('no better than the column means', error, meanError)]
        : error > NOTICEABLE * miceError
          ? [worse('less closely than MICE', error, miceError)]
          : []),
      ...(chained.length === 0 ? ['MICE cannot impute these columns, so its score is not shown.'] : []),
    ],
  };
}

interface Scored {
  label: string;
  byColumn: Recovery[];
}

async function guessOfMice(hidden: readonly Column[], { random, threads, progress }: Context): Promise<Guess[]> {
  const report: Progress = (fraction) => progress(fraction, 'Scoring MICE on the hidden values');
  try {
    const { imputations } = await imputeChained(hidden, CHAINED, { random: random.fork(), threads, progress: report });
    return [{ label: MICE, imputations }];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

function worse(how: string, error: number, other: number): string {
  const [own, theirs] = [error, other].map((value) => formatSignificant(value, 3));
  return `This method recovered hidden values ${how} (error ${own} against ${theirs}).`;
}

function overallTable(all: Scored[]): TableExhibit {
  const totals = all.map(({ byColumn }) => joinRecoveries(byColumn));
  const [{ numbers, levels, cells }] = totals;
  return {
    kind: 'table',
    title: 'Hide and recover',
    caption:
      `${formatCount(cells)} observed values were hidden at random and imputed; a lower error is better. MICE is the ` +
      'average of ten imputations. This says nothing of bias under MNAR, nor of whether intervals are right.',
    columns: [
      { heading: 'Imputer', format: 'text' },
      ...(numbers === undefined ? [] : [{ heading: 'Numbers: RMSE in SDs', format: 'number' as const }]),
      ...(levels === undefined ? [] : [{ heading: 'Levels: share wrong', format: 'percent' as const }]),
    ],
    rows: totals.map((one, place) => [
      all[place].label,
      ...[one.numbers, one.levels].filter((value) => value !== undefined),
    ]),
  };
}

function columnTable(columns: Column[], all: Scored[]): TableExhibit {
  return {
    kind: 'table',
    title: 'Hide and recover, by column',
    caption: 'For a number, the root mean squared error in SDs of the column; for a category, the share wrong.',
    columns: [
      { heading: 'Column', format: 'text' },
      ...all.map(({ label }) => ({ heading: label, format: 'number' as const })),
    ],
    rows: columns.map((column, place) => [columnLabel(column), ...all.map(({ byColumn }) => byColumn[place].overall)]),
  };
}
