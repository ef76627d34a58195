import { countOf, formatCount } from '../../common/words';
import { missingByGroup } from '../../profile/by-group';
import { columnLabel, isFactor } from '../../table/column';
import { patternPlot } from '../charts/upset';
import { variableTable } from '../data-blocks';
import { incompleteColumns } from '../gaps';
import { amountSummary, columnBlocks, headlineBlocks } from '../missingness/overview';
import { monotoneBlocks, togetherBlocks } from '../missingness/structure';
import { quoted } from '../missingness/words';
import { ABSENT } from '../numbers';
import { rowBlocks } from '../profile-blocks';
import { HIDDEN } from '../small-counts/threshold';
import type { Context } from './context';
import { addressing, cleared, fieldFacts, fixedText, type Draft } from './draft';

/** Of a longer list of variables, only those with gaps are shown, at the end of the section. */
const MOST_VARIABLES_FIRST = 50;

export function amountBlocks(context: Context): Draft[] {
  const { analyses, columns, dataset, profile, settings, threshold } = context;
  const isLong = columns.length > MOST_VARIABLES_FIRST && profile.missingCells > 0;
  const variables = addressing(
    'amount',
    cleared([isLong ? gapsOnly(context) : variableTable(dataset, profile, threshold)]),
  );
  const unused = dataset.columns.length - columns.length;
  const scope =
    analyses.length > 0 && unused > 0
      ? [
          fixedText(
            `The analyses use ${formatCount(columns.length)} of the ${formatCount(dataset.columns.length)} ` +
              'columns. The others are not described here.',
          ),
        ]
      : [];
  const opening = [...scope, ...headlineBlocks(profile)];
  if (profile.missingCells === 0) return [...opening, amountSummary(profile), ...variables, ...columnBlocks(profile)];

  // The bar chart repeats the table, and earns its place only where that is long.
  const isBarred = !threshold.active && (isLong || analyses.length === 0);
  const exploration = analyses.length > 0 ? [] : [...rowBlocks(profile), ...togetherBlocks(profile)];
  // The flow has the same reasons, with their codes.
  const hasReasons = !settings.sections.includes('flow');
  return [
    ...opening,
    fieldFacts(settings, 'reasons'),
    ...(isLong ? [] : variables),
    ...columnBlocks(profile).filter(({ kind }) => (kind === 'chart' ? isBarred : hasReasons)),
    ...groupBlocks(context),
    ...(incompleteColumns(profile).length > 1
      ? [...addressing('patterns', [patterns(context)]), ...monotoneBlocks(profile)]
      : addressing('patterns', monotoneBlocks(profile))),
    ...exploration,
    ...(isLong ? variables : []),
  ];
}

function gapsOnly({ dataset, profile, threshold }: Context): Draft {
  const columns = incompleteColumns(profile).map((position) => profile.columns[position]);
  const complete = profile.columns.length - columns.length;
  return {
    ...variableTable(dataset, { ...profile, columns }, threshold),
    ...(complete > 0 && {
      title: 'Variables with gaps',
      footnote: `Nothing is missing in ${countOf(complete, 'other column')}.`,
    }),
  };
}

/** Where counts are hidden, only the common patterns are drawn, and none if the bars would add up to a small one. */
function patterns({ profile, threshold }: Context): Draft {
  const common = profile.patterns.filter(({ rows }) => !threshold.isSmall(rows));
  const rest = (total: number, some: typeof common): number => some.reduce((left, { rows }) => left - rows, total);
  const isSafe =
    common.some(({ missing }) => missing.length > 0) &&
    !common.some(({ rows }) => threshold.hides(rows)) &&
    !threshold.isSmall(rest(profile.rows, common));
  if (!isSafe || incompleteColumns(profile).length === 0) return patternPlot(profile);
  return { ...patternPlot({ ...profile, patterns: common }), cleared: true };
}

function groupBlocks({ columns, dataset, settings: { groupBy }, threshold }: Context): Draft[] {
  if (!groupBy) return [];
  const by = dataset.columns.find(({ name }) => name === groupBy);
  if (!by) return [fixedText(`Gaps are not counted by “${groupBy}”: the data no longer have that column.`, 'quiet')];
  // The groups of any other column would be named by patients' own values.
  if (!isFactor(by)) {
    return [fixedText(`Gaps are not counted by ${quoted(by)}: it is not binary, categorical or ordinal.`, 'quiet')];
  }
  const { groups, columns: counted } = missingByGroup(columns, by);
  if (counted.length === 0) return addressing('groups', [fixedText(`No variable other than ${quoted(by)} has gaps.`)]);

  const sizesShown = !groups.some(({ rows }) => threshold.hides(rows));
  const order = columns.map(({ name }) => name);
  const rows = counted
    .toSorted((first, second) => order.indexOf(first.column.name) - order.indexOf(second.column.name))
    .map(({ column, missing, applicable }) => {
      // The groups add up to the variable's total, so one hidden count takes the others with it.
      const isExposing = !sizesShown || missing.some((count, group) => threshold.hidesPart(count, applicable[group]));
      const cells = missing.map((count, group) => {
        if (applicable[group] === 0) return ABSENT;
        if (isExposing && count > 0) return threshold.isSmall(count) ? threshold.count(count) : HIDDEN;
        return threshold.share(count, applicable[group], 1);
      });
      return [columnLabel(column), ...cells];
    });
  const sizes = groups.map(({ rows: size }) => threshold.mask(size) ?? (sizesShown ? formatCount(size) : HIDDEN));
  const table: Draft = {
    kind: 'table',
    title: `Missing values by ${quoted(by)}`,
    caption: 'The number missing, and its share of the group’s rows to which the variable applies.',
    columns: [
      { heading: 'Variable', align: 'left' },
      ...groups.map(({ label }) => ({ heading: /\d/.test(label) ? `“${label}”` : label, align: 'right' as const })),
    ],
    rows: [['Rows in the group', ...sizes], ...rows],
    cleared: true,
  };
  return addressing('groups', [table]);
}
