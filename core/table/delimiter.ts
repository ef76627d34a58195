import { Refusal } from '../common/refusal';
import { FieldCursor } from './field-cursor';

export interface Delimiter {
  character: string;
  /** Its name in a sentence. */
  word: string;
  format: string;
}

const COMMA: Delimiter = { character: ',', word: 'comma', format: 'CSV' };
/** A tie goes to the earliest: commas turn up inside cells more often than the others do. */
const DELIMITERS: Delimiter[] = [
  { character: '\t', word: 'tab', format: 'TSV' },
  { character: ';', word: 'semicolon', format: 'CSV with semicolons' },
  { character: '|', word: 'vertical bar', format: 'Text with vertical bars' },
  COMMA,
];
const RECORDS_SAMPLED = 100;

/** The delimiter that splits the first records most evenly. Refuses text that has no columns to find. */
export function detectDelimiter(bytes: Buffer): Delimiter {
  const scores = DELIMITERS.map((delimiter) => evenness(sampleRecords(bytes, delimiter)));
  const delimiter = Math.max(...scores) > 0 ? DELIMITERS[scores.indexOf(Math.max(...scores))] : COMMA;
  refuseIfNotTabular(sampleRecords(bytes, delimiter), delimiter);
  return delimiter;
}

function sampleRecords(bytes: Buffer, delimiter: Delimiter): string[][] {
  const cursor = new FieldCursor(bytes, delimiter.character.charCodeAt(0));
  const records: string[][] = [];
  try {
    for (cursor.skipEmptyLines(); !cursor.finished && records.length < RECORDS_SAMPLED; cursor.skipEmptyLines()) {
      records.push(cursor.readRecord());
    }
  } catch (error) {
    // The wrong delimiter trips over quotes. If the right one does, the full read says where.
    if (!(error instanceof Refusal)) throw error;
  }
  return records;
}

/** The share of records that split as the first does; failing that, a lesser score for a table under a title. */
function evenness(records: string[][]): number {
  if (records.length === 0) return 0;
  const share = (test: (record: string[]) => boolean): number => records.filter(test).length / records.length;
  if (records[0].length > 1) return 1 + share((record) => record.length === records[0].length);
  const split = share((record) => record.length > 1);
  return split > 0.5 ? split : 0;
}

function refuseIfNotTabular(records: string[][], delimiter: Delimiter): void {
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
        'Open a CSV, TSV or Excel file with one row for each patient.',
    );
  }
}
