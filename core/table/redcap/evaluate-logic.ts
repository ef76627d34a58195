import { parseNumber } from '../numbers';
import type { Logic } from './parse-logic';

/** An answer that was due but is absent. What rests on it is unknown too, as in Kleene's three-valued logic. */
export const UNKNOWN = Symbol('unknown');
/** The empty text is the answer to a question that was not asked. */
export type Value = string | number | typeof UNKNOWN;
export type RowValue = (row: number) => Value;
export type Reference = Extract<Logic, { kind: 'field' }>;

type Known = string | number;

const CALCULATIONS = new Map<string, (values: number[]) => number>([
  ['+', ([a, b]) => a + b],
  ['-', ([a, b]) => a - b],
  ['*', ([a, b]) => a * b],
  ['/', ([a, b]) => a / b],
  ['^', ([a, b]) => a ** b],
  ['abs', ([a]) => Math.abs(a)],
  // These three pass over blanks.
  ['sum', (values) => (present(values).length > 0 ? present(values).reduce((a, b) => a + b) : NaN)],
  ['min', (values) => Math.min(...present(values))],
  ['max', (values) => Math.max(...present(values))],
]);

/** Turns logic into a function of the row. `resolve` gives the reader of each field that it mentions. */
export function compileLogic(logic: Logic, resolve: (reference: Reference) => RowValue): RowValue {
  if (logic.kind === 'literal') return () => logic.text;
  if (logic.kind === 'field') return resolve(logic);
  const { operator } = logic;
  const operands = logic.operands.map((operand) => compileLogic(operand, resolve));
  const [left, right] = operands;

  if (operator === 'and' || operator === 'or') {
    const decisive = operator === 'or';
    return (row) => {
      const [a, b] = [truthOf(left(row)), truthOf(right(row))];
      if (a === decisive || b === decisive) return Number(decisive);
      return a === undefined || b === undefined ? UNKNOWN : Number(!decisive);
    };
  }
  // To ask whether a field is blank is to ask about the gap itself, so the gap is the answer.
  const asksIfBlank =
    (operator === '=' || operator === '<>') &&
    logic.operands.some((operand) => operand.kind === 'literal' && operand.text === '');
  return (row) => {
    const values = operands.map((operand) => operand(row));
    if (!asksIfBlank && values.includes(UNKNOWN)) return UNKNOWN;
    const known = values.map((value) => (value === UNKNOWN ? '' : value));
    return operate(operator, known);
  };
}

export function truthOf(value: Value): boolean | undefined {
  return value === UNKNOWN ? undefined : value !== '' && numberOf(value) !== 0;
}

function operate(operator: string, values: Known[]): Value {
  if (operator === 'not') return Number(!truthOf(values[0]));
  const calculate = CALCULATIONS.get(operator);
  if (!calculate) return compare(operator, values[0], values[1]);
  const result = calculate(values.map(numberOf));
  if (Number.isFinite(result)) return result;
  return values.includes('') ? '' : UNKNOWN;
}

function compare(operator: string, left: Known, right: Known): Value {
  const [a, b] = [numberOf(left), numberOf(right)];
  let order = a - b;
  if (operator === '=' || operator === '<>') {
    const isEqual = order === 0 || String(left).toLowerCase() === String(right).toLowerCase();
    return Number(isEqual === (operator === '='));
  }
  if (left === '' || right === '') return 0;
  if (Number.isNaN(order)) {
    // Of texts, only dates and times written from the year or hour down have a sure order.
    const [isDate, isTime] = [/^\d{4}-\d\d-\d\d/, /^\d\d:\d\d/].map((shape) =>
      [left, right].every((side) => shape.test(String(side))),
    );
    if (!isDate && !isTime) return UNKNOWN;
    order = left < right ? -1 : Number(left > right);
  }
  return Number(order === 0 ? operator.endsWith('=') : order < 0 === operator.startsWith('<'));
}

function numberOf(value: Known): number {
  return typeof value === 'number' ? value : parseNumber(value);
}

function present(values: number[]): number[] {
  return values.filter((value) => !Number.isNaN(value));
}
