import { daysOf, splitDate, type DateOrder, type DateParts } from '../dates';

/** The orders that a column's own dates leave open, and a date that they read differently. */
export interface FittingOrders {
  /** Empty where no date depends on the order. */
  orders: DateOrder[];
  example?: string;
  /** Some dates fit only one order, and some only another. */
  isMixed?: boolean;
}

export function fittingOrders(
  texts: readonly string[],
  parts: readonly (DateParts | undefined)[] = texts.map(splitDate),
): FittingOrders {
  const open = parts.flatMap((date, position) => (date && !date.order ? [{ date, text: texts[position] }] : []));
  // The year comes first in two figures only with hyphens, or where nothing else fits.
  const mayStartWithYear = open.every(({ date }) => date.figures[2].length === 2 && date.figures[0].length === 2);
  const candidates: DateOrder[] = mayStartWithYear ? ['dmy', 'mdy', 'ymd'] : ['dmy', 'mdy'];
  const readings = open
    .map(({ date, text }) => ({ text, days: candidates.map((order) => daysOf(date, order)) }))
    .filter(({ days }) => days.some((day) => !Number.isNaN(day)));
  if (readings.length === 0) return { orders: [] };

  let fitting = candidates.flatMap((_, at) => (readings.some(({ days }) => Number.isNaN(days[at])) ? [] : [at]));
  if (fitting.length === 0) return { orders: candidates, example: readings[0].text, isMixed: true };
  if (fitting.length > 1 && open[0].date.separator !== '-') fitting = fitting.filter((at) => candidates[at] !== 'ymd');
  const differing = readings.find(({ days }) => fitting.some((at) => days[at] !== days[fitting[0]]));
  return { orders: fitting.map((at) => candidates[at]), example: differing?.text };
}
