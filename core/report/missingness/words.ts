import { formatCount, listOf } from '../../common/words';
import type { NamedColumn } from '../../profile/types';
import { columnLabel } from '../../table/column';
import type { Block } from '../document';
import { sentences } from '../phrases';

export function quoted(column: NamedColumn): string {
  return `“${columnLabel(column)}”`;
}

export function quotedColumns(columns: readonly NamedColumn[], most = 4): string {
  return listOf(columns.map(quoted), 'and', most);
}

type Sentence = string | false | undefined;

export function paragraph(...parts: Sentence[]): Block {
  return { kind: 'paragraph', text: sentences(...parts) };
}

export function quietParagraph(...parts: Sentence[]): Block {
  return { kind: 'paragraph', style: 'quiet', text: sentences(...parts) };
}

export function sampleNote(rowsUsed: number, rows: number): Sentence {
  return rowsUsed < rows && `This uses a random sample of ${formatCount(rowsUsed)} of the ${formatCount(rows)} rows.`;
}

/** To two decimals, with a true minus sign and no "−0.00". */
export function twoDecimals(value: number): string {
  return (Number(value.toFixed(2)) + 0).toFixed(2).replace('-', '−');
}
