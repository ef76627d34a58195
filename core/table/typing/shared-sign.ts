import { NUMERIC_TYPES, type ColumnType } from '../column';
import { numberIn, splitSign } from '../notation';
import type { RawColumn } from '../raw-table';
import { rangeOf } from './tally';

const MOST_DOSES = 20;

/**
 * The sign or unit that every number of a column has. Beside a bare 0.12, 12% may be on another scale; and a few
 * repeated doses such as "5 mg" are categories, unless the analyst says otherwise. `counts` is as for `markEvidence`.
 */
export function sharedSign({ numbers, texts }: RawColumn, counts: Int32Array, type?: ColumnType): string | undefined {
  if (rangeOf(numbers).nanCount < numbers.length) return undefined;
  let shared: ReturnType<typeof splitSign>;
  let [distinct, rows] = [0, 0];
  for (let position = 0; position < texts.length; position++) {
    if (counts[position] === 0) continue;
    const split = splitSign(texts[position]);
    const number = split?.number ?? texts[position];
    if (Number.isNaN(numberIn(number, 'point')) && Number.isNaN(numberIn(number, 'comma'))) continue;
    if (!split || split.sign !== (shared ??= split).sign) return undefined;
    distinct++;
    rows += counts[position];
  }
  if (type ? NUMERIC_TYPES.includes(type) : !shared?.isUnit) return shared?.sign;
  return !type && (distinct > MOST_DOSES || (distinct >= 5 && 2 * distinct > rows)) ? shared?.sign : undefined;
}
