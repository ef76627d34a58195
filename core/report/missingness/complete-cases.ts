import { countOf, formatCount } from '../../common/words';
import type { CompleteCaseCost, RecordComparison } from '../../profile/complete-cases';
import { FEWEST_VALUES } from '../../profile/contrast';
import { columnLabel } from '../../table/column';
import type { Block } from '../document';
import { countAndShare, rowsAndShare } from '../gaps';
import { sentences } from '../phrases';
import { contrastPhrase, contrastTable, formatDifference } from './contrasts';
import { paragraph, quoted } from './words';

export function recordBlocks({ complete, incomplete, contrasts }: RecordComparison, most: number): Block[] {
  if (incomplete === 0) return [];
  if (contrasts.length === 0) {
    return [
      paragraph(
        `With ${countOf(complete, 'complete row')} and ${formatCount(incomplete)} incomplete, the two cannot be compared:`,
        `it takes a column with ${FEWEST_VALUES} recorded values in each.`,
      ),
    ];
  }
  const [largest] = contrasts;
  const caption = sentences(
    `${countOf(complete, 'row')} are complete and ${formatCount(incomplete)} are not.`,
    Math.abs(largest.difference) < 0.1
      ? 'They are alike in what was recorded: no standardised difference reaches 0.1.'
      : `The largest difference is that incomplete rows have ${contrastPhrase(largest)} (${formatDifference(largest.difference)}).`,
  );
  return [
    contrastTable(contrasts, {
      title: 'Complete against incomplete rows',
      caption,
      others: 'Complete',
      lacking: 'Incomplete',
      most,
    }),
  ];
}

function costSentences({ complete, incomplete, setAside, columns }: CompleteCaseCost): string {
  const rows = complete + incomplete;
  if (rows === 0) return 'There is no row to which all these columns apply.';
  const apart =
    setAside > 0 &&
    `That is after leaving out ${countOf(setAside, 'row')} in which one of them is not applicable or not yet read.`;
  if (incomplete === 0)
    return sentences(`A complete-case fit of these columns loses none of the ${countOf(rows, 'row')}.`, apart);

  const [emptiest] = columns;
  const dearest = columns.reduce((best, cost) => (cost.alone > best.alone ? cost : best));
  return sentences(
    `A complete-case fit of these columns loses ${countAndShare(incomplete, rows)} of the ` +
      `${countOf(rows, 'row')} and keeps ${complete > 0 ? formatCount(complete) : 'none'}.`,
    apart,
    columns.length === 1
      ? `Only ${quoted(emptiest.column)} has gaps.`
      : dearest.alone === 0
        ? `No one column is to blame, as each of those rows lacks two or more; ${quoted(emptiest.column)} is missing in most.`
        : `Leaving out ${quoted(dearest.column)} would bring back most: ${rowsAndShare(dearest.alone, rows)}.`,
  );
}

export function costBlocks(cost: CompleteCaseCost, most: number): Block[] {
  const { complete, incomplete } = cost;
  const columns = cost.columns.toSorted((first, second) => second.alone - first.alone);
  const table: Block = {
    kind: 'table',
    title: 'What each column costs',
    columns: [
      { heading: 'Column', align: 'left' },
      { heading: 'Missing', align: 'right' },
      { heading: 'The row’s only gap', align: 'right' },
      { heading: 'Complete rows without it', align: 'right' },
    ],
    rows: columns
      .slice(0, most)
      .map(({ column, missing, alone }) => [
        columnLabel(column),
        countAndShare(missing, complete + incomplete),
        formatCount(alone),
        countAndShare(complete + alone, complete + incomplete),
      ]),
    ...(columns.length > most && {
      footnote: `The ${most} costliest of ${formatCount(columns.length)} columns with gaps.`,
    }),
  };
  return [paragraph(costSentences(cost)), ...(columns.length > 1 ? [table] : []), ...recordBlocks(cost, most)];
}
