import { emptyBits, rowsOf } from '../compute/bits';
import { range } from '../compute/vector';
import { isFactor, type Column } from '../table/column';
import { emptiestFirst, gapsOf, named } from './column-gaps';
import {
  FEWEST_VALUES,
  canBeCompared,
  contrastOf,
  contrastedLevel,
  largestFirst,
  minus,
  tally,
  tallyNumbers,
  type Tally,
} from './contrast';
import { atMostRows } from './sample-rows';
import { fisherPValue, midranks, rankSumPValue } from './two-sample-tests';
import type { PredictedColumn, Predictors } from './types';

/** The chance of naming any predictor at all when values are missing completely at random. */
const FAMILY_ERROR = 0.05;
const LISTED = 3;
/** Limits that keep the search to seconds on any table. */
const MOST_PAIRS = 1_000_000;
const MOST_CELLS = 5_000_000;
/** Gaps times predictors. */
const MOST_WORK = 3e8;

/** A column whose being missing is to be explained. Rows to which it does not apply are in neither group. */
interface Target {
  column: Column;
  lacking: Int32Array;
  inapplicable: Int32Array;
}

/** Compares every column between the rows that lack each other column and the rows that have it. */
export function findPredictors(all: readonly Column[]): Predictors {
  const rowCount = all[0]?.values.length ?? 0;
  const candidates = all.filter(isCandidate);
  const explained = emptiestFirst(all).slice(0, Math.floor(MOST_PAIRS / Math.max(1, candidates.length)));
  const repeated = repeatedIdentifier(all);
  if (explained.length === 0) return { columns: [], comparisons: 0, rowsUsed: rowCount };

  const used = [...new Set([...explained, ...candidates])];
  const gapsPerRow = explained.reduce((total, { missingCount }) => total + missingCount, 0) / rowCount;
  const drawn = atMostRows(used, Math.min(MOST_CELLS / used.length, MOST_WORK / (gapsPerRow * candidates.length)));
  const rowsUsed = drawn[0].values.length;
  const targets = drawn.slice(0, explained.length).map(targetOf);
  const predictors = drawn.filter(isCandidate);
  const isTestable = ({ column, lacking }: Target): boolean =>
    Math.min(lacking.length, rowsUsed - column.missingCount) >= FEWEST_VALUES;
  const comparisons = targets
    .filter(isTestable)
    .reduce((total, { column }) => total + predictors.length - Number(isCandidate(column)), 0);

  const columns = targets.map(({ column }): PredictedColumn => ({
    column: named(column),
    compared: 0,
    related: 0,
    strongest: [],
  }));
  const everyRow = range(rowsUsed);
  for (const predictor of predictors) {
    const test = testOf(predictor, everyRow);
    const split = splitter((rows) => tally(predictor, rows), everyRow);
    targets.forEach((target, position) => {
      const unadjusted = isTestable(target) && target.column !== predictor ? test(target) : undefined;
      if (unadjusted === undefined) return;
      const found = columns[position];
      const pValue = comparisons * unadjusted;
      found.compared++;
      if (pValue >= FAMILY_ERROR) return;
      found.related++;
      found.strongest = [...found.strongest, { ...contrastOf(predictor, ...split(target)), pValue }]
        .sort(largestFirst)
        .slice(0, LISTED);
    });
  }
  return { columns, comparisons, rowsUsed, ...(repeated && { repeatedIdentifier: named(repeated) }) };
}

function isCandidate(column: Column): boolean {
  return canBeCompared(column) || (column.type === 'date' && column.missingCount < column.values.length);
}

function targetOf(column: Column): Target {
  const { missing, setAside = emptyBits(0) } = gapsOf(column);
  return { column, lacking: rowsOf(missing), inapplicable: rowsOf(setAside) };
}

/** The rows that have a target are all the rest, so only its gaps need be visited. */
function splitter(tallyOf: (rows: Int32Array) => Tally, everyRow: Int32Array): (target: Target) => [Tally, Tally] {
  const whole = tallyOf(everyRow);
  return ({ lacking, inapplicable }) => {
    const part = tallyOf(lacking);
    return [part, minus(inapplicable.length > 0 ? minus(whole, tallyOf(inapplicable)) : whole, part)];
  };
}

/**
 * Gives a predictor's p-value for any target, or undefined if either group has too few values. A correction for
 * thousands of tests reaches far into the tail, where t and chi-squared tests of skewed values or rare levels reject
 * much too often. So numbers get a rank test and levels an exact one.
 */
function testOf(predictor: Column, everyRow: Int32Array): (target: Target) => number | undefined {
  const testing = (
    tallyOf: (rows: Int32Array) => Tally,
    pValueOf: (first: Tally, second: Tally) => number,
  ): ReturnType<typeof testOf> => {
    const split = splitter(tallyOf, everyRow);
    return (target) => {
      const [lacking, others] = split(target);
      return Math.min(lacking.count, others.count) < FEWEST_VALUES ? undefined : pValueOf(lacking, others);
    };
  };
  if (isFactor(predictor)) return testing((rows) => tally(predictor, rows), levelPValue);

  const { ranks, mode, modeCount } = midranks(predictor.values);
  const observed = ranks.length - predictor.missingCount;
  if (modeCount <= observed / 2) return testing((rows) => tallyNumbers(ranks, (observed + 1) / 2, rows), rankSumPValue);
  // Ranks that are mostly one value are as skewed as a rare level, so they are tested as that value or another.
  const differs = predictor.values.map((value) => (Number.isNaN(value) ? NaN : Number(value !== mode)));
  return testing(
    (rows) => tallyNumbers(differs, 0, rows),
    (first, second) => fisherPValue(first.total, first.count, second.total, second.count),
  );
}

/** Picking the clearest of several levels is paid for by multiplying by their number. */
function levelPValue(first: Tally, second: Tally): number {
  const level = contrastedLevel(first, second);
  const choices = first.levels.length > 2 ? first.levels.length : 1;
  return choices * fisherPValue(first.levels[level], first.count, second.levels[level], second.count);
}

/** Only where no identifier tells the rows apart: a site's number repeats too. */
function repeatedIdentifier(columns: readonly Column[]): Column | undefined {
  const [finest] = columns
    .filter(({ type }) => type === 'identifier')
    .sort((a, b) => b.levels.length - a.levels.length);
  return finest && finest.levels.length < 0.9 * (finest.values.length - finest.missingCount) ? finest : undefined;
}
