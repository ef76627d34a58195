import { formatCount, formatPercent } from '../../common/words';
import type { ByGroup, GroupCounts } from '../../profile/by-group';
import { FEWEST_VALUES } from '../../profile/contrast';
import type { NamedColumn, Together } from '../../profile/types';
import { groupMap } from '../charts/by-group';
import type { Block } from '../document';
import { sentences } from '../phrases';
import { paragraph, quoted } from './words';

const MOST_COLUMNS = 24;

export function groupBlocks(byGroup: ByGroup, by: NamedColumn, together?: Together): Block[] {
  const { groups, overall, columns } = byGroup;
  if (columns.length === 0) return [paragraph(`No column other than ${quoted(by)} has missing values.`)];

  /** "from 3% for “Leeds” to 20% for “York”", among the groups that are large enough to say so. */
  const extremes = ({ missing, applicable }: GroupCounts, decimals: number): string | undefined => {
    const shares = groups
      .map(({ label }, group) => ({ label, share: missing[group] / applicable[group] }))
      .filter((_, group) => Math.min(groups[group].rows, applicable[group]) >= FEWEST_VALUES)
      .sort((first, second) => first.share - second.share);
    if (shares.length < 2 || shares[0].share === shares.at(-1)!.share) return undefined;
    const [least, most] = [shares[0], shares.at(-1)!].map(
      ({ label, share }) => `${formatPercent(share, decimals)} for “${label}”`,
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
  const distinct = columns.length > MOST_COLUMNS && together ? oneOfEachSet(columns, together) : columns;
  const shown = distinct.slice(0, MOST_COLUMNS);
  const caption = sentences(
    'The percentage missing in each group, of the rows to which the column applies. The columns that differ most come first.',
    shown.length < columns.length && `Shown are ${shown.length} of the ${formatCount(columns.length)} with gaps.`,
    distinct.length < columns.length && 'Of columns that go missing together, one stands for all.',
  );
  const chart = groupMap(`Missing values by ${quoted(by)}`, caption, {
    ...byGroup,
    columns: shown,
  });
  return [...(summary ? [paragraph(summary)] : []), chart];
}

/** So that the items of one form do not fill the chart. */
function oneOfEachSet(columns: ByGroup['columns'], together: Together): ByGroup['columns'] {
  const setOf = new Map(
    together.groups.flatMap((set) => set.positions.map((position) => [together.columns[position].name, set])),
  );
  const seen = new Set<unknown>();
  return columns.filter(({ column }) => {
    const set = setOf.get(column.name) ?? column;
    return !seen.has(set) && seen.add(set);
  });
}
