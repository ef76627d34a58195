import { observedMoments } from '../compute/vector';
import { isFactor, levelLabel, MODEL_TYPES, type Column } from '../table/column';
import { named } from './column-gaps';
import { remembered } from './remembered';
import type { Contrast, Side } from './types';

/** A summary of fewer values says little, and comes too close to the values themselves. */
export const FEWEST_VALUES = 10;
/** Stands for the infinite difference of two sets of rows that do not overlap and do not vary. */
const LARGEST_DIFFERENCE = 99;

/** Sums over a column's observed values in a set of rows. Those of two sets subtract. */
export interface Tally {
  count: number;
  /** Of numbers, measured from a centre so that the squares do not cancel. */
  total: number;
  squares: number;
  /** Of a factor. */
  levels: number[];
}

export function canBeCompared({ type, missingCount, values }: Column): boolean {
  return MODEL_TYPES.includes(type) && missingCount < values.length;
}

export function tallyNumbers(values: Float64Array, centre: number, rows: Int32Array): Tally {
  let count = 0;
  let total = 0;
  let squares = 0;
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]] - centre;
    if (Number.isNaN(value)) continue;
    count++;
    total += value;
    squares += value * value;
  }
  return { count, total, squares, levels: [] };
}

const centreOf = remembered(({ values }: Column): number => observedMoments(values).mean);

export function tally(column: Column, rows: Int32Array): Tally {
  const { values } = column;
  if (!isFactor(column)) return tallyNumbers(values, centreOf(column), rows);
  const levels = column.levels.map(() => 0);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const level = values[rows[index]];
    if (Number.isNaN(level)) continue;
    count++;
    levels[level | 0]++;
  }
  return { count, total: 0, squares: 0, levels };
}

export function minus(whole: Tally, part: Tally): Tally {
  return {
    count: whole.count - part.count,
    total: whole.total - part.total,
    squares: whole.squares - part.squares,
    levels: whole.levels.map((count, level) => count - part.levels[level]),
  };
}

/** The later of two levels; of more, the one with the largest chi-squared against the rest. */
export function contrastedLevel(lacking: Tally, others: Tally): number {
  if (lacking.levels.length === 2) return 1;
  let [best, largest] = [0, -1];
  lacking.levels.forEach((count, level) => {
    const share = (count + others.levels[level]) / (lacking.count + others.count);
    const statistic = (count / lacking.count - share) ** 2 / (share * (1 - share));
    if (statistic > largest) [best, largest] = [level, statistic];
  });
  return best;
}

/** The standardised difference of Austin (2009): (mean1 - mean0) / sqrt((variance1 + variance0) / 2). */
export function contrastOf(column: Column, lacking: Tally, others: Tally): Contrast {
  const level = isFactor(column) ? contrastedLevel(lacking, others) : undefined;
  const [first, second] = [lacking, others].map((sums) =>
    level === undefined ? numberSide(sums, centreOf(column)) : levelSide(sums, level),
  );
  const gap = first.mean - second.mean;
  const spread = Math.sqrt((first.standardDeviation ** 2 + second.standardDeviation ** 2) / 2);
  const isRounding = Math.abs(gap) <= 1e-13 * Math.abs(first.mean);
  return {
    column: named(column),
    ...(level !== undefined && { level: levelLabel(column, level) }),
    lacking: first,
    others: second,
    difference: isRounding ? 0 : Math.max(-LARGEST_DIFFERENCE, Math.min(LARGEST_DIFFERENCE, gap / spread)),
  };
}

function numberSide({ count, total, squares }: Tally, centre: number): Side {
  const deviations = squares - total ** 2 / count;
  const variance = deviations > 1e-10 * squares ? deviations / (count - 1) : 0;
  return { count, mean: centre + total / count, standardDeviation: Math.sqrt(variance) };
}

function levelSide({ count, levels }: Tally, level: number): Side {
  const share = levels[level] / count;
  return { count, mean: share, standardDeviation: Math.sqrt(share * (1 - share)) };
}

/** Each column that has enough values in both sets of rows, largest difference first. */
export function compareRows(columns: readonly Column[], lacking: Int32Array, others: Int32Array): Contrast[] {
  if (Math.min(lacking.length, others.length) < FEWEST_VALUES) return [];
  return columns
    .filter(canBeCompared)
    .flatMap((column) => {
      const [first, second] = [tally(column, lacking), tally(column, others)];
      return Math.min(first.count, second.count) < FEWEST_VALUES ? [] : [contrastOf(column, first, second)];
    })
    .sort(largestFirst);
}

export function largestFirst(first: Contrast, second: Contrast): number {
  return Math.abs(second.difference) - Math.abs(first.difference);
}
