import { quotedList } from '../common/words';
import { observedMoments } from '../compute/vector';
import { takeRows, type Column } from '../table/column';
import { sampleRows } from './sample-rows';

/** Limits that keep Little's test to seconds on any table. */
const MOST_COLUMNS = 50;
const MOST_CELLS = 2_000_000;
/** With fewer observed values for each column of the test, the covariance is close to singular by chance. */
const VALUES_PER_COLUMN = 2;

export function leftOut(columns: readonly Column[], reason: string): string[] {
  return columns.length > 0 ? [`Left out, ${reason}: ${quotedList(columns.map(({ name }) => name))}.`] : [];
}

/** The columns, fullest first, and the rows that Little's test can use, with notes on the rest. */
export function selectForTest(numeric: readonly Column[]): { columns: Column[]; notes: string[]; sampled: boolean } {
  // Names settle ties, so that the order of the file's columns does not matter.
  const fullestFirst = (a: Column, b: Column): number => a.missingCount - b.missingCount || (a.name < b.name ? -1 : 1);
  const varies = (column: Column): boolean => observedMoments(column.values).standardDeviation > 0;
  const hasTwoValues = ({ values }: Column): boolean => {
    const first = values.find((value) => !Number.isNaN(value));
    return values.some((value) => !Number.isNaN(value) && value !== first);
  };
  const usable = numeric.filter(hasTwoValues).sort(fullestFirst);
  const rowCount = numeric[0].values.length;
  const capped = capColumns(
    usable,
    Math.max(2, Math.min(MOST_COLUMNS, Math.floor(rowCount / (2 * VALUES_PER_COLUMN)))),
  );

  const sampleSize = Math.floor(MOST_CELLS / Math.max(1, capped.length));
  const rows = rowCount > sampleSize ? sampleRows(rowCount, sampleSize) : undefined;
  const drawn = rows ? capped.map((column) => takeRows(column, rows)).sort(fullestFirst) : capped;
  const columns = drawn
    .filter(varies)
    .filter(({ values, missingCount }, position) => values.length - missingCount > VALUES_PER_COLUMN * (position + 1));

  const without = (all: readonly Column[], kept: readonly Column[]): Column[] => {
    const keep = new Set(kept);
    return all.filter((column) => !keep.has(column));
  };
  const notes = [
    ...leftOut(without(numeric, usable), 'as empty or constant'),
    ...leftOut(without(usable, capped), `as the test takes at most ${capped.length} columns of this table`),
    ...leftOut(without(drawn, columns), 'for having too few observed values'),
  ];
  return { columns, notes, sampled: rows !== undefined };
}

/** The test needs columns with gaps, and complete ones to compare their patterns on, so each kind gets half. */
function capColumns(sorted: Column[], most: number): Column[] {
  const complete = sorted.filter(({ missingCount }) => missingCount === 0);
  const incomplete = sorted.slice(complete.length);
  const kept = complete.slice(0, Math.max(Math.floor(most / 2), most - incomplete.length));
  return [...kept, ...incomplete.slice(0, most - kept.length)];
}
