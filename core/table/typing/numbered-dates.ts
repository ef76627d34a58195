import type { Cells } from '../cells';
import type { ColumnSettings } from '../dataset';
import { formatDate, parseDate } from '../dates';
import type { RawColumn } from '../raw-table';
import { answer, type Remarks } from './asking';
import { distinctNumbers, rangeOf } from './tally';

/** Spreadsheets count days from 1899-12-30. Below 2100 a number may as well be a year. */
const SERIAL_OF_1970 = 25_569;
const [FIRST_SERIAL, LAST_SERIAL] = [2101, 73_050];
/** 1990 to 2035, a band too narrow for most measurements. */
const RECENT_SERIALS = [32_874, 49_674];

/** The date that 20240331 or the serial number 45382 would stand for. */
function dateOf(value: number): string | undefined {
  if (value >= FIRST_SERIAL && value <= LAST_SERIAL) return formatDate(value - SERIAL_OF_1970);
  const dashed = String(value).replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3');
  return Number.isNaN(parseDate(dashed)) ? undefined : dashed;
}

/** For a column that the analyst says holds dates. Among dates that are written out, a number stays a stray. */
export function numbersAsDates(
  { raw, numbers, wordCount, numberCount }: Cells,
  settings: ColumnSettings,
): Remarks & { settings: ColumnSettings } {
  const found = (wordCount > numberCount ? [] : distinctNumbers(numbers, Infinity)).flatMap((number) => {
    const value = dateOf(number);
    return value ? [{ text: String(number), value }] : [];
  });
  if (found.length === 0) return { settings, warnings: [], queries: [] };
  return {
    settings: { ...settings, replacements: [...found, ...(settings.replacements ?? [])] },
    warnings: [
      `The numbers in "${raw.name}" were read as dates: ${found[0].text} is ${found[0].value}. Check that against a date you know.`,
    ],
    queries: [],
  };
}

/** Numbers that could all be dates: under a name such as "visit_date", or all of them recent. */
export function suggestDates({ name }: RawColumn, numbers: Float64Array): Remarks {
  const { lowest, highest } = rangeOf(numbers);
  const isNamed =
    /(?:^|[^a-z])(?:dat(?:e|um)|dob|fecha)(?![a-z])|date$/i.test(name) && !/update|candidate|days/i.test(name);
  const isRecent = lowest >= RECENT_SERIALS[0] && highest <= RECENT_SERIALS[1] && lowest < highest;
  if (!(isNamed || isRecent) || !dateOf(lowest) || !dateOf(highest)) return { warnings: [], queries: [] };
  const message = `"${name}" was read as numbers, but they may be dates: ${highest} would be ${dateOf(highest)}.`;
  const answers = [answer(name, 'Read them as dates', { type: 'date' })];
  return { warnings: [message], queries: [{ kind: 'suggestion', message, columns: [name], answers }] };
}
