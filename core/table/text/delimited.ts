import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { formatCount } from '../../common/words';
import type { LayoutSettings } from '../dataset';
import { findEnd, findStart, ROWS_SAMPLED, type TableEnd, type TableStart } from '../layout/find-table';
import { isEmpty } from '../layout/looks';
import { withoutRows } from '../layout/without-rows';
import { checkMemory, checkSize } from '../limits';
import { cellText, isBlank, type Grid, type RawColumn } from '../raw-table';
import { commonestLength, refuseIfNotTabular } from './delimiter';
import { countLineEnds, FieldCursor } from './field-cursor';
import { RecordReader } from './record-reader';
import { openText, type TextFile } from './text-file';
import { checkUnevenRows } from './uneven-rows';

const CELLS_BETWEEN_REPORTS = 500_000;

/** Reads CSV and its relatives. */
export function readDelimited(file: Buffer, layout: LayoutSettings, progress: Progress): Grid {
  const text = openText(file, layout);
  const { bytes, delimiter, encoding } = text;
  const start = findTextStart(text, layout);
  const body = text.head.slice(start.firstRow - 1).filter((row) => !isEmpty(row));
  if (layout.delimiter === undefined && layout.headerRow === undefined) {
    refuseIfNotTabular([...(start.headerRow > 0 ? [start.names] : []), ...body], delimiter);
  }
  const names = columnNames(text, start, body);

  const cursor = new FieldCursor(bytes, delimiter.character.charCodeAt(0));
  cursor.position = text.starts[start.firstRow - 1] ?? bytes.length;
  const wanted = Math.max(0, (layout.lastRow ?? Infinity) - start.firstRow + 1);
  const lines = countLineEnds(bytes.subarray(cursor.position, -1)) + 1;
  const reader = readRecords(cursor, names.length, Math.min(lines, Math.floor(wanted)), progress);

  const everything = reader.writers.map((writer, column) => writer.finish(names[column], reader.rowCount));
  const end = findTextEnd(everything, start, layout);
  if (!cursor.finished && bytes.toString('latin1', cursor.position, cursor.position + 4096).trim() !== '') {
    end.warnings.push(`Everything below row ${formatCount(end.lastRow)} was left out, as chosen.`);
  }
  // Where nothing was cut off, rows of empty cells after the last filled one are settled with the other empty rows.
  const rowCount = end.warnings.length > 0 ? Math.max(0, end.lastRow - start.firstRow + 1) : reader.rowCount;
  const table = withoutRows(everything, [], rowCount);
  const uneven = checkUnevenRows(reader, table, delimiter, layout);
  const columns = withoutRows(table, reader.emptyLines);
  const remarks = [text, start, end, uneven];
  return {
    format: delimiter.format,
    sheets: [],
    layout: {
      encoding,
      delimiter: delimiter.character,
      headerRow: start.headerRow,
      firstRow: start.firstRow,
      lastRow: end.lastRow,
    },
    columns,
    warnings: [...remarks.flatMap(({ warnings }) => warnings), ...swallowedRows(columns, delimiter.character)],
    queries: remarks.flatMap(({ queries }) => queries),
  };
}

export function findTextStart({ head, declaresDelimiter }: TextFile, layout: LayoutSettings): TableStart {
  return findStart(declaresDelimiter ? [[], ...head.slice(1)] : head, layout);
}

function columnNames(
  { bytes, starts, head }: TextFile,
  { names, headerRow, firstRow }: TableStart,
  body: string[][],
): string[] {
  if (headerRow === 0) return new Array<string>(Math.max(1, commonestLength(body))).fill('');
  // R's write.table starts each row with a quoted row name, and puts nothing above that column.
  const hasRowNames =
    body.length > 0 &&
    body.every(({ length }) => length === names.length + 1) &&
    body.some((row) => row[names.length] !== '') &&
    [headerRow, firstRow].every((row) => bytes.toString('latin1', starts[row - 1], starts[row - 1] + 1) === '"') &&
    /^\d+$/.test(head[firstRow - 1][0]);
  return hasRowNames ? ['', ...names] : names;
}

function readRecords(cursor: FieldCursor, width: number, mostRows: number, progress: Progress): RecordReader {
  checkSize(mostRows, width);
  const reader = new RecordReader(cursor, width, mostRows);
  while (!cursor.finished && reader.rowCount < mostRows) {
    progress(cursor.position / cursor.bytes.length, 'Reading rows');
    reader.readUpTo(Math.min(mostRows, reader.rowCount + Math.ceil(CELLS_BETWEEN_REPORTS / width)));
    checkMemory();
    if (cursor.openQuote !== undefined) {
      throw new Refusal(
        `A quotation mark on line ${cursor.lineAt(cursor.openQuote)} is never closed, so it is unclear where the cell ends. ` +
          'Remove the stray mark or, if the file was cut short, export it again.',
      );
    }
  }
  return reader;
}

function findTextEnd(columns: readonly RawColumn[], start: TableStart, layout: LayoutSettings): TableEnd {
  let filled = columns[0].numbers.length;
  while (filled > 0 && columns.every((column) => isBlank(column, filled - 1))) filled--;
  const count = Math.min(filled, ROWS_SAMPLED);
  const tail = Array.from({ length: count }, (_, row) =>
    columns.map((column) => cellText(column, filled - count + row)),
  );
  return findEnd(start, tail, start.firstRow - 1 + filled, layout);
}

function swallowedRows(columns: readonly RawColumn[], delimiter: string): string[] {
  const width = columns.length;
  const swallowsRows = (text: string): boolean =>
    width > 1 && text.length >= width && /[\r\n]/.test(text) && text.split(delimiter).length > width;
  return columns
    .filter(({ texts }) => texts.some(swallowsRows))
    .map(
      ({ name }) =>
        `A quoted cell in "${name}" runs over several lines and may have swallowed other rows. ` +
        'Check the number of rows, and look in the file for a stray quotation mark.',
    );
}
