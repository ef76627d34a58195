import { formatCount, formatPercent } from '../common/words';
import type { ColumnProfile, Profile } from '../profile/types';

/** A column's gaps, without those that are not applicable. */
export function missingOf({ missing, notApplicable = 0 }: ColumnProfile): number {
  return missing - notApplicable;
}

/** The rows to which a column applies, of which its gaps are a share. */
export function rowsOf({ notApplicable = 0 }: ColumnProfile, { rows }: Profile): number {
  return rows - notApplicable;
}

/** The columns that have missing values, by falling share. */
export function emptiestColumns(profile: Profile): ColumnProfile[] {
  const share = (column: ColumnProfile): number => missingOf(column) / rowsOf(column, profile);
  return incompleteColumns(profile)
    .map((position) => profile.columns[position])
    .sort((first, second) => share(second) - share(first));
}

/** "134 rows (32%)", "5 rows (50% of those to which it applies)". */
export function gapsAndShare(column: ColumnProfile, profile: Profile): string {
  const text = rowsAndShare(missingOf(column), rowsOf(column, profile));
  return column.notApplicable ? text.replace(/\)$/, ' of those to which it applies)') : text;
}

export function notApplicableCells({ columns }: Profile): number {
  return columns.reduce((total, { notApplicable = 0 }) => total + notApplicable, 0);
}

/** Of the cells that are applicable. */
export function shareMissing(profile: Profile): number {
  return profile.missingCells / (profile.rows * profile.columns.length - notApplicableCells(profile) || 1);
}

/** The positions of the columns that have missing values, those with most first. */
export function incompleteColumns({ columns }: Profile): number[] {
  return columns
    .flatMap((column, position) => (missingOf(column) > 0 ? [position] : []))
    .sort((first, second) => missingOf(columns[second]) - missingOf(columns[first]));
}

/** "134 (32%)". */
export function countAndShare(count: number, total: number, decimals = 0): string {
  return `${formatCount(count)} (${formatPercent(count / total, decimals)})`;
}

/** "134 rows (32%)". */
export function rowsAndShare(count: number, total: number): string {
  return `${formatCount(count)} ${count === 1 ? 'row' : 'rows'} (${formatPercent(count / total)})`;
}
