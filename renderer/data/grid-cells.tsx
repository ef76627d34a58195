import type { VirtualItem } from '@tanstack/react-virtual';
import type { ReactNode } from 'react';
import { formatPercent } from '../../core/common/words';
import { columnLabel, levelLabel, NUMERIC_TYPES } from '../../core/table/column';
import type { PageCell } from '../../core/table/page';
import type { ColumnSummary } from '../../core/table/summary';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { MissingBar } from '../controls/missing-share';

const CHARACTER_WIDTH = 7;

export function columnWidth(column: ColumnSummary): number {
  const levels = column.levels.slice(0, 20).map((_, level) => levelLabel(column, level).length);
  const hasTimes = column.type === 'date' && column.description.includes(':');
  const characters = Math.max(
    columnLabel(column).length,
    ...levels,
    column.type === 'text' ? 24 : 0,
    hasTimes ? 19 : 0,
  );
  return Math.max(112, Math.min(200, 24 + CHARACTER_WIDTH * characters));
}

interface Placed {
  column: ColumnSummary;
  place: VirtualItem;
  selected: boolean;
  onSelect(): void;
}

export function HeaderCell({
  column,
  place,
  selected,
  onSelect,
  rowCount,
  inQuestion,
}: Placed & { rowCount: number; inQuestion: boolean }): ReactNode {
  const share = (column.missingCount - column.notApplicableCount) / rowCount;
  return (
    <div
      role="columnheader"
      aria-colindex={place.index + 2}
      className={selected ? 'selected' : undefined}
      style={{ left: place.start, width: place.size }}
      title={column.label ? `${column.label} (${column.name})` : column.name}
      onMouseDown={onSelect}
    >
      <strong>
        <Isolated>{columnLabel(column)}</Isolated>
      </strong>
      <span className="column-facts">
        <span className="quiet">{column.type}</span>
        {inQuestion && (
          <span className="in-question" title="A question about this column is open">
            <Icon name="warning" />
            <span className="unseen">open question</span>
          </span>
        )}
        {share > 0 && <span className="missing-text">{formatPercent(share)}</span>}
      </span>
      <MissingBar share={share} />
    </div>
  );
}

/** A gap shows its code, or else what it is. Its meaning is in words too, for those who cannot see the colour. */
function appearance(cell: PageCell): { text: string; look?: string; meaning?: string } {
  if (typeof cell === 'string') return { text: cell };
  const { code, reason, notApplicable, unread } = cell;
  if (unread) return { text: code, look: 'unread', meaning: `${code}: not read until you answer the question` };
  const what = notApplicable ? 'not applicable' : 'missing';
  const meaning = `${code && `${code}: `}${what}${reason ? ` (${reason})` : ''}`;
  return { text: code || what, look: notApplicable ? 'not-applicable' : 'missing', meaning };
}

export function BodyCell({
  column,
  place,
  selected,
  onSelect,
  cell = '',
  id,
}: Placed & { cell?: PageCell; id?: string }): ReactNode {
  const { text, look, meaning } = appearance(cell);
  const classes = [look, NUMERIC_TYPES.includes(column.type) && 'right'];
  return (
    <div
      id={id}
      role="gridcell"
      aria-colindex={place.index + 2}
      aria-selected={selected}
      className={classes.filter(Boolean).join(' ')}
      style={{ left: place.start, width: place.size }}
      title={meaning ?? (CHARACTER_WIDTH * text.length > place.size - 20 ? text : undefined)}
      aria-label={meaning}
      onMouseDown={onSelect}
    >
      {text}
    </div>
  );
}
