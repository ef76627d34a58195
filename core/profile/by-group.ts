import { emptyBits, rowsOf, type Bits } from '../compute/bits';
import { sum } from '../compute/vector';
import type { Column } from '../table/column';
import { gapsOf, named } from './column-gaps';
import { groupRows } from './grouping';
import type { NamedColumn } from './types';

/** For each group: the missing cells, out of those that are applicable. */
export interface GroupCounts {
  missing: number[];
  applicable: number[];
}

export interface ByGroup {
  groups: { label: string; rows: number }[];
  /** Over all the other columns. */
  overall: GroupCounts;
  /** Those with missing values, the one that differs most between the groups first. */
  columns: (GroupCounts & { column: NamedColumn })[];
}

/** Missing values by site, arm, visit or date, over every row. */
export function missingByGroup(all: readonly Column[], by: Column): ByGroup {
  const { labels, groupOfRow } = groupRows(by);
  const sizes = labels.map(() => 0);
  for (let row = 0; row < groupOfRow.length; row++) sizes[groupOfRow[row]]++;
  const countByGroup = (bits: Bits): number[] => {
    const [counts, rows] = [labels.map(() => 0), rowsOf(bits)];
    for (let index = 0; index < rows.length; index++) counts[groupOfRow[rows[index]]]++;
    return counts;
  };
  const columns = all
    .filter((column) => column !== by)
    .map((column) => {
      const { missing, setAside = emptyBits(0) } = gapsOf(column);
      const applicable = countByGroup(setAside).map((count, group) => sizes[group] - count);
      return { column: named(column), missing: countByGroup(missing), applicable };
    });
  const totalOf = (part: keyof GroupCounts): number[] =>
    labels.map((_, group) => sum(columns.map((counts) => counts[part][group])));
  return {
    groups: labels.map((label, group) => ({ label, rows: sizes[group] })),
    overall: { missing: totalOf('missing'), applicable: totalOf('applicable') },
    columns: columns
      .filter(({ missing }) => sum(missing) > 0)
      .map((counts) => ({ counts, spread: spreadOf(counts) }))
      .sort((first, second) => second.spread - first.spread)
      .map(({ counts }) => counts),
  };
}

/** The sum of squares between groups of being missing, so that a tiny group cannot lead. */
function spreadOf({ missing, applicable }: GroupCounts): number {
  const share = sum(missing) / sum(applicable);
  return sum(applicable.map((count, group) => (count > 0 ? count * (missing[group] / count - share) ** 2 : 0)));
}
