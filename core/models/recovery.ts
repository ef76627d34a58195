import { observedMoments } from '../compute/vector';
import { isFactor, levelCounts, type Column } from '../table/column';
import { filledColumn } from './row-outputs';

/** Hide and recover: how closely an imputer gives back observed cells that were hidden from it. */

export interface Recovery {
  /** Root mean squared error, in standard deviations of each column's observed values. Absent if none was hidden. */
  numbers?: number;
  /** The share of hidden levels that were guessed wrongly. Absent if none was hidden. */
  levels?: number;
  /** The two together, weighted by their numbers of cells. */
  overall: number;
  cells: number;
}

/** The column with further gaps, wherever `isHidden` holds. */
export function hideCells(column: Column, isHidden: (row: number) => boolean): Column {
  const values = column.values.map((value, row) => (isHidden(row) ? NaN : value));
  const missingCount = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  return { ...column, values, missingCount, gaps: undefined };
}

/** The yardstick for any imputer: each gap gets its column's mean, or its commonest level. */
export function fillWithMeans(columns: readonly Column[]): Column[] {
  return columns.map((column) => {
    const fill = isFactor(column) ? commonest(levelCounts(column)) : observedMoments(column.values).mean;
    return filledColumn(column, () => fill);
  });
}

/**
 * Scores the cells that `original` has and `hidden`, the same columns in the same order, lacks. Each imputation is a
 * list of filled columns, found by name. Several count as one guess: their mean, or their commonest level.
 * Undefined where no cell was hidden.
 */
export function scoreRecovery(
  original: readonly Column[],
  hidden: readonly Column[],
  imputations: readonly (readonly Column[])[],
): Recovery | undefined {
  const [numbers, levels] = [0, 1].map(() => ({ loss: 0, cells: 0 }));
  original.forEach((column, position) => {
    const filled = imputations.map((columns) => columns.find(({ name }) => name === column.name)?.values);
    const scale = observedMoments(column.values).standardDeviation || 1;
    const total = isFactor(column) ? levels : numbers;
    column.values.forEach((truth, row) => {
      if (Number.isNaN(truth) || !Number.isNaN(hidden[position].values[row])) return;
      const guess = guessOf(
        column,
        filled.map((values) => values?.[row] ?? NaN),
      );
      total.loss += isFactor(column) ? Number(guess !== truth) : ((guess - truth) / scale) ** 2;
      total.cells++;
    });
  });

  return numbers.cells + levels.cells > 0 ? recoveryOf(numbers, levels) : undefined;
}

/** The scores of single columns, as one. */
export function joinRecoveries(byColumn: readonly Recovery[]): Recovery {
  const [numbers, levels] = [0, 1].map(() => ({ loss: 0, cells: 0 }));
  for (const { numbers: error, overall, cells } of byColumn) {
    const total = error === undefined ? levels : numbers;
    total.loss += cells * (error === undefined ? overall : error ** 2);
    total.cells += cells;
  }
  return recoveryOf(numbers, levels);
}

interface Tally {
  loss: number;
  cells: number;
}

function recoveryOf(numbers: Tally, levels: Tally): Recovery {
  const cells = numbers.cells + levels.cells;
  const rootMeanSquare = Math.sqrt(numbers.loss / Math.max(numbers.cells, 1));
  return {
    ...(numbers.cells > 0 && { numbers: rootMeanSquare }),
    ...(levels.cells > 0 && { levels: levels.loss / levels.cells }),
    overall: (rootMeanSquare * numbers.cells + levels.loss) / cells,
    cells,
  };
}

function guessOf(column: Column, draws: number[]): number {
  // Skipping such a cell would reward an imputer for leaving out the hard ones.
  if (draws.length === 0 || !draws.every(Number.isFinite)) throw new Error(`"${column.name}" was left unimputed`);
  if (!isFactor(column)) return draws.reduce((total, draw) => total + draw) / draws.length;
  const votes = new Int32Array(column.levels.length);
  for (const draw of draws) votes[draw]++;
  return commonest(votes);
}

function commonest(counts: Int32Array): number {
  return counts.reduce((best, count, level) => (count > counts[best] ? level : best), 0);
}
