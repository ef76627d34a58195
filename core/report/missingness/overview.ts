import { countOf, formatCount, formatPercent } from '../../common/words';
import type { Profile } from '../../profile/types';
import { columnLabel } from '../../table/column';
import { missingPerColumn } from '../charts/amounts';
import { notices, type Block, type TableBlock } from '../document';
import {
  countAndShare,
  emptiestColumns,
  gapsAndShare,
  incompleteColumns,
  notApplicableCells,
  shareMissing,
} from '../gaps';
import { ABSENT } from '../numbers';
import { sentences } from '../phrases';
import { quoted } from './words';

const MOST_REASONS = 30;

/** How much is missing, in plain words. */
export function amountSummary(profile: Profile): Block {
  const { rows, completeRows } = profile;
  const incomplete = emptiestColumns(profile);
  const inapplicable = notApplicableCells(profile);
  const apart =
    inapplicable > 0 &&
    `${countOf(inapplicable, 'cell')} ${inapplicable === 1 ? 'is' : 'are'} not applicable, which does not count as missing.`;
  const text =
    incomplete.length === 0
      ? sentences(
          'No value is missing, so there are no patterns to show or test.',
          apart,
          'If the file marks gaps with a code such as 999, declare it as a missing code.',
        )
      : sentences(
          completeRows === 0
            ? 'Every row lacks at least one value.'
            : `${countAndShare(rows - completeRows, rows)} of the ${countOf(rows, 'row')} ` +
                `${rows - completeRows === 1 ? 'lacks' : 'lack'} at least one value.`,
          incomplete.length === 1
            ? `Only ${quoted(incomplete[0])} has gaps.`
            : `The gaps lie in ${formatCount(incomplete.length)} columns, most of all ${quoted(incomplete[0])}, ` +
                `which is missing in ${gapsAndShare(incomplete[0], profile)}.`,
          apart,
        );
  return { kind: 'paragraph', style: 'lead', text };
}

export function headlineBlocks(profile: Profile): Block[] {
  const { rows, columns, completeRows, patternCount } = profile;
  const incomplete = incompleteColumns(profile).length;
  const items = [
    { value: formatCount(rows), label: rows === 1 ? 'row' : 'rows' },
    { value: formatPercent(completeRows / rows), label: 'of rows complete' },
    { value: formatPercent(shareMissing(profile), 1), label: 'of values missing' },
    { value: `${formatCount(incomplete)} of ${formatCount(columns.length)}`, label: 'columns with gaps' },
    { value: formatCount(patternCount), label: patternCount === 1 ? 'pattern' : 'patterns' },
  ];
  return [{ kind: 'figures', items }, ...notices('warning', 'Worth a look', profile.warnings)];
}

export function columnBlocks(profile: Profile): Block[] {
  return [...(profile.missingCells > 0 ? [missingPerColumn(profile)] : []), ...reasonTable(profile)];
}

function reasonTable({ columns, rows }: Profile): TableBlock[] {
  const explained = columns.filter(({ reasons }) => reasons).sort((first, second) => second.missing - first.missing);
  const lines = explained.flatMap((column) =>
    (column.reasons ?? []).map(({ reason, notApplicable, rows: count }, index) => [
      index === 0 ? columnLabel(column) : '',
      reason ?? (notApplicable ? 'Not applicable' : 'No reason given'),
      notApplicable ? ABSENT : countAndShare(count, rows),
      notApplicable ? countAndShare(count, rows) : ABSENT,
    ]),
  );
  if (lines.length === 0) return [];
  return [
    {
      kind: 'table',
      title: 'Reasons for the gaps',
      caption:
        'A value that is not applicable does not exist. It is never imputed, and says nothing on why others are missing.',
      columns: [
        { heading: 'Column', align: 'left' },
        { heading: 'Reason', align: 'left' },
        { heading: 'Missing', align: 'right' },
        { heading: 'Not applicable', align: 'right' },
      ],
      rows: lines.slice(0, MOST_REASONS),
      ...(lines.length > MOST_REASONS && {
        footnote: `The first ${MOST_REASONS} of ${formatCount(lines.length)} lines are shown, starting from the column with most gaps.`,
      }),
    },
  ];
}
