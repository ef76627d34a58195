import type { DateOrder } from '../dates';
import { isMissingByDefault } from '../missing-codes';
import { numberIn, splitSign, type DecimalMark } from '../notation';
import type { RawColumn, RawTable } from '../raw-table';
import { fittingOrders } from './date-order';
import { markEvidence } from './decimal-mark';
import { countMarks, rangeOf } from './tally';

/** How a file writes numbers and dates, by those of its columns that leave no doubt. Found only if asked for. */
export interface Conventions {
  delimiter?: string;
  marks(): ReadonlySet<DecimalMark>;
  dateOrders(): ReadonlySet<DateOrder>;
}

export const NO_CONVENTIONS: Conventions = { marks: () => new Set(), dateOrders: () => new Set() };

/** Of a column's different texts, the first so many are evidence enough for the other columns. */
const MOST_TEXTS = 2000;

const known = new WeakMap<RawTable, Conventions>();

export function conventionsOf(table: RawTable): Conventions {
  let marks: Set<DecimalMark> | undefined;
  let orders: Set<DateOrder> | undefined;
  if (!known.has(table)) {
    known.set(table, {
      delimiter: table.source.layout?.delimiter,
      marks: () => (marks ??= new Set(table.columns.flatMap(marksOf))),
      dateOrders: () => (orders ??= new Set(table.columns.flatMap(ordersOf))),
    });
  }
  return known.get(table)!;
}

function marksOf(raw: RawColumn): DecimalMark[] {
  const texts = raw.texts.slice(0, MOST_TEXTS).map((text) => splitSign(text)?.number ?? text);
  const isWord = (text: string): boolean =>
    !isMissingByDefault(text) && Number.isNaN(numberIn(text, 'point')) && Number.isNaN(numberIn(text, 'comma'));
  const counts = countMarks(raw.numbers, raw.marks, raw.texts.length);
  const { point, comma } = markEvidence(raw, texts, counts);
  if (point + comma === 0) return [];
  const rowsOf = (test: (text: string) => boolean): number =>
    texts.reduce((sum, text, position) => sum + (test(text) ? counts[position] : 0), 0);
  const numberCount =
    raw.numbers.length - rangeOf(raw.numbers).nanCount + rowsOf((text) => !isWord(text) && !isMissingByDefault(text));
  return rowsOf(isWord) > numberCount ? [] : [comma > point ? 'comma' : 'point'];
}

function ordersOf({ texts }: RawColumn): DateOrder[] {
  const { orders } = fittingOrders(texts.slice(0, MOST_TEXTS));
  return orders.length === 1 ? orders : [];
}
