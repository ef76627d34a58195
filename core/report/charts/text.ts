/** Text is fitted before Vega sees it, so that a chart has the same layout in the window and in a report. */

export const FONT_SIZE = 11;
export const LINE_HEIGHT = 12;

/** Advance widths of Inter Regular, in ems, to the nearest twentieth. */
const WIDTHS: [number, string][] = [
  [0, '\u2067\u2069'],
  [0.25, 'ijl'],
  [0.3, " !',.:;I"],
  [0.35, '()/[\\]`t|'],
  [0.4, 'fr'],
  [0.5, '"*?^-_{}'],
  [0.55, 'aksvxyz'],
  [0.6, 'EFJLbcdeghnopqu'],
  [0.7, 'AKVXY'],
  [0.75, 'CDGHNOQU'],
  [0.9, 'wMm…'],
  [1, '%@W'],
];
const WIDTH_OF = new Map<string, number>(
  WIDTHS.flatMap(([width, letters]) => [...letters].map((letter) => [letter, width] as const)),
);
const FIRST_FULL_WIDTH = 0x2e80;

export function textWidth(text: string, fontSize = FONT_SIZE): number {
  let ems = 0;
  for (const letter of text) ems += WIDTH_OF.get(letter) ?? (letter.charCodeAt(0) >= FIRST_FULL_WIDTH ? 1 : 0.66);
  return ems * fontSize;
}

/** Cuts from the middle, since long names tend to differ at their ends. */
export function shorten(text: string, width: number): string {
  const line = text.replace(/\s+/g, ' ').trim();
  if (textWidth(line) <= width) return line;
  const letters = [...line];
  for (let kept = Math.min(letters.length - 1, Math.ceil(width / 2)); kept > 1; kept--) {
    const head = Math.ceil(0.6 * kept);
    const cut = `${letters.slice(0, head).join('')}…${letters.slice(letters.length - (kept - head)).join('')}`;
    if (textWidth(cut) <= width) return cut;
  }
  return '…';
}

/** One line, or two broken at a space; after a colon where there is one and both parts then fit. */
export function wrap(text: string, width: number): string[] {
  const words = text.trim().split(/\s+/);
  const join = (from: number, to?: number): string => words.slice(from, to).join(' ');
  const fits = (line: string): boolean => textWidth(line) <= width;
  if (words.length === 1 || fits(join(0))) return [shorten(text, width)];

  let count = words.findIndex((word) => word.endsWith(':')) + 1;
  if (count === 0 || !fits(join(0, count)) || !fits(join(count))) {
    count = 1;
    while (count < words.length - 1 && fits(join(0, count + 1))) count++;
  }
  return [shorten(join(0, count), width), shorten(join(count), width)];
}

export function widestOf(lines: readonly string[]): number {
  return Math.ceil(lines.reduce((widest, line) => Math.max(widest, textWidth(line)), 0));
}
