import { observedLevels } from '../design-matrix';
import { isFactor, levelCounts, type Column } from '../../table/column';

export const FEWEST_ROWS_PER_LEVEL = 5;

export function rareLevels(column: Column): number[] {
  if (!isFactor(column)) return [];
  const counts = levelCounts(column);
  return observedLevels(column).filter((level) => counts[level] < FEWEST_ROWS_PER_LEVEL);
}

/** The column with two or more `rare` levels made into one, after all the others. */
export function poolLevels(column: Column, rare: readonly number[]): Column {
  if (rare.length < 2) return column;
  const { levels, levelLabels } = column;
  let name = 'rare levels';
  while (levels.includes(name)) name = `(${name})`;
  return {
    ...recode(column, rare, levels.length),
    levels: [...levels, name],
    levelLabels: levelLabels && [...levelLabels, name],
  };
}

/** A level that is still rare after pooling gets no term in the search, which is to count it with the reference. */
export function withoutRareLevels(pooled: Column): Column {
  const rare = rareLevels(pooled);
  if (rare.length === 0) return pooled;
  return recode(pooled, rare, observedLevels(pooled).find((level) => !rare.includes(level)) ?? rare[0]);
}

function recode(column: Column, from: readonly number[], to: number): Column {
  const moved = new Set(from);
  return { ...column, values: column.values.map((level) => (moved.has(level) ? to : level)) };
}
