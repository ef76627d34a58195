import { refusal, type Problem } from '../../common/refusal';
import { countOf } from '../../common/words';
import { isFactor, levelCounts, levelLabel, type Column } from '../../table/column';

/** 1 where a row has all of `columns`, else 0. */
export function seenIndicator(columns: readonly Column[], rowCount: number): Float64Array {
  const seen = new Float64Array(rowCount).fill(1);
  for (const { values } of columns) {
    for (let row = 0; row < rowCount; row++) if (Number.isNaN(values[row])) seen[row] = 0;
  }
  return seen;
}

/** Refuses a level at which no row is seen, since no weight can stand for it. `recorded` is as in `Weighting`. */
export function checkLevelsAreSeen(columns: readonly Column[], seen: Float64Array, recorded: string): Problem[] {
  return columns.filter(isFactor).flatMap((column) => {
    const counts = levelCounts(column);
    const seenCounts = levelCounts({ ...column, values: column.values.filter((_, row) => seen[row] === 1) });
    const level = counts.findIndex((count, index) => count > 0 && seenCounts[index] === 0);
    if (level < 0) return [];
    const message =
      `No row at which "${column.name}" is "${levelLabel(column, level)}" (${countOf(counts[level], 'row')}) has ` +
      `${recorded}, so no weight can stand for them. Merge that level with another, or filter those rows out.`;
    return [refusal(message, column.name)];
  });
}
