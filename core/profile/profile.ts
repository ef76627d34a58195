import { Refusal } from '../common/refusal';
import { quotedList } from '../common/words';
import { NUMERIC_TYPES, type Column } from '../table/column';
import type { Dataset } from '../table/dataset';
import { findColumn } from '../table/find-column';
import { parseNumber } from '../table/numbers';
import { binnedMatrix, commonestPatterns, missingPerRow, patternsOf } from './amounts';
import { gapsOf, hasMissing, named } from './column-gaps';
import { testMcar } from './mcar-test';
import { findPredictors } from './predictors';
import { remembered } from './remembered';
import { countNonMonotoneRows, fluxOf } from './structure';
import { findTogether } from './together';
import type { ColumnProfile, GapReason, Profile } from './types';

export interface ProfileOptions {
  /** Limits the profile to these columns, and lets binary ones that are coded as numbers into Little's test. */
  columns?: readonly string[];
}

type Columns = readonly Column[];
type McarOutcome = Pick<Profile, 'mcarTest' | 'mcarTestAbsent'>;

/** The counts alone: one pass over the cells. */
export function profileAmounts(dataset: Dataset, options: ProfileOptions = {}): Profile {
  return amountsOf(chooseColumns(dataset, options));
}

/** Everything that needs no choice of the analyst's. */
export function profileDataset(dataset: Dataset, options: ProfileOptions = {}): Profile {
  const columns = chooseColumns(dataset, options);
  const structure = structureOf(columns);
  return {
    ...structure,
    columns: structure.columns.map((column, position) => ({ ...column, ...meanOfCells(columns[position]) })),
    together: togetherOf(columns),
    predictors: predictorsOf(columns),
    ...(options.columns ? littleTest(columns, true) : littleTestOf(columns)),
  };
}

/* The parts of a profile, each computed once, so that the window can ask for them one at a time. */

const amountsOf = remembered((columns: Columns): Profile => {
  const rows = columns[0]?.values.length ?? 0;
  const patterns = patternsOf(columns, rows);
  const perRow = missingPerRow(patterns);
  const empty = columns.filter((column) => gapsOf(column).missingCount === rows).map(({ name }) => name);
  const emptyWarning = `${quotedList(empty)} ${empty.length === 1 ? 'has' : 'have'} no values at all, so no row is complete.`;
  const unread = columns.filter((column) => gapsOf(column).unreadCount > 0).map(({ name }) => name);
  const unreadWarning =
    `Some cells of ${quotedList(unread)} could not be read. Until you settle them, they count as neither missing ` +
    'nor recorded.';
  return {
    rows,
    completeRows: perRow.find(({ missing }) => missing === 0)?.rows ?? 0,
    missingCells: columns.reduce((total, column) => total + gapsOf(column).missingCount, 0),
    patternCount: patterns.count,
    columns: columns.map(profileColumn),
    missingPerRow: perRow,
    matrix: binnedMatrix(columns, rows),
    patterns: commonestPatterns(patterns),
    warnings: [...(empty.length > 0 ? [emptyWarning] : []), ...(unread.length > 0 ? [unreadWarning] : [])],
  };
});

/** The counts, with influx, outflux and whether the pattern is monotone. */
export const structureOf = remembered((columns: Columns): Profile => {
  const amounts = amountsOf(columns);
  const flux = fluxOf(columns, amounts.rows);
  const nonMonotoneRows = countNonMonotoneRows(columns, amounts.rows);
  return {
    ...amounts,
    columns: amounts.columns.map((column, position) => ({ ...column, ...flux[position] })),
    monotone: nonMonotoneRows === 0,
    nonMonotoneRows,
  };
});

export const togetherOf = remembered(findTogether);
export const predictorsOf = remembered(findPredictors);
export const littleTestOf = remembered((columns: Columns) => littleTest(columns, false));

function littleTest(columns: Columns, withBinary: boolean): McarOutcome {
  if (!columns.some(hasMissing))
    return { mcarTestAbsent: "No value is missing, so Little's test has nothing to test." };
  const isTested = (column: Column): boolean =>
    NUMERIC_TYPES.includes(column.type) || (withBinary && column.type === 'binary' && hasNumericLevels(column));
  return testMcar(columns.filter(isTested));
}

export function chooseColumns(dataset: Dataset, { columns }: ProfileOptions): Columns {
  if (columns?.length === 0) throw new Refusal('There is no column to profile. Choose at least one.');
  return columns ? [...new Set(columns)].map((name) => findColumn(dataset, name)) : dataset.columns;
}

function hasNumericLevels({ levels }: Column): boolean {
  return levels.every((level) => !Number.isNaN(parseNumber(level)));
}

function profileColumn(column: Column): ColumnProfile {
  const { notApplicableCount, unreadCount } = gapsOf(column);
  const reasons = reasonsOf(column);
  return {
    ...named(column),
    missing: column.missingCount - unreadCount,
    ...(notApplicableCount > 0 && { notApplicable: notApplicableCount }),
    ...(reasons.some(({ reason, notApplicable }) => reason || notApplicable) && { reasons }),
  };
}

function meanOfCells(column: Column): Pick<ColumnProfile, 'mean'> {
  const { type, values, levels, missingCount } = column;
  if (type === 'date' || missingCount === values.length || !hasNumericLevels(column)) return {};
  const numberOf = levels.length > 0 ? Float64Array.from(levels, Number) : undefined;
  let total = 0;
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) total += numberOf ? numberOf[values[row]] : values[row];
  }
  return { mean: total / (values.length - missingCount) };
}

/** Codes that share a reason are counted together. */
function reasonsOf(column: Column): GapReason[] {
  const reasons = new Map<string, GapReason>();
  column.gaps?.kinds.forEach(({ reason, notApplicable = false, unread }, kind) => {
    const key = JSON.stringify([reason ?? '', notApplicable]);
    const rows = (reasons.get(key)?.rows ?? 0) + gapsOf(column).kindCounts[kind];
    if (rows > 0 && !unread) reasons.set(key, { ...(reason && { reason }), notApplicable, rows });
  });
  return [...reasons.values()].sort((first, second) => second.rows - first.rows);
}
