import { countOf, formatCount, formatSignificant, listOf } from '../common/words';
import { countLevels } from './arquero';
import { isFactor, levelLabel, type Column, type ColumnType } from './column';
import type { Dataset, ReadSettings, Source } from './dataset';
import { formatDate } from './dates';

export interface ColumnSummary {
  name: string;
  label?: string;
  type: ColumnType;
  missingCount: number;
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
}

export function summariseDataset({ source, settings, rowCount, columns, warnings }: Dataset): DatasetSummary {
  return { source, settings, rowCount, columns: columns.map(summariseColumn), warnings: [...warnings] };
}

function summariseColumn(column: Column): ColumnSummary {
  const { name, label, type, missingCount } = column;
  const factor = isFactor(column);
  const levelCounts = factor ? countLevels(column) : [];
  return {
    name,
    label,
    type,
    missingCount,
    levels: factor ? [...column.levels] : [],
    levelLabels: factor ? column.levelLabels?.slice() : undefined,
    levelCounts,
    description: describeValues(column, levelCounts),
  };
}

function describeValues(column: Column, levelCounts: number[]): string {
  if (column.missingCount === column.values.length) return 'No values';
  if (isFactor(column)) {
    const levels = levelCounts.map((count, level) => `${levelLabel(column, level)} (${formatCount(count)})`);
    return levels.length <= 4 ? levels.join(', ') : listOf(levels, 'and', 4);
  }
  if (column.levels.length > 0) return countOf(column.levels.length, 'distinct value');

  let [lowest, highest] = [Infinity, -Infinity];
  for (let row = 0; row < column.values.length; row++) {
    if (column.values[row] < lowest) lowest = column.values[row];
    if (column.values[row] > highest) highest = column.values[row];
  }
  const format = column.type === 'date' ? formatDate : formatBriefly;
  return lowest === highest ? `Always ${format(lowest)}` : `${format(lowest)} to ${format(highest)}`;
}

function formatBriefly(value: number): string {
  return String(value).length <= 6 ? String(value) : formatSignificant(value, 4);
}
