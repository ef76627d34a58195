import type { Cells } from '../cells';
import { daysOf, splitDate, type DateOrder } from '../dates';
import type { Conventions } from './conventions';
import { fittingOrders, type FittingOrders } from './date-order';
import { spellOut } from './spelling';
import { countMarks } from './tally';

/** A column's words, read as dates. */
export interface DateCells extends FittingOrders {
  /** For each text; NaN unless it is a date. Where the order is in doubt, NaN too for the dates that depend on it. */
  days: Float64Array;
  /** The rows and the different texts that are dates in some order. */
  dateCount: number;
  distinctCount: number;
  order?: DateOrder;
  isInDoubt: boolean;
  /** Why that order, where the column's own dates leave it open. */
  grounds?: string;
  hasShortYears: boolean;
}

/** A column with no date among its first so many different words is not searched further. */
const WORDS_TO_TRY = 200;

export function readDates(cells: Cells, chosen: DateOrder | undefined, file: Conventions): DateCells | undefined {
  if (!cells.words.slice(0, WORDS_TO_TRY).some(splitDate)) return undefined;
  const parts = cells.spellings.map((text, position) => (cells.isWordText[position] ? splitDate(text) : undefined));
  const fitting = fittingOrders(cells.spellings, parts);
  const isDotted = parts.every((date) => !date || date.order || date.separator === '.');
  const { order, grounds } = chosen ? { order: chosen, grounds: undefined } : decideOrder(fitting, isDotted, file);
  const isInDoubt = !order && fitting.orders.length > 0;

  const days = new Float64Array(parts.length).fill(NaN);
  let [dateCount, distinctCount, hasShortYears] = [0, 0, false];
  parts.forEach((date, position) => {
    if (!date) return;
    const own = date.order ?? order;
    if (own) days[position] = daysOf(date, own);
    if (Number.isNaN(days[position]) && fitting.orders.every((other) => Number.isNaN(daysOf(date, other)))) return;
    dateCount += cells.textCounts[position];
    distinctCount++;
    hasShortYears ||= date.figures[own === 'ymd' ? 0 : 2].length === 2;
  });
  return { ...fitting, days, dateCount, distinctCount, order, isInDoubt, grounds, hasShortYears };
}

function decideOrder(
  { orders, example, isMixed }: FittingOrders,
  isDotted: boolean,
  file: Conventions,
): Pick<DateCells, 'order' | 'grounds'> {
  if (isMixed) return {};
  if (example === undefined) return { order: orders.at(0) };
  const shown = [...file.dateOrders()];
  if (shown.length === 1 && orders.includes(shown[0]))
    return { order: shown[0], grounds: "as in the file's other dates" };
  if (shown.length > 0 || orders.join() !== 'dmy,mdy') return {};
  if (isDotted) return { order: 'dmy', grounds: 'as is usual for dates with points' };
  const hasDecimalCommas = [...file.marks()].join() === 'comma';
  return hasDecimalCommas ? { order: 'dmy', grounds: 'as is usual beside decimal commas' } : {};
}

/** The cells with their dates as the numbers, and everything else that is no gap as words. */
export function cellsAsDates(cells: Cells, { days }: DateCells): Cells {
  const raw = spellOut(cells.raw, () => true);
  const textCounts = raw === cells.raw ? cells.textCounts : countMarks(raw.numbers, raw.marks, raw.texts.length);
  const gapKinds = raw.texts.map((_, position) => cells.gapKinds.at(position));
  const dayOf = Float64Array.from(raw.texts, (_, position) => days.at(position) ?? NaN);
  const isWordText = Uint8Array.from(dayOf, (day, at) => +(Number.isNaN(day) && !gapKinds[at] && textCounts[at] > 0));
  const wordCount = textCounts.reduce((sum, count, position) => sum + count * isWordText[position], 0);
  const numbers = new Float64Array(raw.marks.length);
  for (let row = 0; row < numbers.length; row++) numbers[row] = dayOf[raw.marks[row]];
  const words = raw.texts.filter((_, position) => isWordText[position]);
  const numberCount = cells.numberCount + cells.wordCount - wordCount;
  return {
    ...cells,
    raw,
    numbers,
    textCounts,
    spellings: raw.texts,
    isWordText,
    gapKinds,
    words,
    numberCount,
    wordCount,
  };
}
