import { useEffect, useRef, useState } from 'react';
import type { PageCell } from '../../core/table/page';
import type { CellPage, CellRange } from '../../electron/bridge';
import { bridge } from '../state/bridge';
import { announceFailure } from '../state/notice';

const ROW_STEP = 60;
const COLUMN_STEP = 10;

/** Both give undefined for what has not arrived yet. */
export interface Cells {
  cellAt(row: number, column: number): PageCell | undefined;
  fileRowOf(row: number): number | undefined;
}

/** From `first` to `end` with a margin on each side, in whole steps, so that most scrolling asks for nothing new. */
function widened(first: number, end: number, step: number): [first: number, count: number] {
  const start = Math.max(0, Math.floor(first / step) - 1) * step;
  return [start, (Math.ceil(end / step) + 1) * step - start];
}

/** The cells around those in view. One request is in flight at a time, however fast the analyst scrolls. */
export function useCells(revision: string, rows: [number, number], columns: [number, number]): Cells {
  const [firstRow, rowCount] = widened(...rows, ROW_STEP);
  const [firstColumn, columnCount] = widened(...columns, COLUMN_STEP);
  const [page, setPage] = useState<CellPage & { range: CellRange }>();
  const queue = useRef(Promise.resolve());

  useEffect(() => {
    let wanted = true;
    const range = { firstRow, rowCount, firstColumn, columnCount };
    queue.current = queue.current.then(async () => {
      if (!wanted) return;
      const outcome = await bridge.request('cells', range);
      if (outcome.ok) setPage({ range, ...outcome.value });
      else announceFailure('The rows could not be shown', outcome.failure);
    });
    return () => void (wanted = false);
  }, [revision, firstRow, rowCount, firstColumn, columnCount]);

  return {
    cellAt: (row, column) => page?.cells[row - page.range.firstRow]?.[column - page.range.firstColumn],
    fileRowOf: (row) => page?.fileRows[row - page.range.firstRow],
  };
}
