import { Refusal } from '../../common/refusal';
import { formatCount } from '../../common/words';
import type { LayoutSettings } from '../dataset';
import { findStart, findTable, ROWS_SAMPLED, type TableEnd, type TableStart } from '../layout/find-table';
import { checkSize } from '../limits';
import type { Merge, Sheet } from './sheet';

export type TablePlace = TableStart & TableEnd;

const MOST_HEADER_ROWS = 4;
const DEEPEST_START = 10_000;
const EMPTY_ROW: string[] = [];

/** Finds the table of a filled sheet as in a text file, once merged headers have been put together into one row of names. */
export function placeTable(sheet: Sheet, layout: LayoutSettings = {}): TablePlace {
  const { rows, height } = sheet;
  const [start] = rows;
  if (start > DEEPEST_START) {
    throw new Refusal(`The first ${formatCount(start)} rows of this sheet are empty. Delete them, and try again.`);
  }
  checkSize(height, 1);
  const head = textRows(sheet, 0, Math.min(height, Math.max(start, layout.headerRow ?? 0) + ROWS_SAMPLED));
  const tail = textRows(sheet, rows[Math.max(0, rows.length - ROWS_SAMPLED)], height);

  const header = findStart(head, layout).headerRow - 1;
  const { top, bottom } = headerBlock(sheet.merges, header);
  const isOverruled = layout.firstRow !== undefined && layout.firstRow <= bottom + 1;
  if (header < 0 || top === bottom || bottom - top >= MOST_HEADER_ROWS || bottom >= head.length || isOverruled) {
    return findTable(head, tail, height, layout);
  }

  const names = stackedNames(head, sheet.merges, top, bottom);
  const joined = head.map((row, at) => (at === header ? names : at >= top && at <= bottom ? EMPTY_ROW : row));
  const firstRow = layout.firstRow ?? bottom + 2;
  const place = findTable(joined, tail, height, { ...layout, headerRow: header + 1, firstRow });
  place.warnings.push(`The column names were put together from the merged rows ${top + 1} to ${bottom + 1}.`);
  return place;
}

function textRows(sheet: Sheet, from: number, to: number): string[][] {
  const texts = new Array<string[]>(to - from).fill(EMPTY_ROW);
  for (const row of sheet.rows.slice(sheet.indexFrom(from), sheet.indexFrom(to)))
    texts[row - from] = sheet.textsOf(row);
  return texts;
}

/** The rows that merged cells tie to the row of names. */
function headerBlock(merges: readonly Merge[], header: number): { top: number; bottom: number } {
  let [top, bottom] = [header, header];
  for (let pass = 0; pass < MOST_HEADER_ROWS; pass++) {
    for (const merge of merges) {
      if (merge.top > bottom || merge.bottom < top) continue;
      [top, bottom] = [Math.min(top, merge.top), Math.max(bottom, merge.bottom)];
    }
  }
  return { top, bottom };
}

/** "Pressure" merged over "Systolic" and "Diastolic" gives "Pressure Systolic" and "Pressure Diastolic". */
function stackedNames(head: readonly string[][], merges: readonly Merge[], top: number, bottom: number): string[] {
  const block = head.slice(top, bottom + 1);
  const spread = block.map((row) => [...row]);
  const width = Math.max(...block.map((row) => row.length));
  for (const merge of merges) {
    if (merge.top < top || merge.top > bottom) continue;
    for (let column = merge.left + 1; column <= Math.min(merge.right, width - 1); column++) {
      spread[merge.top - top][column] = block[merge.top - top][merge.left];
    }
  }
  return Array.from({ length: width }, (_, column) => {
    if (!block.some((row) => row[column])) return '';
    return [...new Set(spread.map((row) => row[column]))].filter(Boolean).join(' ');
  });
}
