import { Refusal } from '../../common/refusal';
import { isFactor, type Column } from '../column';
import { parseDate } from '../dates';
import { parseNumber } from '../numbers';
import type { Comparison, Condition, Rule } from '../steps';
import { findLevel, settledColumn, type Stage } from './stage';

const COMPARE: Record<Comparison, (value: number, bound: number) => boolean> = {
  '=': (value, bound) => value === bound,
  '≠': (value, bound) => value !== bound,
  '<': (value, bound) => value < bound,
  '≤': (value, bound) => value <= bound,
  '>': (value, bound) => value > bound,
  '≥': (value, bound) => value >= bound,
};

/**
 * For each row 1, 0, or NaN for unknown, by Kleene's logic, as in R and SQL: one false condition settles "all" and one
 * true condition settles "any", whatever else is missing. A compiled Arquero filter has no third value.
 */
export function evaluateRule(stage: Stage, { match, conditions }: Rule): Float64Array {
  if (conditions.length === 0) throw new Refusal('The rule has no condition. Add one.');
  const decisive = match === 'any' ? 1 : 0;
  const truth = new Float64Array(stage.rowCount).fill(1 - decisive);
  for (const condition of conditions) {
    const column = settledColumn(stage, condition.column);
    const test = testOf(column, condition);
    for (let row = 0; row < truth.length; row++) {
      if (truth[row] === decisive) continue;
      const answer = test(column.values[row]);
      if (answer !== 1 - decisive) truth[row] = answer;
    }
  }
  return truth;
}

function testOf(column: Column, condition: Condition): (value: number) => number {
  if (!('value' in condition || 'values' in condition)) {
    return (value) => Number(Number.isNaN(value) === (condition.is === 'missing'));
  }
  const { name } = column;
  const [is, texts] = 'values' in condition ? (['=', condition.values] as const) : [condition.is, [condition.value]];
  if (texts.length === 0) throw new Refusal(`The condition on "${name}" has no value. Choose one or more.`, [name]);
  if (is !== '=' && is !== '≠') requireOrder(column, is);
  const compare = COMPARE[is];
  const tests = texts.map((text): ((value: number) => boolean) => {
    const bound = valueOf(column, text);
    // "Up to 31 December" takes in the whole of that day.
    const byDay = column.type === 'date' && !text.includes(':');
    return (value) => compare(byDay ? Math.floor(value) : value, bound);
  });
  return (value) => (Number.isNaN(value) ? NaN : Number(tests.some((test) => test(value))));
}

function hasLevels(column: Column): boolean {
  return isFactor(column) || column.type === 'identifier' || column.type === 'text';
}

function requireOrder(column: Column, is: Comparison): void {
  const { name, type } = column;
  if (!hasLevels(column) || type === 'ordinal') return;
  throw new Refusal(
    `"${name}" has the type ${type}, so its values have no order for ${is}. Name the values, or change its type.`,
    [name],
  );
}

function valueOf(column: Column, text: string): number {
  if (hasLevels(column)) return findLevel(column, text);
  const isDate = column.type === 'date';
  const value = isDate ? parseDate(text.trim()) : parseNumber(text.trim());
  if (!Number.isNaN(value)) return value;
  const wanted = isDate ? 'a date written as 2024-03-31' : 'a number written as 1234.5';
  throw new Refusal(`Compare "${column.name}" with ${wanted}; got "${text}".`, [column.name]);
}
