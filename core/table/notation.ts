import { parseNumber } from './numbers';

export type DecimalMark = 'point' | 'comma';

const DASHES = /[\u2212\u2010-\u2013]/g;
/** Thousands in threes, or in the Indian manner, 1,23,456. `\s` covers the non-breaking spaces. */
const NOTATIONS = {
  point: /^([+-]?)(\d*|[1-9]\d{0,2}([,'’\s])\d{3}(?:\3\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  comma: /^([+-]?)(\d*|[1-9]\d{0,2}([.'’\s])\d{3}(?:\3\d{3})*)(?:,(\d+))?(e[+-]?\d+)?$/i,
};
const COULD_BE_NUMBER = /^[\d.,+\-\u2212\u2010-\u2013\uff0b-\uff19]/;

const SIGNED = /^([-−]?)(\p{Sc})\s?([-−]?[\d.,].*)$|^([-−]?[\d.,][\d.,'’\s]*?)\s?([%\p{Sc}])$/u;
const WITH_UNIT = /^([-−]?[\d.,][\d.,'’\s]*?)(?:\s([\p{L}°]\S{0,13})|(k?g|[cm]m|m[glL]|mmHg|°[CF]))$/u;

/** The full-width letters and digits of East Asian keyboards, as ordinary ones. */
export function narrow(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
}

/** The value of a number written with this decimal mark, with or without thousands separators; else NaN. */
export function numberIn(text: string, mark: DecimalMark): number {
  if (startsWithLetter(text) || !COULD_BE_NUMBER.test(text)) return NaN;
  const match = NOTATIONS[mark].exec(narrow(text).replace(DASHES, '-'));
  if (!match) return NaN;
  const [, sign, whole, separator, decimals = '', exponent = ''] = match;
  const isGrouped = separator !== undefined || whole.includes(',');
  return parseNumber(`${sign}${isGrouped ? whole.replace(/\D/g, '') : whole}.${decimals}${exponent}`);
}

/** The mark that a number can only have been written with, or `either` for 1,234 and 1.234. */
export function markShownBy(text: string): DecimalMark | 'either' | undefined {
  if (startsWithLetter(text)) return undefined;
  if (!text.includes(',') && !text.includes('.')) return undefined;
  const [isPoint, isComma] = [!Number.isNaN(numberIn(text, 'point')), !Number.isNaN(numberIn(text, 'comma'))];
  if (isPoint) return isComma ? 'either' : 'point';
  return isComma ? 'comma' : undefined;
}

/** A number that the analyst typed. The point marks decimals; so does a comma that can mark nothing else. */
export function typedNumber(text: string): number {
  const plain = parseNumber(text);
  if (!Number.isNaN(plain)) return plain;
  const mark = markShownBy(text) ?? 'point';
  return mark === 'either' ? NaN : numberIn(text, mark);
}

/** A number and its percent or currency sign, as a spreadsheet's format adds them, or its unit. */
export function splitSign(text: string): { number: string; sign: string; isUnit?: boolean } | undefined {
  if (startsWithLetter(text)) return undefined;
  const signed = SIGNED.exec(text);
  if (signed) return { number: signed[4] ?? signed[1] + signed[3], sign: signed[2] ?? signed[5] };
  const measured = WITH_UNIT.exec(text);
  return measured ? { number: measured[1], sign: measured[2] ?? measured[3], isUnit: true } : undefined;
}

/** A quick test that spares most words the slower ones. */
export function startsWithLetter(text: string): boolean {
  const lower = text.charCodeAt(0) | 0x20;
  return lower >= 97 && lower <= 122;
}
