import { formatCount, formatPercent } from '../../common/words';
import type { ByGroup, GroupCounts } from '../../profile/by-group';
import { FEWEST_VALUES } from '../../profile/contrast';
import type { NamedColumn } from '../../profile/types';
import { groupMap } from '../charts/by-group';
import type { Block } from '../document';
import { sentences } from '../phrases';
import { paragraph, quoted } from './words';

const MOST_COLUMNS = 24;

export function groupBlocks(byGroup: ByGroup, by: NamedColumn): Block[] {
  const { groups, overall, columns } = byGroup;
  if (columns.length === 0) return [paragraph(`No column other than ${quoted(by)} has missing values.`)];

  /** "from 3% (Leeds) to 20% (York)", among the groups that are large enough to say so. */
  const extremes = ({ missing, applicable }: GroupCounts, decimals: number): string | undefined => {
    const shares = groups
      .map(({ label }, group) => ({ label, share: missing[group] / applicable[group] }))
      .filter((_, group) => Math.min(groups[group].rows, applicable[group]) >= FEWEST_VALUES)
      .sort((first, second) => first.share - second.share);
    if (shares.length < 2 || shares[0].share === shares.at(-1)!.share) return undefined;
    const [least, most] = [shares[0], shares.at(-1)!].map(
      ({ label, share }) => `${formatPercent(share, decimals)} (${label})`,
    );
    return `from ${least} to ${most}`;
  };
  const [all, leading] = [extremes(overall, 1), extremes(columns[0], 0)];
  const summary = sentences(
    all && `By ${quoted(by)}, the share of values missing runs ${all}.`,
    leading && `${quoted(columns[0].column)} differs most, ${leading}.`,
    (all ?? leading) &&
      groups.some(({ rows }) => rows > 0 && rows < FEWEST_VALUES) &&
      `That leaves aside groups of under ${FEWEST_VALUES} rows.`,
  );
  const caption = sentences(
    'The percentage missing in each group, of the rows to which the column applies. The columns that differ most come first.',
    columns.length > MOST_COLUMNS && `Shown are ${MOST_COLUMNS} of the ${formatCount(columns.length)} with gaps.`,
  );
  const chart = groupMap(`Missing values by ${quoted(by)}`, caption, {
    ...byGroup,
    columns: columns.slice(0, MOST_COLUMNS),
  });
  return [...(summary ? [paragraph(summary)] : []), chart];
}
