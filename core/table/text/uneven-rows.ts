import { Refusal } from '../../common/refusal';
import { countOf } from '../../common/words';
import type { LayoutSettings } from '../dataset';
import type { Remarks } from '../layout/find-table';
import { isBlank, type RawColumn } from '../raw-table';
import type { Delimiter } from './delimiter';
import { CARRIAGE_RETURN, LINE_FEED } from './field-cursor';
import type { RecordReader } from './record-reader';

/** With this many short lines and no other way of writing a last blank, the program that wrote the file drops them. */
const HABITUAL = 3;

/** Refuses lines that cannot be fitted to the columns, and asks about short ones that might not fit. */
export function checkUnevenRows(
  { cursor, uneven: everyUneven, rowCount: rowsRead, emptyLines }: RecordReader,
  columns: readonly RawColumn[],
  delimiter: Delimiter,
  { padShortRows }: LayoutSettings,
): Remarks {
  const rowCount = columns[0].numbers.length;
  // A delimiter after the last name makes a column that no line need have.
  const width = 1 + columns.findLastIndex(({ name }) => name !== '') || columns.length;
  const isFilled = (row: number): boolean => columns.some((column) => !isBlank(column, row));
  const uneven = everyUneven.filter(
    ({ row, cells }) => row < rowCount && (cells < width || cells > columns.length) && isFilled(row),
  );
  if (uneven.length === 0) return { warnings: [], queries: [] };
  const factOf = ({ start, cells }: (typeof uneven)[number]): string =>
    `Line ${cursor.lineAt(start)} has ${countOf(cells, 'cell')}, but the table has ${countOf(width, 'column')}.`;

  const long = uneven.find(({ cells }) => cells > width);
  if (long) {
    throw new Refusal(
      `${factOf(long)} If a cell contains a ${delimiter.word}, put it in double quotes. ` +
        'Otherwise give every column a name, or choose the row that holds the names.',
    );
  }

  const accounted = new Set([...uneven.map(({ row }) => row), ...emptyLines]);
  const writesLastBlanks = columns[width - 1].marks.some(
    (_, row) => isBlank(columns[width - 1], row) && !accounted.has(row) && isFilled(row),
  );
  const halves = uneven.filter(
    ({ row, cells }, at) => uneven[at + 1]?.row === row + 1 && cells + uneven[at + 1].cells === width + 1,
  );
  const isBroken = 2 * halves.length >= uneven.length;
  const isHabit = uneven.length >= HABITUAL && !writesLastBlanks && !isBroken;
  const last = uneven[uneven.length - 1];
  const endsMidLine = ![LINE_FEED, CARRIAGE_RETURN].includes(cursor.bytes[cursor.bytes.length - 1]);
  if (last.row === rowsRead - 1 && cursor.finished && endsMidLine && !isHabit && !padShortRows) {
    throw new Refusal(
      `${factOf(last)} It is the last line, so the file seems to have been cut short. ` +
        'Export or copy it again; if that line is a note, end the table above it.',
    );
  }

  const others = uneven.length > 1 ? ` In all, ${countOf(uneven.length, 'line')} are short.` : '';
  const fact = factOf(uneven[0]) + others;
  if (isHabit || padShortRows) return { warnings: [`${fact} The last cells count as blank.`], queries: [] };
  const doubt = isBroken
    ? 'A line break inside a cell may have split a row in two.'
    : 'If a cell was lost in the middle, those after it are in the wrong columns.';
  const message = `${fact} ${doubt} Correct the file, or confirm that only the last cells are absent.`;
  const answers = [{ label: 'The last cells are blank', change: { layout: { padShortRows: true } } }];
  return {
    warnings: [message],
    queries: [{ kind: 'question', message, columns: columns.map(({ name }) => name), answers }],
  };
}
