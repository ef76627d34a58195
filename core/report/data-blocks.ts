import { countOf, formatCount } from '../common/words';
import type { Profile } from '../profile/types';
import { NUMERIC_TYPES, levelLabel, type Column } from '../table/column';
import type { Dataset } from '../table/dataset';
import { summariseDataset, type ColumnSummary } from '../table/summary';
import type { Block, TableBlock } from './document';
import { formatNumber } from './numbers';
import { capitalise, sentences } from './phrases';
import { codeFacts, gapTable, preparationTable, strayFacts } from './reading-blocks';
import type { Threshold } from './small-counts/threshold';

/** A summary of fewer values than this comes too close to the values themselves. */
const FEWEST_SUMMARISED = 10;
const MOST_LEVELS = 4;

/** The file, how it was read, and how it was prepared. */
export function sourceBlocks(dataset: Dataset): Block[] {
  return [sourceFacts(dataset), ...readingNotice(dataset), ...preparationTable(dataset), ...gapTable(dataset)];
}

function sourceFacts(dataset: Dataset): Block {
  const { source, settings, preparation, columnsAsRead: columns = dataset.columns } = dataset;
  const rowCount = preparation?.[0]?.rowsBefore ?? dataset.rowCount;
  const sheet = source.sheet === undefined ? '' : `, sheet “${source.sheet}”`;
  const items = [
    { label: 'File', value: `${source.fileName} (${source.format}${sheet})` },
    { label: 'Data dictionary', value: settings.dictionary?.fileName ?? '' },
    { label: 'Read', value: `${countOf(rowCount, 'row')} and ${countOf(columns.length, 'column')}` },
    ...codeFacts(dataset),
    ...strayFacts(dataset),
    { label: 'Source', value: source.credit ?? '' },
  ];
  return { kind: 'facts', items: items.filter(({ value }) => value !== '') };
}

/** The reader's warnings quote cells and their row numbers, so a report only counts them. */
function readingNotice({ warnings }: Dataset): Block[] {
  if (warnings.length === 0) return [];
  const text =
    `Reading the file raised ${countOf(warnings.length, 'warning')}. A warning can quote a patient’s value, ` +
    'so the text is not repeated here: see the Data step in Lacuna.';
  return [{ kind: 'paragraph', style: 'quiet', text }];
}

/** The profiled columns. No range is given: the least and the greatest value are each one patient's. */
export function variableTable(dataset: Dataset, profile: Profile, threshold: Threshold): TableBlock {
  const profiled = new Set(profile.columns.map(({ name }) => name));
  const columns = dataset.columns.filter(({ name }) => profiled.has(name));
  const summaries = summariseDataset({ ...dataset, columns }).columns;
  const labelled = columns.some(({ label }) => label);
  const inapplicable = summaries.some(({ notApplicableCount }) => notApplicableCount > 0);
  const observed = columns.map((column, index) => describeObserved(column, summaries[index], threshold));
  const described = observed.some(Boolean);
  return {
    kind: 'table',
    title: 'Variables',
    caption: sentences(
      described && 'Observed values are given as mean (standard deviation), or as level (count).',
      inapplicable && 'The share missing is of the rows to which the column applies.',
    ),
    columns: [
      { heading: 'Column', align: 'left' },
      ...(labelled ? [{ heading: 'Description', align: 'left' as const }] : []),
      { heading: 'Type', align: 'left' },
      ...(described ? [{ heading: 'Observed values', align: 'left' as const }] : []),
      { heading: 'Missing', align: 'right' },
      ...(inapplicable ? [{ heading: 'Not applicable', align: 'right' as const }] : []),
    ],
    rows: columns.map((column, index) => [
      column.name,
      ...(labelled ? [column.label ?? ''] : []),
      capitalise(column.type),
      ...(described ? [observed[index]] : []),
      describeMissing(summaries[index], dataset.rowCount, threshold),
      ...(inapplicable ? [threshold.count(summaries[index].notApplicableCount)] : []),
    ]),
  };
}

function describeMissing(
  { missingCount, notApplicableCount }: ColumnSummary,
  rowCount: number,
  threshold: Threshold,
): string {
  const unknown = missingCount - notApplicableCount;
  return threshold.share(unknown, rowCount - notApplicableCount, 1);
}

function describeObserved(column: Column, summary: ColumnSummary, threshold: Threshold): string {
  const { levelCounts, missingCount, notApplicableCount } = summary;
  if (column.values.length - column.missingCount < Math.max(FEWEST_SUMMARISED, threshold.least)) return '';
  // The levels and the gaps add up to the rows, so one hidden count takes the levels' with it.
  const parts = [...levelCounts, missingCount - notApplicableCount, notApplicableCount];
  const isExposing = levelCounts.length > 0 && parts.some((count) => threshold.hides(count));
  if (levelCounts.length > MOST_LEVELS || isExposing) return countOf(levelCounts.length, 'level');
  if (!NUMERIC_TYPES.includes(column.type)) {
    return levelCounts.map((count, level) => `${levelLabel(column, level)}\u00a0(${formatCount(count)})`).join(', ');
  }
  const observed = column.values.filter((value) => !Number.isNaN(value));
  const mean = observed.reduce((sum, value) => sum + value, 0) / observed.length;
  if (observed.every((value) => value === observed[0])) return 'Constant';
  const variance = observed.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (observed.length - 1);
  return `${formatNumber(mean)} (${formatNumber(Math.sqrt(variance))})`;
}
