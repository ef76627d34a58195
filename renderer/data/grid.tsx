import { useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { formatCount } from '../../core/common/words';
import type { DatasetSummary } from '../../core/table/summary';
import { activeRowStore, selectedColumnStore, tabStore } from '../state/data-view';
import { useStore } from '../state/store';
import { BodyCell, columnWidth, HeaderCell } from './grid-cells';
import { cellAfterKey, type Cell } from './grid-keys';
import { HEADER_HEIGHT, ROW_HEIGHT, rowWindow } from './row-window';
import { useCells } from './use-cells';

/** The table, drawing only the cells in view. */
export function Grid({ data, revision }: { data: DatasetSummary; revision: string }): ReactNode {
  const { columns, rowCount, queries, preparation } = data;
  const scroller = useRef<HTMLDivElement>(null);
  const activeId = useId();
  const [view, setView] = useState({ scrollTop: 0, height: 0 });
  const active = useStore(activeRowStore);
  const activeRow = Math.min(active.row, rowCount - 1);
  const activeColumn = useStore(selectedColumnStore);

  const fileRowCount = preparation[0]?.rowsBefore ?? rowCount;
  const gutter = 24 + 7 * formatCount(fileRowCount).length;
  const inQuestion = new Set(queries.flatMap(({ kind, columns }) => (kind === 'question' ? columns : [])));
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
  const places = across.getVirtualItems().filter(({ index }) => index < columns.length);
  const down = rowWindow(rowCount, view.scrollTop, view.height);
  const rows = Array.from({ length: down.end - down.first }, (_, offset) => down.first + offset);
  const { cellAt, fileRowOf } = useCells(
    revision,
    [down.first, down.end],
    [places[0]?.index ?? 0, (places.at(-1)?.index ?? 0) + 1],
  );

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
  useEffect(() => across.measure(), [across, columns]);
  useEffect(() => across.scrollToIndex(activeColumn), [across, activeColumn]);
  useEffect(() => {
    const grid = scroller.current;
    if (!grid || !active.reveal) return;
    const height = grid.clientHeight - HEADER_HEIGHT;
    // From the top, the row would come to rest on the bottom edge: ask for one half a view further.
    const beyond = Math.min(rowCount - 1, active.row + Math.floor(height / ROW_HEIGHT / 2));
    grid.scrollTop = rowWindow(rowCount, 0, height).scrollTopFor(beyond);
    across.scrollToIndex(selectedColumnStore.get());
    grid.focus();
    activeRowStore.set({ row: active.row });
  }, [across, active, rowCount]);

  function select({ row, column }: Cell): void {
    activeRowStore.set({ row });
    selectedColumnStore.set(column);
  }

  function chooseColumn(column: number): void {
    selectedColumnStore.set(column);
    if (tabStore.get() !== 'prepare') tabStore.set('column');
  }

  function rowNumber(row: number): string | undefined {
    const number = rowCount === fileRowCount ? row + 1 : fileRowOf(row);
    return number === undefined ? undefined : formatCount(number);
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
            inQuestion={inQuestion.has(columns[place.index].name)}
            onSelect={() => chooseColumn(place.index)}
          />
        ))}
      </div>
      <div role="rowgroup" className="grid-body" style={{ width, height: down.bodyHeight }}>
        {rows.map((row) => (
          <div key={row} role="row" aria-rowindex={row + 2} style={{ top: down.topOf(row), height: ROW_HEIGHT }}>
            <div role="rowheader" aria-colindex={1} className="gutter" style={{ width: gutter }}>
              {rowNumber(row)}
            </div>
            {places.map((place) => {
              const selected = row === activeRow && place.index === activeColumn;
              return (
                <BodyCell
                  key={place.key}
                  id={selected ? activeId : undefined}
                  column={columns[place.index]}
                  place={place}
                  cell={cellAt(row, place.index)}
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
