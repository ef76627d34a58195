import { arqueroKey, toArquero } from './arquero';
import { levelLabel, type Column, type GapKind } from './column';
import type { Dataset } from './dataset';
import { formatDate } from './dates';

/** A value as text, or else how the gap was written and why. An `unread` one is a stray cell, to be shown as typed. */
export type PageCell = string | GapKind;

const BLANK: GapKind = { code: '' };

/** A block of cells, row by row. The block is cut to the table's edges. */
export function pageOfCells(
  dataset: Dataset,
  start: number,
  count: number,
  firstColumn = 0,
  columnCount = dataset.columns.length,
): PageCell[][] {
  const columns = dataset.columns.slice(firstColumn, firstColumn + columnCount);
  const [offset, end] = [Math.max(0, start), Math.min(dataset.rowCount, start + count)];
  if (end <= offset || columns.length === 0) return [];
  const rows = toArquero({ columns }).objects({ offset, limit: end - offset }) as Record<string, number>[];
  return rows.map((row, index) =>
    columns.map(
      (column, position) =>
        displayText(column, row[arqueroKey(position)]) ??
        column.gaps?.kinds[column.gaps.kindOfRow[offset + index]] ??
        BLANK,
    ),
  );
}

/** One of a column's `values` as the analyst reads it. */
function displayText(column: Column, value: number): string | null {
  if (Number.isNaN(value)) return null;
  if (column.type === 'date') return formatDate(value);
  if (column.levels.length > 0) return levelLabel(column, value);
  // Seven digits fit a grid cell; those before the point are never rounded away.
  return String(Number(Math.abs(value) >= 1e5 ? value.toFixed(2) : value.toPrecision(7)));
}
