import { countOf, formatCount, formatSignificant, listOf } from '../common/words';
import { isFactor, levelCounts, levelLabel, type Column, type ColumnType, type GapKind } from './column';
import type { Dataset, ReadSettings, Source } from './dataset';
import { formatDate } from './dates';
import type { Query } from './query';
import type { PreparationRecord } from './steps';
import { countMarks, rangeOf } from './typing/tally';

export interface ColumnSummary {
  name: string;
  label?: string;
  type: ColumnType;
  /** The gaps, those that are not applicable among them. Unread cells are no gaps. */
  missingCount: number;
  notApplicableCount: number;
  /** Stray cells that wait for the analyst's answer. */
  unreadCount: number;
  /** How the gaps were written, commonest first. */
  gapKinds: (GapKind & { count: number })[];
  /** As detected or chosen. Absent where the cells are written as 1234.5 or 2024-03-31. */
  decimalMark?: 'point' | 'comma';
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  eventLevel?: string;
  /** Empty unless the column is a factor. */
  levels: string[];
  levelLabels?: string[];
  /** The rows at each level. */
  levelCounts: number[];
  /** Such as "0.3 to 28" or "Female (374), Male (44)". */
  description: string;
}

/** What the window knows of a data set: plain data, without the cells. */
export interface DatasetSummary {
  source: Source;
  settings: ReadSettings;
  rowCount: number;
  columns: ColumnSummary[];
  warnings: string[];
  queries: Query[];
  preparation: PreparationRecord[];
}

/** Columns never change, so a change of settings describes only the columns that it rebuilt. */
const summaries = new WeakMap<Column, ColumnSummary>();

export function summariseDataset(dataset: Dataset): DatasetSummary {
  const { source, settings, rowCount, warnings, queries = [], preparation = [] } = dataset;
  const columns = dataset.columns.map((column) => {
    if (!summaries.has(column)) summaries.set(column, summariseColumn(column));
    return summaries.get(column)!;
  });
  return {
    source,
    settings,
    rowCount,
    columns,
    warnings: [...warnings],
    queries: [...queries],
    preparation: [...preparation],
  };
}

function summariseColumn(column: Column): ColumnSummary {
  const { name, label, type, notation, eventLevel } = column;
  const factor = isFactor(column);
  const counts = factor ? [...levelCounts(column)] : [];
  const kinds = countGapKinds(column);
  const total = (flag: 'unread' | 'notApplicable'): number =>
    kinds.reduce((sum, kind) => sum + (kind[flag] ? kind.count : 0), 0);
  const unreadCount = total('unread');
  const unread = unreadCount > 0 ? `; ${countOf(unreadCount, 'cell')} not yet read` : '';
  return {
    name,
    label,
    type,
    missingCount: column.missingCount - unreadCount,
    notApplicableCount: total('notApplicable'),
    unreadCount,
    gapKinds: kinds.filter((kind) => !kind.unread),
    ...notation,
    eventLevel,
    levels: factor ? [...column.levels] : [],
    levelLabels: factor ? column.levelLabels?.slice() : undefined,
    levelCounts: counts,
    description: describeValues(column, counts) + unread,
  };
}

function countGapKinds({ values, gaps, missingCount }: Column): ColumnSummary['gapKinds'] {
  if (missingCount === 0) return [];
  if (!gaps || gaps.kinds.length === 1) return [{ code: '', ...gaps?.kinds[0], count: missingCount }];
  const counts = countMarks(values, gaps.kindOfRow, gaps.kinds.length);
  return gaps.kinds
    .map((kind, position) => ({ ...kind, count: counts[position] }))
    .filter(({ count }) => count > 0)
    .sort((first, second) => second.count - first.count);
}

function describeValues(column: Column, counts: number[]): string {
  if (column.missingCount === column.values.length) return 'No values';
  if (isFactor(column)) {
    const levels = counts.map((count, level) => `${levelLabel(column, level)} (${formatCount(count)})`);
    return levels.length <= 4 ? levels.join(', ') : listOf(levels, 'and', 4);
  }
  if (column.levels.length > 0) return countOf(column.levels.length, 'distinct value');

  const { lowest, highest } = rangeOf(column.values);
  const format = column.type === 'date' ? formatDate : formatBriefly;
  return lowest === highest ? `Always ${format(lowest)}` : `${format(lowest)} to ${format(highest)}`;
}

function formatBriefly(value: number): string {
  return String(value).length <= 6 ? String(value) : formatSignificant(value, 4);
}
