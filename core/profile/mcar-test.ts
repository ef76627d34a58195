import { formatCount } from '../common/words';
import { fitIncompleteGaussian, gaussianStatistics } from '../models/incomplete-gaussian';
import type { Column } from '../table/column';
import { gapsOf } from './column-gaps';
import { littleStatistic } from './little';
import { leftOut, selectForTest } from './mcar-columns';
import type { Profile } from './types';

type Outcome = Pick<Profile, 'mcarTest' | 'mcarTestAbsent'>;

/** EM steps over all attempts, which bounds the time and gives the same outcome on any machine. */
const MOST_STEPS = 1500;
const STEPS_PER_ATTEMPT = 400;
/** Far below the digits shown of the statistic. */
const TOLERANCE = 1e-7;

/** Little's test on those of the numeric columns that it can use, or the reason that there is none. */
export function testMcar(candidates: readonly Column[]): Outcome {
  // The test would take such a gap for a missing value, and it is no evidence about the mechanism.
  const partial = candidates.filter((column) => gapsOf(column).setAside);
  const numeric = candidates.filter((column) => !gapsOf(column).setAside);
  const partialNotes = leftOut(partial, 'as not applicable or not yet read in some rows');
  const absent = (reason: string, notes: string[] = partialNotes): Outcome => ({
    mcarTestAbsent: [`Little's test ${reason}.`, ...notes].join(' '),
  });
  if (numeric.length < 2) return absent('needs at least two continuous or count columns');
  if (numeric.every(isComplete))
    return absent('uses continuous and count columns, and none of those has a missing value');

  const selection = selectForTest(numeric);
  const notes = [...partialNotes, ...selection.notes];
  let { columns } = selection;
  for (let steps = 0; steps < MOST_STEPS;) {
    if (columns.length < 2) return absent('needs at least two usable numeric columns', notes);
    if (columns.every(isComplete))
      return absent('found no missing value in the numeric columns that it can use', notes);

    const statistics = gaussianStatistics(columns.map(({ values }) => values));
    const fit = fitIncompleteGaussian(statistics, { tolerance: TOLERANCE, mostIterations: STEPS_PER_ATTEMPT });
    steps += fit.iterations;
    if (fit.converged) {
      const test = littleStatistic(statistics, fit.standardised);
      if (test.df <= 0) return absent('has nothing to compare: no column is observed in two different patterns', notes);
      if (selection.sampled)
        notes.push(`The test used a random sample of ${formatCount(columns[0].values.length)} rows.`);
      const tested = new Set(columns.map(({ name }) => name));
      const names = numeric.map(({ name }) => name).filter((name) => tested.has(name));
      return { mcarTest: { ...test, columns: names, rowsUsed: statistics.rowCount, notes } };
    }
    // Columns come fullest first, so of those that determine each other the emptiest goes.
    const collinear = fit.dependent.length > 0;
    const dropped = collinear ? fit.dependent.map((position) => columns[position]) : columns.slice(-1);
    notes.push(
      ...leftOut(
        dropped,
        collinear ? 'as exactly predictable from other columns where all are observed' : 'as the fit would not settle',
      ),
    );
    columns = columns.filter((column) => !dropped.includes(column));
  }
  return absent('could not be computed, because these columns are too seldom observed together. Try fewer columns');
}

function isComplete({ missingCount }: Column): boolean {
  return missingCount === 0;
}
