import { formatDate } from '../dates';

/** Writes a stored number as a date, a time or a padded code; undefined where it can be none. */
export type Display = (value: number) => string | undefined;

export const SECONDS_A_DAY = 86_400;
const MILLISECONDS_A_DAY = 1000 * SECONDS_A_DAY;

/** Days since 1970-01-01. January is month 0, and months past December run on into later years. */
export function dayOf(year: number, month: number, day = 1): number {
  return new Date(0).setUTCFullYear(year, month, day) / MILLISECONDS_A_DAY;
}

export const START_OF_1960 = dayOf(1960, 0);
const [FIRST_DAY, LAST_DAY] = [dayOf(1, 0), dayOf(10_000, 0) - 1 / SECONDS_A_DAY];

export function dateText(days: number): string | undefined {
  return days >= FIRST_DAY && days <= LAST_DAY ? formatDate(days) : undefined;
}

/** Dates counted from the day `epoch`. */
export function datesFrom(epoch: number, unitsADay: number): Display {
  return (value) => dateText(epoch + value / unitsADay);
}

/** A time of day or a duration, so the hours may pass 24. */
export const clockTime: Display = (value) => {
  const seconds = Math.round(Math.abs(value));
  if (!Number.isSafeInteger(seconds)) return undefined;
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return (value < 0 ? '-' : '') + parts.map((part) => String(part).padStart(2, '0')).join(':');
};

/** The format by which a numeric identifier keeps its leading zeros. */
export function leadingZeros(width: number): Display | undefined {
  if (width < 2 || width > 40) return undefined;
  return (value) => (Number.isSafeInteger(value) && value >= 0 ? String(value).padStart(width, '0') : undefined);
}
