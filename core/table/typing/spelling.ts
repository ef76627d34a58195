import { narrow } from '../notation';
import { cellText, type RawColumn } from '../raw-table';

/** What is left of a text without its capitals, spacing and final full stop. "1 2" stays apart from "12". */
export function foldSpelling(text: string): string {
  return narrow(text)
    .normalize('NFC')
    .toLowerCase()
    .replace(/(?<=\p{L})\.$/u, '')
    .replace(/(?<=\d)\s+(?=\d)/g, '\0')
    .replace(/[\s\u200b-\u200f\u2060\u00ad]/g, '');
}

/** The column with some of its numbers held as texts, so that rules about texts cover them. Positions are kept. */
export function spellOut(raw: RawColumn, isChosen: (value: number, paddedDecimals: number) => boolean): RawColumn {
  const isAt = (row: number): boolean => !Number.isNaN(raw.numbers[row]) && isChosen(raw.numbers[row], raw.marks[row]);
  let row = 0;
  while (row < raw.numbers.length && !isAt(row)) row++;
  if (row === raw.numbers.length) return raw;

  const positions = new Map(raw.texts.map((text, position) => [text, position]));
  const texts = [...raw.texts];
  const numbers = raw.numbers.slice();
  let marks = raw.marks.slice();
  for (; row < numbers.length; row++) {
    if (!isAt(row)) continue;
    const text = cellText(raw, row);
    if (!positions.has(text)) positions.set(text, texts.push(text) - 1);
    if (texts.length > 256 && marks instanceof Uint8Array) marks = new Uint32Array(marks);
    numbers[row] = NaN;
    marks[row] = positions.get(text)!;
  }
  return { ...raw, numbers, marks, texts };
}

export function quoted(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 39)}…` : text}"`;
}
