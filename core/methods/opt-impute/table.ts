import { zeros, type Matrix } from '../../compute/matrix';
import { observedMoments, range } from '../../compute/vector';
import { observedLevels } from '../../models/design-matrix';
import { filledColumn } from '../../models/row-outputs';
import { isFactor, type Column } from '../../table/column';
import { gapRows } from '../../table/filled-gaps';

/** A column that varies: a number in standard deviations from its mean, or a position among the observed levels. */
export interface Feature {
  name: string;
  /** NaN in the gaps. */
  values: Float64Array;
  /** The source's code for each observed level. Empty for a number. */
  levels: number[];
  centre: number;
  scale: number;
  gaps: Int32Array;
  observed: Int32Array;
}

/** Each feature's values with its gaps filled. The updates change it in place. */
export type Filling = Float64Array[];

/** One round of Algorithm 1: fits the model, updates the gaps, and returns the cost. */
export type Step = () => number;

/** Far below any measurement, and far above the rounding by which a change of units could decide a tie. */
const GRID = 2 ** 32;

export function isCategory({ levels }: Feature): boolean {
  return levels.length > 0;
}

export function varies(column: Column): boolean {
  return observedMoments(column.values).standardDeviation > 0;
}

/** Numbers first, then categories, each in the order given. Constant columns are left out. */
export function scaleColumns(columns: readonly Column[]): Feature[] {
  const features = columns.filter(varies).map((column): Feature => {
    const levels = isFactor(column) ? observedLevels(column) : [];
    const { mean: centre, standardDeviation: scale } = observedMoments(column.values);
    const code = (value: number): number =>
      levels.length > 0 ? levels.indexOf(value) : Math.round(((value - centre) / scale) * GRID) / GRID;
    const values = column.values.map((value) => (Number.isNaN(value) ? NaN : code(value)));
    const observed = range(values.length).filter((row) => !Number.isNaN(values[row]));
    return { name: column.name, values, levels, centre, scale, gaps: gapRows(column), observed };
  });
  return features.sort((first, second) => Number(isCategory(first)) - Number(isCategory(second)));
}

export function holdsWholeNumbers(column: Column): boolean {
  return !isFactor(column) && column.values.every((value) => Number.isNaN(value) || Number.isInteger(value));
}

/** Back in the file's units: within the observed range, and whole where every observed value is. */
export function completeColumns(columns: readonly Column[], features: readonly Feature[], filling: Filling): Column[] {
  return columns.map((column) => {
    if (column.missingCount === 0) return column;
    const seen = column.values.filter((value) => !Number.isNaN(value));
    const position = features.findIndex(({ name }) => name === column.name);
    if (position < 0) return filledColumn(column, () => seen[0]);

    const { levels, centre, scale } = features[position];
    if (isFactor(column)) return filledColumn(column, (row) => levels[filling[position][row]]);
    const [lowest, highest] = [Math.min, Math.max].map((pick) => seen.reduce((best, value) => pick(best, value)));
    const isWhole = holdsWholeNumbers(column);
    return filledColumn(column, (row) => {
      const value = Math.min(Math.max(centre + scale * filling[position][row], lowest), highest);
      return isWhole ? Math.round(value) : value;
    });
  });
}

/** The position of the largest score; `current` on a tie with it, and otherwise the first. */
export function bestLevel(scores: ArrayLike<number>, current = 0): number {
  let best = current;
  for (let level = 0; level < scores.length; level++) if (scores[level] > scores[best]) best = level;
  return best;
}

/** The mean of a number, or the mode of a category, over `rows`. */
export function typicalValue(feature: Feature, values: Float64Array, rows: Iterable<number>): number {
  const totals = new Float64Array(feature.levels.length);
  let [total, count] = [0, 0];
  for (const row of rows) {
    if (totals.length > 0) totals[values[row]]++;
    total += values[row];
    count++;
  }
  return isCategory(feature) ? bestLevel(totals) : total / count;
}

/** The filling as numbers: a category is a +1/-1 dummy for each level, or a single one if it has two. */
export class Encoding {
  readonly x: Matrix;
  /** For each feature, its columns of `x`. */
  readonly terms: number[][];

  constructor(
    private readonly features: readonly Feature[],
    private readonly filling: Filling,
  ) {
    let width = 0;
    this.terms = features.map(({ levels }) =>
      Array.from({ length: levels.length > 2 ? levels.length : 1 }, () => width++),
    );
    this.x = zeros(filling[0].length, width);
    filling.forEach((values, position) => values.forEach((value, row) => this.set(position, row, value)));
  }

  /** Changes the cell in the filling too. */
  set(position: number, row: number, value: number): void {
    const { data, columns } = this.x;
    const terms = this.terms[position];
    this.filling[position][row] = value;
    if (!isCategory(this.features[position])) data[row * columns + terms[0]] = value;
    else if (terms.length === 1) data[row * columns + terms[0]] = 2 * value - 1;
    else terms.forEach((term, level) => (data[row * columns + term] = level === value ? 1 : -1));
  }

  /** A category's own dummies never predict it. */
  predictorsOf(position: number): number[] {
    return this.terms.filter((_, other) => other !== position).flat();
  }
}
