import { formatCount, formatPercent } from '../common/words';
import type { Profile } from '../profile/types';

/** The positions of the columns that have gaps, those with most first. */
export function incompleteColumns({ columns }: Profile): number[] {
  return columns
    .flatMap(({ missing }, position) => (missing > 0 ? [position] : []))
    .sort((first, second) => columns[second].missing - columns[first].missing);
}

/** "134 (32%)". */
export function countAndShare(count: number, total: number, decimals = 0): string {
  return `${formatCount(count)} (${formatPercent(count / total, decimals)})`;
}

/** "134 rows (32%)". */
export function rowsAndShare(count: number, total: number): string {
  return `${formatCount(count)} ${count === 1 ? 'row' : 'rows'} (${formatPercent(count / total)})`;
}
