import { Random } from '../compute/random';
import { takeRows, type Column } from '../table/column';

/** A simple random sample, the same each time (Knuth's selection sampling). */
export function sampleRows(rowCount: number, size: number): Int32Array {
  const random = new Random(1);
  const rows = new Int32Array(size);
  for (let row = 0, taken = 0; taken < size; row++) {
    if (random.uniform() * (rowCount - row) < size - taken) rows[taken++] = row;
  }
  return rows;
}

/** The columns themselves if they have no more rows than that, or else a sample of their rows. */
export function atMostRows(columns: readonly Column[], most: number): readonly Column[] {
  const rowCount = columns[0]?.values.length ?? 0;
  if (rowCount <= most) return columns;
  const rows = sampleRows(rowCount, Math.floor(most));
  return columns.map((column) => takeRows(column, rows));
}
