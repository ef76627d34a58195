import { dateText, datesFrom, dayOf, leadingZeros, SECONDS_A_DAY, START_OF_1960, type Display } from '../display';

/** The years in which 1 January, and 1 July, followed a leap second (IERS Bulletin C). */
const JANUARIES = [1973, 1974, 1975, 1976, 1977, 1978, 1979, 1980, 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017];
const JULIES = [1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015];
const A_DAY = 1000 * SECONDS_A_DAY;
/** When each leap second ended, in the milliseconds of %tC, which counts them. */
const LEAP_SECONDS = [...JANUARIES.map((year) => dayOf(year, 0)), ...JULIES.map((year) => dayOf(year, 6))]
  .sort((a, b) => a - b)
  .map((day, earlier) => (day - START_OF_1960) * A_DAY + 1000 * (earlier + 1));

const milliseconds = datesFrom(START_OF_1960, A_DAY);

/** A week, month, quarter or half-year is read as its first day. */
function periodsOf(months: number): Display {
  return (value) => dateText(dayOf(1960, months * Math.floor(value)));
}

const weeks: Display = (value) => {
  const years = Math.floor(value / 52);
  return dateText(dayOf(1960 + years, 0) + 7 * Math.floor(value - 52 * years));
};

const BY_LETTER = new Map<string, Display>([
  ['c', milliseconds],
  ['C', (value) => milliseconds(value - 1000 * LEAP_SECONDS.filter((end) => end <= value).length)],
  ['d', datesFrom(START_OF_1960, 1)],
  ['w', weeks],
  ['m', periodsOf(1)],
  ['q', periodsOf(3)],
  ['h', periodsOf(6)],
]);

export function displayOf(format: string): Display | undefined {
  const zeros = /^%0(\d+)\.0f$/.exec(format);
  if (zeros) return leadingZeros(Number(zeros[1]));
  const date = /^%-?(?:t(.)|(d))/.exec(format);
  return date ? BY_LETTER.get(date[1] ?? date[2]) : undefined;
}
