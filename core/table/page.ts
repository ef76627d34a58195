import { arqueroKey, toArquero } from './arquero';
import { levelLabel, type Column } from './column';
import type { Dataset } from './dataset';
import { formatDate } from './dates';

/** The text to show for a block of cells, row by row; null is missing. The block is cut to the table's edges. */
export function pageOfRows(
  dataset: Dataset,
  start: number,
  count: number,
  firstColumn = 0,
  columnCount = dataset.columns.length,
): (string | null)[][] {
  const columns = dataset.columns.slice(firstColumn, firstColumn + columnCount);
  const [offset, end] = [Math.max(0, start), Math.min(dataset.rowCount, start + count)];
  if (end <= offset || columns.length === 0) return [];
  const rows = toArquero({ columns }).objects({ offset, limit: end - offset }) as Record<string, number>[];
  return rows.map((row) => columns.map((column, position) => displayText(column, row[arqueroKey(position)])));
}

/** One of a column's `values` as the analyst reads it. */
export function displayText(column: Column, value: number): string | null {
  if (Number.isNaN(value)) return null;
  if (column.type === 'date') return formatDate(value);
  if (column.levels.length > 0) return levelLabel(column, value);
  // Seven digits fit a grid cell; those before the point are never rounded away.
  return String(Number(Math.abs(value) >= 1e5 ? value.toFixed(2) : value.toPrecision(7)));
}
