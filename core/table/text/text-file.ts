import type { LayoutSettings } from '../dataset';
import { ROWS_SAMPLED } from '../layout/find-table';
import { checkSize } from '../limits';
import { declaredDelimiter, findDelimiter, type Delimiter } from './delimiter';
import { decodeText, type DecodedText } from './encoding';
import { FieldCursor } from './field-cursor';

export interface TextFile extends DecodedText {
  delimiter: Delimiter;
  /** The first records, an empty line counting as one. They reach past any chosen row of names. */
  head: string[][];
  /** Where each of them starts, and where the last ends. */
  starts: number[];
  /** Whether the first line is `sep=`, which is no part of the table. */
  declaresDelimiter: boolean;
}

/** Finds how a text file is written, and splits its first lines. */
export function openText(file: Buffer, layout: LayoutSettings): TextFile {
  const text = decodeText(file, layout.encoding);
  const delimiter = findDelimiter(text.bytes, layout.delimiter);
  const cursor = new FieldCursor(text.bytes, delimiter.character.charCodeAt(0));
  const wanted = ROWS_SAMPLED + Math.max(layout.headerRow ?? 0, layout.firstRow ?? 0);
  const head: string[][] = [];
  const starts = [0];
  while (!cursor.finished && head.length < wanted) {
    // Counted before any string is made, in case the file is one endless line.
    let width = 1;
    while (cursor.next()) width++;
    checkSize(1, width);
    cursor.position = starts[head.length];
    head.push(cursor.readRecord());
    starts.push(cursor.position);
  }
  return { ...text, delimiter, head, starts, declaresDelimiter: declaredDelimiter(text.bytes) !== undefined };
}
