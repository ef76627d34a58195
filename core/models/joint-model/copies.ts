import { Random } from '../../compute/random';
import { columnOf, rowOf, zeros, type Matrix } from '../../compute/matrix';
import { range, valuesAt } from '../../compute/vector';
import type { Column } from '../../table/column';
import { buildDesign } from '../design-matrix';
import { groupByPattern, rowsByPattern, splitColumns } from '../patterns';
import { drawLevels } from './factors';
import type { Layout } from './layout';

/** A row with more combinations of missing levels than this gets this many, drawn at random. */
export const MOST_COPIES = 256;

export interface Rows {
  /** The standardised terms. NaN is missing, here and below. */
  x: Matrix;
  y: Float64Array;
  /** For each incomplete factor, every row's position in its `levels`. */
  levels: Float64Array[];
  weights?: Float64Array;
}

/** Rows that lack the same numbers. */
export interface Pattern {
  /** Positions in Z. */
  missing: number[];
  /** Its units, from `from` up to but not including `to`. */
  from: number;
  to: number;
  /** Where its vector u and its matrix C start, in arrays that hold those of all patterns. */
  vectorAt: number;
  matrixAt: number;
}

/** The rows in order of pattern, as "units", each with one copy for every combination of its missing levels. */
export interface Copies {
  patterns: Pattern[];
  /** By unit: the row it came from, its outcome, its weight, and its first copy (with one more to end the last). */
  rows: Int32Array;
  y: Float64Array;
  weights: Float64Array;
  starts: Int32Array;
  /** By copy: the terms, with 0 for a missing number; each factor's level; and minus the log of its expected draws. */
  x: Matrix;
  levels: Int32Array[];
  offsets: Float64Array;
}

/** `columns` are in the layout's order. */
export function rowsOf(layout: Layout, columns: readonly Column[], y: Float64Array): Rows {
  const { x, positions } = buildDesign(columns, layout.termsByColumn);
  columns.forEach(({ values, missingCount }, column) => {
    for (let row = 0; missingCount > 0 && row < x.rows; row++) {
      if (Number.isNaN(values[row])) for (const position of positions[column]) x.data[row * x.columns + position] = NaN;
    }
  });
  const levels = layout.factors.map((factor) =>
    columns[factor.column].values.map((level) =>
      Number.isNaN(level) ? NaN : Math.max(0, factor.levels.indexOf(level)),
    ),
  );
  return { x, y, levels };
}

export function takeFromRows({ x, y, levels }: Rows, rows: ArrayLike<number>): Rows {
  const taken = zeros(rows.length, x.columns);
  for (let index = 0; index < rows.length; index++) taken.data.set(rowOf(x, rows[index]), index * x.columns);
  const take = (values: Float64Array): Float64Array => valuesAt(values, rows);
  return { x: taken, y: take(y), levels: levels.map(take) };
}

export function countCombinations({ factors }: Layout, levels: readonly Float64Array[], row: number): number {
  let count = 1;
  for (let index = 0; index < factors.length; index++) {
    if (Number.isNaN(levels[index][row])) count *= factors[index].levels.length;
  }
  return count;
}

/**
 * Given `sampling`, a row with too many combinations draws some from the factors' model at its `parameters`, each with
 * an importance weight. `seedOf` gives the row's random stream.
 */
export function expandRows(
  layout: Layout,
  source: Rows,
  sampling?: { parameters: Float64Array; seedOf(row: number): number },
): Copies {
  const { factors } = layout;
  const { patterns, rows } = orderByPattern(layout, source.x);
  const starts = new Int32Array(rows.length + 1);
  const most = sampling ? MOST_COPIES : Infinity;
  for (let unit = 0; unit < rows.length; unit++) {
    starts[unit + 1] = starts[unit] + Math.min(most, countCombinations(layout, source.levels, rows[unit]));
  }

  const width = source.x.columns;
  const x = zeros(starts[rows.length], width);
  const levels = factors.map(() => new Int32Array(x.rows));
  const offsets = new Float64Array(x.rows);
  const [y, weights] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  const chosen = new Float64Array(factors.length);
  for (let unit = 0; unit < rows.length; unit++) {
    const row = rows[unit];
    y[unit] = source.y[row];
    weights[unit] = source.weights?.[row] ?? 1;
    const random = sampling && countCombinations(layout, source.levels, row) > most && new Random(sampling.seedOf(row));
    for (let copy = starts[unit]; copy < starts[unit + 1]; copy++) {
      for (let j = 0; j < width; j++) x.data[copy * width + j] = source.x.data[row * width + j] || 0;
      if (factors.length === 0) continue;
      for (let index = 0; index < factors.length; index++) chosen[index] = source.levels[index][row];
      if (random)
        offsets[copy] = -Math.log(most) - drawLevels(layout, sampling.parameters, rowOf(x, copy), chosen, random);
      else countLevels(layout, copy - starts[unit], chosen);
      factors.forEach(({ codes, start }, index) => {
        levels[index][copy] = chosen[index];
        x.data.set(rowOf(codes, chosen[index]), copy * width + start);
      });
    }
  }
  return { patterns, rows, y, weights, starts, x, levels, offsets };
}

/** Fills the gaps of `chosen` with the digits of `combination`. */
function countLevels({ factors }: Layout, combination: number, chosen: Float64Array): void {
  let rest = combination;
  factors.forEach(({ levels }, index) => {
    if (!Number.isNaN(chosen[index])) return;
    chosen[index] = rest % levels.length;
    rest = Math.floor(rest / levels.length);
  });
}

function orderByPattern({ known, numbers }: Layout, x: Matrix): Pick<Copies, 'patterns' | 'rows'> {
  if (numbers === 0) {
    return { patterns: [{ missing: [], from: 0, to: x.rows, vectorAt: 0, matrixAt: 0 }], rows: range(x.rows) };
  }
  const groups = groupByPattern(Array.from({ length: numbers }, (_, j) => columnOf(x, known + j)));
  const rows = new Int32Array(x.rows);
  let [from, vectorAt, matrixAt] = [0, 0, 0];
  const patterns = rowsByPattern(groups).map((members, index) => {
    const { missing } = splitColumns(groups, index);
    const pattern = { missing, from, to: from + members.length, vectorAt, matrixAt };
    rows.set(members, from);
    from = pattern.to;
    vectorAt += missing.length;
    matrixAt += missing.length ** 2;
    return pattern;
  });
  return { patterns, rows };
}
