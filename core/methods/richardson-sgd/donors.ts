import { columnOf, submatrix, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { observedMoments, range } from '../../compute/vector';

/** Small enough for its rows to be alike, large enough to hold the spread of their patterns. */
const SMALLEST_GROUP = 25;

/**
 * Draws a donor of gaps: another row with nearly the same chances of being missing. Under MCAR that is any other row.
 * Under MAR the rows are halved again and again, at the median of whichever probability varies most among them.
 */
export function donorSampler(probabilities: Matrix): (row: number, random: Random) => number {
  const groups = new Array<Int32Array>(probabilities.rows);
  const pending = [range(probabilities.rows)];
  for (let rows = pending.pop(); rows; rows = pending.pop()) {
    const halves = split(probabilities, rows);
    if (halves) pending.push(...halves);
    else for (const row of rows) groups[row] = rows;
  }
  return (row, random) => {
    const group = groups[row];
    const donor = group[random.integer(group.length - 1)];
    return donor === row ? group[group.length - 1] : donor;
  };
}

function split(probabilities: Matrix, rows: Int32Array): Int32Array[] | undefined {
  if (rows.length < 2 * SMALLEST_GROUP) return undefined;
  const own = submatrix(probabilities, rows, range(probabilities.columns));
  // Single precision, so that rounding cannot part rows that are the same.
  const columns = Array.from(range(own.columns), (unit) => columnOf(own, unit).map(Math.fround));
  const spreads = columns.map((column) => observedMoments(column).standardDeviation);
  const values = columns[spreads.indexOf(Math.max(...spreads))];

  const sorted = values.toSorted();
  const median = sorted[rows.length >> 1];
  const cuts = [sorted.indexOf(median), sorted.lastIndexOf(median) + 1];
  const smallerPart = (cut: number): number => Math.min(cut, rows.length - cut);
  const cut = smallerPart(cuts[0]) >= smallerPart(cuts[1]) ? cuts[0] : cuts[1];
  if (smallerPart(cut) < SMALLEST_GROUP) return undefined;
  return [
    rows.filter((_, index) => values[index] < sorted[cut]),
    rows.filter((_, index) => values[index] >= sorted[cut]),
  ];
}
