import { formatDate } from '../dates';
import type { CellValue } from './sheet';

/** Turns a stored number into what its format says that it is. */
export type NumberReader = (value: number) => CellValue;

/** The serial number of 1970-01-01 in each of Excel's date systems. */
const [EPOCH_1900, EPOCH_1904] = [25_569, 24_107];
const DAYS_TO_YEAR_10000 = 2_932_897;

/** The formats that a file gives by number alone (ECMA-376 part 1, 18.8.30), as far as they are dates or times. */
export function builtInFormat(id: number): string {
  const within = (low: number, high: number): boolean => id >= low && id <= high;
  if (id === 46 || id === 79) return '[h]:mm:ss';
  if (id === 47 || id === 80) return 'mm:ss.0';
  if (within(18, 21) || within(32, 33) || id === 45 || within(75, 76) || id === 78) return 'h:mm:ss';
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? 'yyyy-mm-dd' : 'General';
}

/** Dates and times become ISO text, free of any time zone. A code keeps its leading zeros. Nothing is rounded. */
export function numberReader(format: string, uses1904: boolean): NumberReader {
  const letters = format.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, '').split(';')[0];
  const isElapsed = /\[(?:h+|m+|s+)\]/i.test(format);
  if (!isElapsed && !/[dmyhs]/i.test(letters.replace(/.*[#?].*|^0.*/, ''))) return codeReader(format);

  const isTime = isElapsed || (/[hs]/i.test(letters) && !/[dy]/i.test(letters));
  const decimals = /s\]?\.(0+)/i.exec(format)?.[1].length ?? 0;
  return (serial) => {
    // Under a format that shows only the hour, a large serial is still a date.
    if (isTime && (isElapsed || serial < 366)) return clockTime(serial * 86_400, decimals);
    const days = uses1904 ? serial - EPOCH_1904 : serial - EPOCH_1900 + (serial < 60 ? 1 : 0);
    if (days >= DAYS_TO_YEAR_10000 || serial < (uses1904 ? -EPOCH_1900 : 0)) return serial;
    if (uses1904) return formatDate(days);
    // Excel shows two days that never were. They stay as it shows them, so that they are not taken for real ones.
    if (serial === 0) return '1900-01-00';
    if (Math.floor(serial) === 60) return '1900-02-29';
    return serial < 1 ? clockTime(serial * 86_400, decimals) : formatDate(days);
  };
}

/** Formats such as 00000, 000-0000 and "P"000 are how a sheet keeps the leading zeros of a code. */
function codeReader(format: string): NumberReader {
  const pattern = format.split(';')[0].replace(/\[[^\]]*\]|_.|["\\]/g, '');
  const [, prefix, body] = /^([A-Za-z]+-?)?(0[0 -]*0)$/.exec(pattern) ?? [];
  if (body === undefined) return (value) => value;
  const width = body.replace(/[ -]/g, '').length;
  return (value) => {
    if (!Number.isSafeInteger(value) || value < 0) return value;
    const digits = String(value).padStart(width, '0');
    let next = digits.length - width;
    const code = (prefix ?? '') + digits.slice(0, next) + body.replace(/0/g, () => digits[next++]);
    return code === String(value) && digits.length < 16 ? value : code;
  };
}

/** "08:30:00". The hours run past 24 for a duration. */
export function clockTime(seconds: number, decimals = 0): string {
  const [whole, fraction] = Math.abs(seconds).toFixed(Math.min(decimals, 9)).split('.');
  const parts = [Math.floor(Number(whole) / 3600), Math.floor(Number(whole) / 60) % 60, Number(whole) % 60];
  const time = parts.map((part) => String(part).padStart(2, '0')).join(':');
  return `${seconds < 0 ? '-' : ''}${time}${Number(fraction) > 0 ? `.${fraction}` : ''}`;
}

/** A date that the file stores as ISO text, spelled as those stored as serial numbers are. */
export function isoDate(text: string): string {
  const [, day, time = '00:00'] = /^(\d{4}-\d\d-\d\d)(?:T([\d:.]+))?Z?$/.exec(text) ?? [];
  const days = Date.parse(`${day}T${time}Z`) / 86_400_000;
  return day === undefined || Number.isNaN(days) ? text : formatDate(days);
}
