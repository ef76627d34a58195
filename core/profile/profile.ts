import { Refusal } from '../common/refusal';
import { quotedList } from '../common/words';
import { NUMERIC_TYPES, type Column } from '../table/column';
import type { Dataset } from '../table/dataset';
import { findColumn } from '../table/find-column';
import { parseNumber } from '../table/numbers';
import { binnedMatrix, commonestPatterns, missingPerRow, patternsOf } from './amounts';
import { testMcar } from './mcar-test';
import type { ColumnProfile, Profile } from './types';

export interface ProfileOptions {
  /** Limits the profile to these columns, and lets binary ones that are coded as numbers into Little's test. */
  columns?: readonly string[];
}

export function profileDataset(dataset: Dataset, options: ProfileOptions = {}): Profile {
  const profile = profileAmounts(dataset, options);
  if (profile.missingCells === 0) {
    return { ...profile, mcarTestAbsent: "No value is missing, so Little's test has nothing to test." };
  }
  const isTested = (column: Column): boolean =>
    NUMERIC_TYPES.includes(column.type) ||
    (options.columns !== undefined && column.type === 'binary' && hasNumericLevels(column));
  return { ...profile, ...testMcar(chooseColumns(dataset, options).filter(isTested)) };
}

/** The counts alone, without Little's test: a few passes over the cells. */
export function profileAmounts(dataset: Dataset, options: ProfileOptions = {}): Profile {
  const columns = chooseColumns(dataset, options);
  const patterns = patternsOf(columns, dataset.rowCount);
  const perRow = missingPerRow(patterns);
  const empty = columns.filter(({ missingCount }) => missingCount === dataset.rowCount).map(({ name }) => name);
  const emptyWarning = `${quotedList(empty)} ${empty.length === 1 ? 'has' : 'have'} no values at all, so no row is complete.`;
  return {
    rows: dataset.rowCount,
    completeRows: perRow.find(({ missing }) => missing === 0)?.rows ?? 0,
    missingCells: columns.reduce((total, { missingCount }) => total + missingCount, 0),
    patternCount: patterns.count,
    columns: columns.map(profileColumn),
    missingPerRow: perRow,
    matrix: binnedMatrix(columns, dataset.rowCount),
    patterns: commonestPatterns(patterns),
    warnings: empty.length > 0 ? [emptyWarning] : [],
  };
}

function chooseColumns(dataset: Dataset, { columns }: ProfileOptions): readonly Column[] {
  if (columns?.length === 0) throw new Refusal('There is no column to profile. Choose at least one.');
  return columns ? [...new Set(columns)].map((name) => findColumn(dataset, name)) : dataset.columns;
}

function hasNumericLevels({ levels }: Column): boolean {
  return levels.every((level) => !Number.isNaN(parseNumber(level)));
}

function profileColumn(column: Column): ColumnProfile {
  const { name, label, type, missingCount, values } = column;
  const hasMean = type !== 'date' && missingCount < values.length && hasNumericLevels(column);
  return { name, ...(label && { label }), type, missing: missingCount, ...(hasMean && { mean: meanOfCells(column) }) };
}

function meanOfCells({ values, levels, missingCount }: Column): number {
  const levelValues = levels.length > 0 ? Float64Array.from(levels, Number) : undefined;
  let total = 0;
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) total += levelValues ? levelValues[values[row]] : values[row];
  }
  return total / (values.length - missingCount);
}
