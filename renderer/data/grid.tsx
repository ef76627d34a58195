import { useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { formatCount } from '../../core/common/words';
import type { DatasetSummary } from '../../core/table/summary';
import { selectedColumnStore } from '../state/data';
import { useStore } from '../state/store';
import { BodyCell, columnWidth, HeaderCell } from './grid-cells';
import { cellAfterKey, type Cell } from './grid-keys';
import { HEADER_HEIGHT, ROW_HEIGHT, rowWindow } from './row-window';
import { useCells } from './use-cells';

/** The table, drawing only the cells in view. */
export function Grid({ data: { columns, rowCount }, revision }: { data: DatasetSummary; revision: string }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const activeId = useId();
  const [view, setView] = useState({ scrollTop: 0, height: 0 });
  const [activeRow, setActiveRow] = useState(0);
  const activeColumn = useStore(selectedColumnStore);

  const gutter = 24 + 7 * formatCount(rowCount).length;
  const across = useVirtualizer({
    horizontal: true,
    count: columns.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => columnWidth(columns[index]),
    paddingStart: gutter,
    scrollPaddingStart: gutter,
    scrollPaddingEnd: 16,
    overscan: 2,
  });
  const places = across.getVirtualItems();
  const down = rowWindow(rowCount, view.scrollTop, view.height);
  const rows = Array.from({ length: down.end - down.first }, (_, offset) => down.first + offset);
  const textAt = useCells(revision, [down.first, down.end], [places[0]?.index ?? 0, (places.at(-1)?.index ?? 0) + 1]);

  const measure = useCallback(() => {
    if (!scroller.current) return;
    const { scrollTop, clientHeight } = scroller.current;
    setView({ scrollTop, height: Math.max(0, clientHeight - HEADER_HEIGHT) });
  }, []);
  useEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(scroller.current!);
    return () => observer.disconnect();
  }, [measure]);
  useEffect(() => across.scrollToIndex(activeColumn), [across, activeColumn]);

  function select({ row, column }: Cell): void {
    setActiveRow(row);
    selectedColumnStore.set(column);
  }

  function onKeyDown(event: KeyboardEvent<HTMLDivElement>): void {
    const last = { row: rowCount - 1, column: columns.length - 1 };
    const next = cellAfterKey(event, { row: activeRow, column: activeColumn }, last, Math.max(1, rows.length - 2));
    if (!next) return;
    event.preventDefault();
    select(next);
    event.currentTarget.scrollTop = down.scrollTopFor(next.row);
  }

  const width = across.getTotalSize();
  const isActiveDrawn = rows.includes(activeRow) && places.some(({ index }) => index === activeColumn);
  return (
    <div
      ref={scroller}
      className="grid"
      role="grid"
      tabIndex={0}
      aria-label="Data"
      aria-readonly="true"
      aria-rowcount={rowCount + 1}
      aria-colcount={columns.length + 1}
      aria-activedescendant={isActiveDrawn ? activeId : undefined}
      onScroll={measure}
      onKeyDown={onKeyDown}
    >
      <div role="row" aria-rowindex={1} className="grid-head" style={{ width, height: HEADER_HEIGHT }}>
        <div role="columnheader" aria-colindex={1} className="gutter" style={{ width: gutter }}>
          <span className="unseen">Row</span>
        </div>
        {places.map((place) => (
          <HeaderCell
            key={place.key}
            column={columns[place.index]}
            place={place}
            rowCount={rowCount}
            selected={place.index === activeColumn}
            onSelect={() => selectedColumnStore.set(place.index)}
          />
        ))}
      </div>
      <div role="rowgroup" className="grid-body" style={{ width, height: down.bodyHeight }}>
        {rows.map((row) => (
          <div key={row} role="row" aria-rowindex={row + 2} style={{ top: down.topOf(row), height: ROW_HEIGHT }}>
            <div role="rowheader" aria-colindex={1} className="gutter" style={{ width: gutter }}>
              {formatCount(row + 1)}
            </div>
            {places.map((place) => {
              const selected = row === activeRow && place.index === activeColumn;
              return (
                <BodyCell
                  key={place.key}
                  id={selected ? activeId : undefined}
                  column={columns[place.index]}
                  place={place}
                  text={textAt(row, place.index)}
                  selected={selected}
                  onSelect={() => select({ row, column: place.index })}
                />
              );
            })}
          </div>
        ))}
      </div>
    </div>
  );
}
