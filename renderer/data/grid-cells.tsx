import type { VirtualItem } from '@tanstack/react-virtual';
import type { ReactNode } from 'react';
import { formatPercent } from '../../core/common/words';
import { columnLabel, levelLabel, NUMERIC_TYPES } from '../../core/table/column';
import type { ColumnSummary } from '../../core/table/summary';
import { MissingBar } from '../controls/missing-share';

const CHARACTER_WIDTH = 7;

export function columnWidth(column: ColumnSummary): number {
  const levels = column.levels.slice(0, 20).map((_, level) => levelLabel(column, level).length);
  const characters = Math.max(columnLabel(column).length, ...levels, column.type === 'text' ? 24 : 0);
  return Math.max(112, Math.min(200, 24 + CHARACTER_WIDTH * characters));
}

interface Placed {
  column: ColumnSummary;
  place: VirtualItem;
  selected: boolean;
  onSelect(): void;
}

export function HeaderCell({ column, place, selected, onSelect, rowCount }: Placed & { rowCount: number }): ReactNode {
  const share = column.missingCount / rowCount;
  return (
    <div
      role="columnheader"
      aria-colindex={place.index + 2}
      className={selected ? 'selected' : undefined}
      style={{ left: place.start, width: place.size }}
      title={column.label ? `${column.label} (${column.name})` : column.name}
      onMouseDown={onSelect}
    >
      <strong>{columnLabel(column)}</strong>
      <span className="column-facts">
        <span className="quiet">{column.type}</span>
        {share > 0 && <span className="missing-text">{formatPercent(share)}</span>}
      </span>
      <MissingBar share={share} />
    </div>
  );
}

export function BodyCell({
  column,
  place,
  selected,
  onSelect,
  text,
  id,
}: Placed & { text?: string | null; id?: string }): ReactNode {
  const classes = [text === null && 'missing', NUMERIC_TYPES.includes(column.type) && 'right'];
  return (
    <div
      id={id}
      role="gridcell"
      aria-colindex={place.index + 2}
      aria-selected={selected}
      className={classes.filter(Boolean).join(' ')}
      style={{ left: place.start, width: place.size }}
      title={text && CHARACTER_WIDTH * text.length > place.size - 20 ? text : undefined}
      onMouseDown={onSelect}
    >
      {text === null ? 'missing' : text}
    </div>
  );
}
