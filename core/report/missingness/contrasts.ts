import { formatCount, formatPercent, formatSignificant } from '../../common/words';
import type { Contrast, Side } from '../../profile/types';
import { columnLabel } from '../../table/column';
import type { TableBlock } from '../document';

import { sentences } from '../phrases';
import { quoted, twoDecimals } from './words';

/** Beyond this, the two sets of rows do not overlap and the digits mean nothing. */
export const LARGEST_WRITTEN = 10;

export function formatDifference(difference: number): string {
  if (Math.abs(difference) <= LARGEST_WRITTEN) return twoDecimals(difference);
  return difference > 0 ? `>${LARGEST_WRITTEN}` : `<−${LARGEST_WRITTEN}`;
}

/** "higher “Age”", "“Site” = Leeds more often": what is seen in the rows that lack something. */
export function contrastPhrase({ column, level, difference }: Contrast): string {
  if (level !== undefined) return `${quoted(column)} = ${level} ${difference > 0 ? 'more' : 'less'} often`;
  const [up, down] = column.type === 'date' ? ['later', 'earlier'] : ['higher', 'lower'];
  return `${difference > 0 ? up : down} ${quoted(column)}`;
}

interface Layout {
  title: string;
  caption: string;
  others: string;
  lacking: string;
  most: number;
}

export function contrastTable(
  contrasts: readonly Contrast[],
  { title, caption, others, lacking, most }: Layout,
): TableBlock {
  const shown = contrasts.slice(0, most);
  const cells = ({ count, mean, standardDeviation }: Side, isLevel: boolean): string[] => [
    formatCount(count),
    isLevel
      ? formatPercent(mean)
      : `${formatSignificant(mean).replace('-', '−')} (${formatSignificant(standardDeviation)})`,
  ];
  return {
    kind: 'table',
    title,
    caption,
    columns: [
      { heading: 'Column', align: 'left' },
      ...[others, lacking].flatMap((group) =>
        ['Values', 'Mean (SD) or %'].map((heading) => ({ heading, group, align: 'right' as const })),
      ),
      { heading: 'Standardised difference', align: 'right' },
    ],
    rows: shown.map(({ column, level, difference, ...sides }) => [
      level === undefined ? columnLabel(column) : `${columnLabel(column)}: ${level}`,
      ...cells(sides.others, level !== undefined),
      ...cells(sides.lacking, level !== undefined),
      formatDifference(difference),
    ]),
    footnote: sentences(
      shown.length < contrasts.length && `The ${most} largest differences of ${formatCount(contrasts.length)}.`,
      'A standardised difference is in standard deviations: 0.2 is small, 0.5 moderate and 0.8 large.',
      shown.some(({ column, level }) => level !== undefined && column.type !== 'binary') &&
        'Of several levels, the one that differs most clearly is shown.',
    ),
  };
}
