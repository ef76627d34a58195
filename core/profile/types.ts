import type { ColumnType } from '../table/column';

export interface ColumnProfile {
  name: string;
  label?: string;
  type: ColumnType;
  /** Every gap, whatever its reason. A stray cell that is not yet read is no gap. */
  missing: number;
  /** Those of `missing` that are not applicable. Absent where there is none. */
  notApplicable?: number;
  /** The gaps by their reason, commonest first. Absent where none has a reason or is not applicable. */
  reasons?: GapReason[];
  /** Of the observed cells, where they are all numbers. */
  mean?: number;
  /** As in van Buuren (2018, section 4.1.3). Each is absent where it would be 0 / 0. */
  influx?: number;
  outflux?: number;
}

export interface GapReason {
  /** Absent where none was given. */
  reason?: string;
  notApplicable: boolean;
  rows: number;
}

/** So many `rows` lack exactly so many values. */
export interface RowTally {
  missing: number;
  rows: number;
}

/** Consecutive rows of the file, pooled so that no mark stands for one patient. */
export interface MatrixBin {
  /** Counted from 1, both ends included. */
  firstRow: number;
  lastRow: number;
  /** The share of the bin that is missing, 0 to 1, for each of the profile's columns. */
  shares: number[];
}

export interface PatternProfile {
  rows: number;
  /** Positions in the profile's `columns`. Empty for the complete rows. */
  missing: number[];
}

/** Little's (1988) test that values are missing completely at random. */
export interface McarTest {
  statistic: number;
  df: number;
  pValue: number;
  /** The names of the columns tested. */
  columns: string[];
  rowsUsed: number;
  /** Sentences on the columns or rows that were left out, and why. */
  notes: string[];
}

/** A column's observed values in one set of rows: the mean, or the share at one level. */
export interface Side {
  count: number;
  mean: number;
  standardDeviation: number;
}

/** How a column's observed values differ between rows that lack something and rows that do not. */
export interface Contrast {
  column: NamedColumn;
  /** Of a factor: the later of two levels, or else the one that differs most clearly. */
  level?: string;
  lacking: Side;
  others: Side;
  /** Standardised, `lacking` minus `others`. */
  difference: number;
}

export type NamedColumn = Pick<ColumnProfile, 'name' | 'label' | 'type'>;

/** What predicts one column's being missing. */
export interface PredictedColumn {
  column: NamedColumn;
  /** How many other columns it could be compared with. */
  compared: number;
  /** How many of those are related to it, after the correction for multiple testing. */
  related: number;
  /** Those with the largest differences, largest first. The p-values are corrected. */
  strongest: (Contrast & { pValue: number })[];
}

export interface Predictors {
  /** Those with most missing values first. */
  columns: PredictedColumn[];
  /** The number that Bonferroni's correction multiplies by. */
  comparisons: number;
  rowsUsed: number;
  /** An identifier whose values repeat, so that rows are probably not independent. */
  repeatedIdentifier?: NamedColumn;
}

/** Which columns go missing in the same rows. */
export interface Together {
  /** Columns with missing values, in the order of their clustering. */
  columns: NamedColumn[];
  /** Sets of `columns` that go missing together, with most missing values first. `rows` is a column's mean count. */
  groups: { positions: number[]; rows: number; correlation: number }[];
  /** The lines of the map, each one or more of `columns`, and the mean correlation of every two lines. */
  map: { lines: number[][]; correlations: number[][] };
  rowsUsed: number;
}

/**
 * What is missing from a data set. Plain data, with no patient's row in it. Except in a column's `missing`, a cell that
 * is not applicable never counts as missing. The optional parts are the costlier ones.
 */
export interface Profile {
  rows: number;
  completeRows: number;
  missingCells: number;
  /** Distinct sets of missing columns; the complete rows count as one. */
  patternCount: number;
  columns: ColumnProfile[];
  /** In rising order of `missing`, leaving out the counts that no row has. */
  missingPerRow: RowTally[];
  /** The missingness matrix, top to bottom. Empty when there are too few rows to pool. */
  matrix: MatrixBin[];
  /** The commonest patterns, commonest first; `patternCount` says how many there are in all. */
  patterns: PatternProfile[];
  /** Whether the columns have an order in which a row that lacks one lacks all later ones. */
  monotone?: boolean;
  /** The rows that break that rule, with the columns in order from fullest to emptiest. */
  nonMonotoneRows?: number;
  together?: Together;
  predictors?: Predictors;
  mcarTest?: McarTest;
  /** Why there is no `mcarTest`, as a sentence. */
  mcarTestAbsent?: string;
  warnings: string[];
}
