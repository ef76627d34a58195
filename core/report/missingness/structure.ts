import { countOf, formatCount } from '../../common/words';
import { TOGETHER } from '../../profile/together';
import type { Profile } from '../../profile/types';
import { columnLabel } from '../../table/column';
import { togetherMap } from '../charts/together';
import type { Block } from '../document';
import { countAndShare, incompleteColumns, missingOf, rowsAndShare } from '../gaps';
import { ABSENT } from '../numbers';
import { sentences } from '../phrases';
import { paragraph, quoted, quotedColumns, sampleNote, twoDecimals } from './words';

const MOST_GROUPS = 6;
/** A few rows that lack everything make a set, but none worth a place in the summary. */
const FEWEST_ROWS = 5;
/** Van Buuren (2018, section 9.1) sets columns below this aside before imputing. */
const LOW_OUTFLUX = 0.5;

export function monotoneBlocks(profile: Profile): Block[] {
  const { monotone, nonMonotoneRows, rows } = profile;
  if (nonMonotoneRows === undefined) return [];
  if (incompleteColumns(profile).length === 1)
    return [paragraph('Only one column has gaps, so the pattern is monotone.')];
  const rule = 'with the columns in order from fullest to emptiest, a row that lacks one lacks all the later ones';
  return [
    paragraph(
      monotone
        ? `The pattern is monotone, as after drop-out: ${rule}.`
        : `The pattern is not monotone. In a monotone one, as after drop-out, ${rule}. Here ` +
            `${rowsAndShare(nonMonotoneRows, rows)} ${nonMonotoneRows === 1 ? 'breaks' : 'break'} that rule.`,
    ),
  ];
}

/** For a summary: the largest set of columns that go missing together. */
export function togetherSentence({ together }: Profile): string | undefined {
  const groups = together?.groups.filter(({ rows }) => rows >= FEWEST_ROWS) ?? [];
  if (!together || groups.length === 0) return undefined;
  const [{ positions }, ...rest] = groups;
  const names = quotedColumns(
    positions.map((position) => together.columns[position]),
    3,
  );
  const others =
    rest.length > 0 ? `, as ${rest.length === 1 ? 'does' : 'do'} ${countOf(rest.length, 'other set')} of columns` : '';
  return `${names} tend to go missing together${others}.`;
}

export function togetherBlocks(profile: Profile): Block[] {
  const { together, rows } = profile;
  if (!together) return [];
  const { columns, groups, map, rowsUsed } = together;
  const drawn = map.lines.flat().length;
  const incomplete = incompleteColumns(profile).length;
  const caption = sentences(
    'Each square is the correlation between two columns’ being missing: 0 if unrelated, 1 if always together.',
    groups.length > 0
      ? `An outline marks a set whose gaps correlate by ${TOGETHER} or more.`
      : `No two correlate by ${TOGETHER} or more.`,
    map.lines.some((line) => line.length > 1) && 'Each such set takes one line.',
    drawn < incomplete && `The map covers ${formatCount(drawn)} of the ${formatCount(incomplete)} columns with gaps.`,
    sampleNote(rowsUsed, rows),
  );
  const table: Block = {
    kind: 'table',
    title: 'Sets of columns that go missing together',
    caption:
      'Such a set often comes from one form, visit or blood sample. The figures are means over its columns, and shares are of all rows.',
    columns: [
      { heading: 'Set', align: 'left' },
      { heading: 'Columns', align: 'right' },
      { heading: 'Missing', align: 'right' },
      { heading: 'Correlation', align: 'right' },
    ],
    rows: groups.slice(0, MOST_GROUPS).map(({ positions, rows: lacking, correlation }) => [
      quotedColumns(
        positions.map((position) => columns[position]),
        10,
      ),
      formatCount(positions.length),
      countAndShare(lacking, rows),
      twoDecimals(correlation),
    ]),
    ...(groups.length > MOST_GROUPS && {
      footnote: `The ${MOST_GROUPS} with most missing values, of ${formatCount(groups.length)} sets.`,
    }),
  };
  return [...(map.lines.length > 1 ? [togetherMap(together, caption)] : []), ...(groups.length > 0 ? [table] : [])];
}

export function fluxBlocks(profile: Profile, most: number): Block[] {
  const columns = incompleteColumns(profile)
    .map((position) => profile.columns[position])
    .filter(({ outflux }) => outflux !== undefined)
    .sort((first, second) => first.outflux! - second.outflux!);
  if (columns.length === 0) return [];
  const low = columns.filter(({ outflux }) => outflux! < LOW_OUTFLUX);
  const write = (flux?: number): string => (flux === undefined ? ABSENT : twoDecimals(flux));
  return [
    {
      kind: 'table',
      title: 'Influx and outflux',
      caption: sentences(
        'Influx is the share of all recorded values that lie in rows where the column is missing, and so could help to impute it.',
        'Outflux is the share of all gaps that lie in rows where it is recorded, and so it could help to impute.',
        columns.length > 1 &&
          low.length > 0 &&
          `With an outflux under ${LOW_OUTFLUX}, ` +
            `${low.length === 1 ? quoted(low[0]) : countOf(low.length, 'column')} would be of little help to the ` +
            'others.',
      ),
      columns: [
        { heading: 'Column', align: 'left' },
        { heading: 'Missing', align: 'right' },
        { heading: 'Influx', align: 'right' },
        { heading: 'Outflux', align: 'right' },
      ],
      rows: columns
        .slice(0, most)
        .map((column) => [
          columnLabel(column),
          countAndShare(missingOf(column), profile.rows),
          write(column.influx),
          write(column.outflux),
        ]),
      footnote: sentences(
        columns.length > most && `The ${most} with least outflux, of ${formatCount(columns.length)} columns with gaps.`,
        'A complete column has an influx of 0 and an outflux of 1.',
      ),
    },
  ];
}
