import { observedMoments } from '../../compute/vector';
import { observedLevels } from '../../models/design-matrix';
import { inNameOrder } from '../../models/estimates';
import { isFactor, type Column } from '../../table/column';

/** A column on the network's scale: from 0 at its least observed value to 1 at its greatest, after any logarithm. */
export interface Scaled {
  column: Column;
  /** NaN where missing. */
  values: Float64Array;
  /** Of the observed scaled values. */
  mean: number;
  standardDeviation: number;
  /** To the column's units: a whole number for a count or a level, and never outside the observed range. */
  restore(scaled: number): number;
}

export interface ScaledTable {
  rowCount: number;
  /** The columns to impute, in name order. */
  targets: Scaled[];
  /** The values of the targets, then of every other input. */
  inputs: Float64Array[];
}

export function observedRange({ values }: Column): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** A logarithm is of the value or, where there are zeros, of the value plus the least positive one, whatever the unit. */
export function scaleColumn(column: Column, isLogged: boolean): Scaled {
  const [least, greatest] = observedRange(column);
  const offset =
    least > 0 ? 0 : column.values.reduce((low, value) => (value > 0 && value < low ? value : low), Infinity);
  const forward = (value: number): number => (isLogged ? Math.log(value + offset) : value);
  const [low, width] = [forward(least), forward(greatest) - forward(least) || 1];
  const values = column.values.map((value) => (forward(value) - low) / width);
  const restore = (scaled: number): number => {
    const value = isLogged ? Math.exp(low + width * scaled) - offset : low + width * scaled;
    return Math.min(greatest, Math.max(least, column.type === 'continuous' ? value : Math.round(value)));
  };
  return { column, values, ...observedMoments(values), restore };
}

export function scaleTable(
  features: readonly Column[],
  auxiliary: readonly Column[],
  logged: readonly string[],
): ScaledTable {
  const scale = (column: Column): Scaled => scaleColumn(column, logged.includes(column.name));
  const targets = inNameOrder(features.filter(({ missingCount }) => missingCount > 0)).map(scale);
  const others = inNameOrder([...features.filter(({ missingCount }) => missingCount === 0), ...auxiliary]).flatMap(
    (column) =>
      isFactor(column) && column.type !== 'ordinal'
        ? observedLevels(column)
            .slice(1)
            .map((level) => column.values.map((value) => (Number.isNaN(value) ? NaN : Number(value === level))))
        : [scale(column).values],
  );
  return { rowCount: features[0].values.length, targets, inputs: [...targets.map(({ values }) => values), ...others] };
}
