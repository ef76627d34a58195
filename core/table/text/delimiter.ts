import { Refusal } from '../../common/refusal';
import { ROWS_SAMPLED } from '../layout/find-table';
import { isEmpty, isValue } from '../layout/looks';
import { FieldCursor } from './field-cursor';

export interface Delimiter {
  character: string;
  /** Its name in a sentence. */
  word: string;
  format: string;
}

const TAB: Delimiter = { character: '\t', word: 'tab', format: 'TSV' };
const COMMA: Delimiter = { character: ',', word: 'comma', format: 'CSV' };
/** A tie goes to the earliest: commas turn up inside cells more often than the others do. */
const DELIMITERS: Delimiter[] = [
  TAB,
  { character: ';', word: 'semicolon', format: 'CSV with semicolons' },
  { character: '|', word: 'vertical bar', format: 'Text with vertical bars' },
  COMMA,
];
/** A single column is split at tabs, of which it has none, so that its commas stay in their cells. */
const NONE: Delimiter = { ...TAB, format: 'CSV' };
const BYTES_SAMPLED = 4_000_000;

/** The delimiter that a first line such as `sep=;` declares, as Excel reads it. */
export function declaredDelimiter(bytes: Buffer): string | undefined {
  return /^"?sep=([^\w"\r\n ])"?[,;\t]*[\r\n]/i.exec(bytes.toString('latin1', 0, 4096))?.[1];
}

/** The chosen or declared delimiter, or else the one that splits the first records best. */
export function findDelimiter(bytes: Buffer, chosen = declaredDelimiter(bytes)): Delimiter {
  if (chosen !== undefined) {
    if (!/^[\t!#-*,/:-@[-`{-~]$/.test(chosen)) {
      throw new Refusal(`Columns cannot be split at "${chosen}". Choose a comma, semicolon, tab or vertical bar.`);
    }
    const other = { character: chosen, word: `"${chosen}"`, format: 'Delimited text' };
    return DELIMITERS.find(({ character }) => character === chosen) ?? other;
  }
  const scores = DELIMITERS.map((delimiter) => scoreOf(sampleRecords(bytes, delimiter), delimiter));
  return Math.max(...scores) > 0 ? DELIMITERS[scores.indexOf(Math.max(...scores))] : NONE;
}

function sampleRecords(bytes: Buffer, { character }: Delimiter): string[][] {
  const cursor = new FieldCursor(bytes.subarray(0, BYTES_SAMPLED), character.charCodeAt(0));
  return cursor.readRecords(ROWS_SAMPLED).filter((record) => !isEmpty(record));
}

/** Rewards records of one length, a first such record that could be names, and cells that come out as values. */
function scoreOf(records: string[][], delimiter: Delimiter): number {
  const split = records.filter(({ length }) => length > 1);
  if (split.length === 0) return 0;
  const width = commonestLength(split);
  const even = split.filter(({ length }) => length === width);
  const cells = even.flat();
  const valueShare = cells.filter(isValue).length / cells.length;
  const hasNames = !split.find(({ length }) => length >= width)!.some(isValue);
  if (records[0].length === 1) {
    const isOneNumber = (record: string[]): boolean => /^[+-]?\d[\d.]*(?:,\d+)+(?:\.\d+)?$/.test(record.join());
    if (delimiter === COMMA && split.every(isOneNumber)) return 0;
    if (split.length <= records.length / 2 && !(hasNames && valueShare > 0)) return 0;
  }
  return (split.length + even.length) / records.length + (Number(hasNames) + valueShare) / 2;
}

/** A tie goes to the longer. */
export function commonestLength(records: readonly string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of records) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** Refuses prose, and columns that only spaces set apart. */
export function refuseIfNotTabular(records: string[][], delimiter: Delimiter): void {
  if (records.length === 0) return;
  const wordCount = (text: string): number => text.split(/\s+/).length;
  const isSpaced = (record: string[]): boolean => record.length === 1 && wordCount(record[0]) > 1;
  const isSentence = (record: string[]): boolean =>
    delimiter === COMMA &&
    record.every((field) => /\p{L}/u.test(field)) &&
    wordCount(record.join(' ')) > 3 * record.length;
  const mostly = (test: (record: string[]) => boolean): boolean =>
    test(records[0]) && records.filter(test).length > records.length / 2;
  // A table of free text is still a table if its cells line up under short names.
  const linesUp = records.length > 2 && records.every(({ length }) => length > 1 && length === records[0].length);
  if (mostly(isSpaced) || (mostly(isSentence) && !linesUp)) {
    throw new Refusal(
      'This file holds text, but not a table with commas, tabs or semicolons between its columns. ' +
        'Open a file with one row for each patient or, if this one is a single column, choose tab as its delimiter.',
    );
  }
}
