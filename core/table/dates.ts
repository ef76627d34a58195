export type DateOrder = 'dmy' | 'mdy' | 'ymd';

const DAY = 86_400_000;
const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)((?:[T ]\d\d:\d\d).*)?$/;
const TIME =
  /^[T\s,:]+(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s?(?:([ap])\.?m\.?)?\s?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i;
const IN_FIGURES = /^(\d{4}|\d\d?)([-/.])\s?(\d\d?)\2\s?(\d{4}|\d\d?)([T\s,].+)?$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th)?[-/.\s]*(\p{L}{3,10})[-/.,\s]*(\d{4}|\d\d)([T\s,:].+)?$/iu;
const NAME_THEN_DAY = /^(\p{L}{3,10})[-/.\s]+(\d\d?)(?:st|nd|rd|th)?[-/,\s]+(\d{4}|\d\d)([T\s,].+)?$/iu;
const YEAR_THEN_NAME = /^(\d{4})[-/\s](\p{L}{3,10})[-/\s](\d\d?)([T\s,].+)?$/u;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/i;
/** In English, German, French, Spanish, Italian, Dutch and Portuguese. */
const MONTHS = [
  'january januar janvier enero gennaio januari janeiro',
  'february februar février febrero febbraio februari fevereiro',
  'march märz mrz mars marzo maart mrt março',
  'april avril abril aprile',
  'may mai mayo maggio mei maio',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august août agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember décembre diciembre dicembre dezembro',
].map((names) => ` ${names}`);

/** As in Excel, 29 is 2029 and 30 is 1930. */
export const FIRST_SHORT_YEAR = 1930;

/** A date's three figures as written, with the order where the spelling fixes it. */
export interface DateParts {
  figures: [string, string, string];
  order?: DateOrder;
  separator?: string;
  time?: string;
}

export function splitDate(cell: string): DateParts | undefined {
  if (cell.length < 6 || cell.length > 60) return undefined;
  const figures = IN_FIGURES.exec(cell);
  if (figures) {
    const [, first, separator, second, third, time] = figures;
    if (first.length === 4)
      return third.length > 2 ? undefined : { figures: [first, second, third], order: 'ymd', time };
    // 1.2.10 is more likely a version or a section.
    if (third.length === 1 || (separator === '.' && third.length === 2 && second.length === 1)) return undefined;
    return { figures: [first, second, third], separator, time };
  }
  const text = cell.replace(WEEKDAY, '');
  return (
    withMonthName(DAY_THEN_NAME.exec(text), 'dmy') ??
    withMonthName(NAME_THEN_DAY.exec(text), 'mdy') ??
    withMonthName(YEAR_THEN_NAME.exec(text), 'ymd')
  );
}

function withMonthName(match: RegExpExecArray | null, order: DateOrder): DateParts | undefined {
  if (!match) return undefined;
  const figures: DateParts['figures'] = [match[1], match[2], match[3]];
  const start = ` ${figures[order.indexOf('m')].toLowerCase()}`;
  const months = MONTHS.flatMap((names, month) => (names.includes(start) ? [month + 1] : []));
  if (months.length !== 1) return undefined;
  figures[order.indexOf('m')] = String(months[0]);
  return { figures, order, time: match[4] };
}

/** The days since 1970-01-01, or NaN if there is no such date. The spelling's own order comes before `usual`. */
export function daysOf({ figures, order: own, time }: DateParts, usual: DateOrder): number {
  const order = own ?? usual;
  const [year, month, day] = [figures[order.indexOf('y')], +figures[order.indexOf('m')], +figures[order.indexOf('d')]];
  const fullYear = year.length === 4 ? +year : FIRST_SHORT_YEAR + ((+year + 2000 - FIRST_SHORT_YEAR) % 100);
  const date = new Date(0);
  date.setUTCFullYear(fullYear, month - 1, day);
  // A Date would turn 30 February into a day in March.
  if (year.length === 1 || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return NaN;
  return (date.getTime() + (time ? millisecondsOf(time) : 0)) / DAY;
}

function millisecondsOf(time: string): number {
  const match = TIME.exec(time);
  if (!match) return NaN;
  const [, hours, minutes, written = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = match;
  const seconds = Number(written.replace(',', '.'));
  if (+hours > (half ? 12 : 24) || +minutes > 59 || seconds >= 61) return NaN;
  const hour = half ? (+hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hours;
  const zone = (sign === '-' ? -1 : 1) * (60 * +zoneHours + +zoneMinutes);
  return Math.round(((60 * hour + +minutes - zone) * 60 + seconds) * 1000);
}

/** The days since 1970-01-01 of an ISO 8601 date, with or without a time; NaN for any other text. */
export function parseDate(text: string): number {
  const match = ISO_DATE.exec(text);
  return match ? daysOf({ figures: [match[1], match[2], match[3]], time: match[4] }, 'ymd') : NaN;
}

/** "2024-03-01", or "2024-03-01 14:30:00" when there is a time of day. */
export function formatDate(days: number): string {
  const [day, time] = new Date(Math.round(days * 86_400) * 1000).toISOString().split(/[T.]/);
  return time === '00:00:00' ? day : `${day} ${time}`;
}
