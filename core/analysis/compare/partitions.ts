import { listOf } from '../../common/words';
import { adjustedRandIndex, crossTable } from '../../models/agreement';
import { completeRows, levelCounts, takeRows, type Column } from '../../table/column';
import { allOf, onlyOne, type Contrast, type Fit } from './fit';

/** Steinley (2004) calls recovery above this good. */
const CLOSE_AGREEMENT = 0.8;

/** How far the fits put the same patients together. */
export function contrastPartitions(all: Fit[]): Contrast {
  const found = all.map((fit) => ({ fit, clusters: fit.result.rowOutputs.find(({ name }) => name === '.cluster') }));
  const apart = new Map(found.filter(({ clusters }) => !clusters).map(({ fit }) => [fit, 'It assigns no subgroups.']));
  const partitions = found.flatMap(({ fit, clusters }) => (clusters ? [{ fit, clusters }] : []));
  if (partitions.length === 0) return { headline: 'No method assigned subgroups.', exhibits: [], apart };

  const [first] = partitions;
  const rows = partitions.map(({ fit, clusters }) => ({
    label: fit.label,
    sizes: [...levelCounts(clusters)].filter((count) => count > 0),
    agreement: agreementOf(first.clusters, clusters),
  }));
  const least = Math.min(...rows.map(({ agreement }) => agreement));
  const departing = rows.filter(({ agreement }) => agreement < CLOSE_AGREEMENT).map(({ label }) => `“${label}”`);
  const headline =
    departing.length > 0
      ? `The subgroups of “${first.fit.label}” change with ${listOf(departing)}: agreement falls to ` +
        `${least.toFixed(2)}, where 1 is the same grouping.`
      : `${allOf(rows.length)} find much the same subgroups: agreement is at least ${least.toFixed(2)}, where 1 is the same grouping.`;
  return {
    headline: rows.length === 1 ? onlyOne(first.fit) : headline,
    apart,
    statistics: { leastAgreement: least },
    exhibits: [
      {
        kind: 'table',
        title: 'Subgroups by method',
        caption:
          'Agreement is the adjusted Rand index with the first fit: 1 for the same grouping, about 0 for an unrelated one.',
        leading: true,
        columns: [
          { heading: 'Fit', format: 'text' },
          { heading: 'Subgroups', format: 'count' },
          { heading: 'Agreement', format: 'number' },
        ],
        rows: rows.map(({ label, sizes, agreement }) => [label, sizes.length, agreement]),
      },
    ],
  };
}

function agreementOf(first: Column, second: Column): number {
  const rows = completeRows([first, second]);
  const size = Math.max(first.levels.length, second.levels.length);
  return adjustedRandIndex(crossTable(takeRows(first, rows).values, takeRows(second, rows).values, size));
}
