import type { ColumnType } from '../table/column';

export interface ColumnProfile {
  name: string;
  label?: string;
  type: ColumnType;
  /** How many cells are missing. */
  missing: number;
  /** Of the observed cells, where they are all numbers. */
  mean?: number;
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

/** What is missing from a data set. Plain data, with no patient's row in it. */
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
  mcarTest?: McarTest;
  /** Why there is no `mcarTest`, as a sentence. */
  mcarTestAbsent?: string;
  warnings: string[];
}
