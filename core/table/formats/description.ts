import type { ColumnType } from '../column';
import type { Declared, RawColumn } from '../raw-table';
import type { Display } from './display';

export type Cell = number | string;

/** What a statistics file says about one variable. */
export interface Description {
  name: string;
  label: string;
  isNumeric: boolean;
  display?: Display;
  valueLabels?: { value: Cell; label: string }[];
  missingValues?: Cell[];
  missingRange?: { low: number; high: number };
  measure?: 'nominal' | 'ordinal' | 'scale';
}

/** SPSS itself takes a variable with more distinct values than this for a scale. */
const MOST_UNLABELLED_LEVELS = 24;

export function isUserMissing({ missingValues, missingRange }: Description, value: number): boolean {
  if (missingRange && value >= missingRange.low && value <= missingRange.high) return true;
  return missingValues?.includes(value) ?? false;
}

export function declare(variable: Description, column: RawColumn): Declared {
  const { label, isNumeric, display, missingRange } = variable;
  const textOf = (value: Cell): string =>
    (typeof value === 'number' && !isUserMissing(variable, value) && display?.(value)) || String(value);
  const valueLabels = (variable.valueLabels ?? [])
    .filter((entry) => entry.label !== '')
    .sort((a, b) => rank(a.value) - rank(b.value))
    .map((entry) => ({ value: textOf(entry.value), label: entry.label }));
  const type = isNumeric && !display ? declaredType(variable, column.numbers) : undefined;
  return {
    ...(label !== '' && { label }),
    ...(type && { type }),
    ...(valueLabels.length > 0 && { valueLabels }),
    ...(missingRange && { missingRanges: [missingRange] }),
    ...(isNumeric && { numbersAreExact: true }),
  };
}

/** Numbers in rising order, then texts as the file has them. */
function rank(value: Cell): number {
  return typeof value === 'number' ? value : Number.MAX_VALUE;
}

/** A measurement level is often a default that nobody looked at, so it counts only where the values bear it out. */
function declaredType(variable: Description, numbers: Float64Array): ColumnType | undefined {
  const { measure, valueLabels = [] } = variable;
  const labelled = new Set(valueLabels.map(({ value }) => value));
  if (labelled.size === 0 && measure !== 'nominal' && measure !== 'ordinal') return undefined;

  const distinct = new Set<number>();
  let [observed, unlabelled] = [0, 0];
  for (const value of numbers) {
    if (Number.isNaN(value) || isUserMissing(variable, value)) continue;
    observed++;
    if (distinct.has(value)) continue;
    distinct.add(value);
    if (!labelled.has(value) && (++unlabelled > MOST_UNLABELLED_LEVELS || !Number.isInteger(value))) return undefined;
  }
  if (distinct.size < 3) return undefined;
  const factor = measure === 'ordinal' ? 'ordinal' : 'categorical';
  if (unlabelled === 0) return factor;
  return (measure === 'nominal' || measure === 'ordinal') && observed >= 2 * distinct.size ? factor : undefined;
}
