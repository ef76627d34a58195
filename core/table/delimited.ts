import type { Progress } from '../common/progress';
import { Refusal } from '../common/refusal';
import { countOf } from '../common/words';
import { detectDelimiter, type Delimiter } from './delimiter';
import { CARRIAGE_RETURN, countLineEnds, FieldCursor, LINE_FEED } from './field-cursor';
import { RawColumnWriter, type Grid } from './raw-table';

const ROWS_BETWEEN_REPORTS = 20_000;

/** Reads CSV or TSV from UTF-8 bytes. */
export function readDelimited(bytes: Buffer, progress: Progress): Grid {
  const delimiter = detectDelimiter(bytes);
  const cursor = new FieldCursor(bytes, delimiter.character.charCodeAt(0));
  cursor.skipEmptyLines();
  const names = cursor.readRecord();
  const width = names.length;

  const capacity = Math.min(countLineEnds(bytes), Math.ceil(bytes.length / width));
  const writers = names.map(() => new RawColumnWriter(capacity));
  const recent = writers.map((writer) => new RecentTexts(writer));
  let rowCount = 0;
  for (; ; rowCount++) {
    // With one column, an empty line is a missing value.
    if (width > 1) cursor.skipEmptyLines();
    if (cursor.finished) break;
    if (rowCount % ROWS_BETWEEN_REPORTS === 0) progress(cursor.position / bytes.length, 'Reading rows');
    const start = cursor.position;
    const found = readRow(cursor, writers, recent, rowCount);
    if (found !== width) throw unevenRow(cursor, start, found, width, rowCount, delimiter);
  }

  const columns = writers.map((writer, index) => writer.finish(names[index], rowCount));
  const swallowsRows = (text: string): boolean =>
    width > 1 && /[\r\n]/.test(text) && text.split(delimiter.character).length > width;
  const warnings = columns
    .filter(({ texts }) => texts.some(swallowsRows))
    .map(
      ({ name }) =>
        `A quoted cell in "${name}" runs over several lines and may have swallowed other rows. ` +
        'Check the number of rows, and look in the file for a stray quotation mark.',
    );
  return { format: delimiter.format, sheets: [], delimiter: delimiter.character, columns, warnings };
}

/** Stores one record and returns how many fields it has. */
function readRow(cursor: FieldCursor, writers: RawColumnWriter[], recent: RecentTexts[], row: number): number {
  let column = 0;
  for (let more = true; more; column++) {
    more = cursor.next();
    if (column >= writers.length) continue;
    if (cursor.isNumber) writers[column].setNumber(row, cursor.number.value, cursor.number.paddedDecimals);
    else writers[column].setText(row, cursor.start === cursor.end ? 0 : recent[column].positionOf(cursor));
  }
  return column;
}

function unevenRow(
  cursor: FieldCursor,
  start: number,
  found: number,
  width: number,
  row: number,
  delimiter: Delimiter,
): Refusal {
  const fact = `Line ${cursor.lineAt(start)} has ${countOf(found, 'cell')}, but the first row has ${countOf(width, 'column name')}.`;
  if (found > width && (row === 0 || width === 1)) {
    return new Refusal(
      `${fact} The first row must name every column: remove any title above it, or add the missing names.`,
    );
  }
  if (found > width) {
    return new Refusal(
      `${fact} If a cell contains a ${delimiter.word}, put it in double quotes, or export the file again.`,
    );
  }
  cursor.skipEmptyLines();
  if (!cursor.finished) return new Refusal(`${fact} Complete or remove that line, or export the file again.`);
  const endsMidLine = ![LINE_FEED, CARRIAGE_RETURN].includes(cursor.bytes[cursor.bytes.length - 1]);
  return new Refusal(
    `${fact} It is the last line, so the file ${endsMidLine ? 'seems to' : 'may'} have been cut short. ` +
      'Export or copy it again; if that line is a note, remove it.',
  );
}

const SLOTS = 256;

/** Recognises a column's recurring cells by their bytes, so that a million "NA"s make one string. */
class RecentTexts {
  /** For each slot: where a cell starts, its length, and its position among the writer's texts. */
  private readonly slots = new Int32Array(3 * SLOTS);

  constructor(private readonly writer: RawColumnWriter) {}

  positionOf(cursor: FieldCursor): number {
    const { bytes, start, end } = cursor;
    const { slots } = this;
    const length = end - start;
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const slot = 3 * (hash & (SLOTS - 1));
    if (slots[slot + 1] === length) {
      const earlier = slots[slot];
      let same = 0;
      while (same < length && bytes[earlier + same] === bytes[start + same]) same++;
      if (same === length) return slots[slot + 2];
    }
    slots[slot] = start;
    slots[slot + 1] = length;
    return (slots[slot + 2] = this.writer.positionOf(cursor.text()));
  }
}
