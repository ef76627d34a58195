import { countOf, formatCount, listOf } from '../../common/words';
import { rowsWhere, type Cells } from '../cells';
import type { ColumnSettings } from '../dataset';
import type { Query } from '../query';
import { cellText } from '../raw-table';

export type Answer = Query['answers'][number];

/** What the analyst is told about one column. */
export interface Remarks {
  warnings: string[];
  queries: Query[];
}

const MOST_CELLS = 20;

export function answer(name: string, label: string, change: Omit<ColumnSettings, 'name'>): Answer {
  return { label, change: { columns: [{ name, ...change }] } };
}

export function gapAnswers(name: string, codes: string[]): Answer[] {
  return [
    answer(name, 'Missing', { missingCodes: codes }),
    answer(name, 'Not applicable', { notApplicableCodes: codes }),
  ];
}

/** The first few observed cells that pass `test`. */
export function firstCells(cells: Cells, test: (row: number) => boolean): NonNullable<Query['cells']> {
  return rowsWhere(cells, test, MOST_CELLS).map((row) => ({ row: row + 1, text: cellText(cells.raw, row) }));
}

/** The first few cells that hold one of these texts, given by their positions. */
export function cellsOfTexts(cells: Cells, positions: readonly number[]): NonNullable<Query['cells']> {
  const { numbers, marks } = cells.raw;
  const wanted = new Set(positions);
  return firstCells(cells, (row) => Number.isNaN(numbers[row]) && wanted.has(marks[row]));
}

/** "data row 3", "data rows 3 and 8", "40 rows, from data row 3". */
export function nameRows(first: readonly { row: number }[], count: number): string {
  const rows = first.map(({ row }) => formatCount(row));
  if (count > 4) return `${countOf(count, 'row')}, from data row ${rows[0]}`;
  return `data ${count === 1 ? 'row' : 'rows'} ${listOf(rows)}`;
}
