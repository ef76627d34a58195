import { createListedRows, type ListedRows } from '../../compute/simd/listed-rows';
import { range } from '../../compute/vector';
import { isFactor } from '../../table/column';
import { gapRows } from '../../table/filled-gaps';
import { observedLevels, termsOf, type Term } from '../design-matrix';
import { isConstant } from '../regression/collinearity';
import type { ImputationColumn } from './columns';

export type ColumnModel = 'pmm' | 'norm' | 'logistic' | 'multinomial' | 'proportional odds' | 'constant';

export function modelFor(column: ImputationColumn, continuous: 'pmm' | 'norm'): ColumnModel {
  if (isConstant(column)) return 'constant';
  if (!isFactor(column)) return column.staysCount ? 'pmm' : continuous;
  if (observedLevels(column).length === 2) return 'logistic';
  return column.type === 'ordinal' ? 'proportional odds' : 'multinomial';
}

export interface Variable {
  column: ImputationColumn;
  /** Its place in the order of visits. */
  order: number;
  terms: Term[];
  /** Where each term is in the table. */
  positions: number[];
  /** Of a factor: the levels that occur. */
  levels: number[];
  observed: Int32Array;
  missing: Int32Array;
}

/** The intercept and the standardised terms of all columns, as a chain has filled them so far. */
export interface WorkingTable extends ListedRows {
  rowCount: number;
  variables: Variable[];
  /** The variable at each position; none at 0, the intercept. */
  owners: (Variable | undefined)[];
}

/** After the patients' rows come two for each term, low and high in it and average in all others. */
export function pseudoRow({ rowCount }: WorkingTable, position: number, side: number): number {
  return rowCount + 2 * position + side;
}

export function writeValue({ x }: WorkingTable, { terms, positions }: Variable, row: number, value: number): void {
  for (let index = 0; index < terms.length; index++) {
    const { level, centre, scale } = terms[index];
    x.data[row * x.columns + positions[index]] =
      ((level === undefined ? value : Number(value === level)) - centre) / scale;
  }
}

/** `columns` are in the order of visits. Gaps hold the mean until a chain starts. */
export function buildWorkingTable(columns: readonly ImputationColumn[]): WorkingTable {
  const rowCount = columns[0].values.length;
  const allRows = range(rowCount);
  const owners: WorkingTable['owners'] = [undefined];
  const variables = columns.map((column, order) => {
    const { values, missingCount } = column;
    const terms = isConstant(column) ? [] : termsOf(column);
    const variable: Variable = {
      column,
      order,
      terms,
      positions: terms.map((_, index) => owners.length + index),
      levels: isFactor(column) ? observedLevels(column) : [],
      observed: missingCount === 0 ? allRows : allRows.filter((row) => !Number.isNaN(values[row])),
      missing: gapRows(column),
    };
    owners.push(...terms.map(() => variable));
    return variable;
  });

  const pseudoRows = 2 * owners.length;
  const mostLevels = Math.max(1, ...variables.map(({ levels }) => levels.length));
  const listed = createListedRows(rowCount + pseudoRows, owners.length, rowCount + pseudoRows * mostLevels);
  const table = { ...listed, rowCount, variables, owners };
  const { data, columns: width } = table.x;
  for (let row = 0; row < table.x.rows; row++) data[row * width] = 1;
  for (const variable of variables) {
    const { observed, column, terms, positions } = variable;
    for (let index = 0; index < observed.length; index++) {
      writeValue(table, variable, observed[index], column.values[observed[index]]);
    }
    terms.forEach(({ level, centre, scale }, index) => {
      // One SD either side of the mean would say almost nothing about a rare level, so an indicator takes 0 and 1.
      const sides = level === undefined ? [-1, 1] : [-centre / scale, (1 - centre) / scale];
      sides.forEach(
        (value, side) => (data[pseudoRow(table, positions[index], side) * width + positions[index]] = value),
      );
    });
  }
  return table;
}

/** Coefficients of the terms at `positions`, spread over the table's width. */
export function spread({ x }: WorkingTable, positions: readonly number[], coefficients: Float64Array): Float64Array {
  const all = new Float64Array(x.columns);
  for (let index = 0; index < positions.length; index++) all[positions[index]] = coefficients[index];
  return all;
}
