import { isFactor, type Column } from '../table/column';
import { observedLevels } from './design-matrix';
import type { ModelInput } from './findings';

/** The description of a column that a fitted model keeps. Pass the rows that the fit used. */
export function modelInput(column: Column): ModelInput {
  const { name, label, type, levels, levelLabels } = column;
  return { name, label, type, levels, levelLabels, knownLevels: isFactor(column) ? observedLevels(column) : [] };
}

/** A column for an export. NaN is an empty cell; with `levels`, the values index them. */
export function outputColumn(name: string, values: Float64Array, levels: readonly string[] = []): Column {
  const missingCount = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  return { name, type: levels.length > 0 ? 'categorical' : 'continuous', values, levels, missingCount };
}

/** `column` with each gap replaced by `fill(row)`. Observed cells are copied bit for bit. */
export function filledColumn(column: Column, fill: (row: number) => number): Column {
  const values = column.values.map((value, row) => (Number.isNaN(value) ? fill(row) : value));
  return { ...column, values, missingCount: outputColumn(column.name, values).missingCount };
}
