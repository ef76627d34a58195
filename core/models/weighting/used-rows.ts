import { completeRows, type Column } from '../../table/column';
import type { Findings } from '../findings';
import { outputColumn } from '../row-outputs';

/** The rows of the file that a method can use, and why it left out the others. */
export interface UsedRows {
  rows: Int32Array;
  fileRowCount: number;
  exclusions: Findings['exclusions'];
}

/**
 * Keeps the rows that have every column. `needs` maps a reason to its columns, `{ 'outcome missing': [outcome] }`, and
 * a row that is left out counts under the first reason that applies. Take the rows with `takeRows` or `sampleAt`.
 */
export function rowsWith(fileRowCount: number, needs: Record<string, readonly Column[]>): UsedRows {
  let rows: Int32Array = new Int32Array(fileRowCount).map((_, row) => row);
  const required: Column[] = [];
  const exclusions: Findings['exclusions'] = [];
  for (const [reason, columns] of Object.entries(needs)) {
    if (columns.every(({ missingCount }) => missingCount === 0)) continue;
    required.push(...columns);
    const kept = completeRows(required);
    if (kept.length < rows.length) exclusions.push({ reason, rows: rows.length - kept.length });
    rows = kept;
  }
  return { rows, fileRowCount, exclusions };
}

/** `.weight` for an export, from a weight for each row used. A row that was left out has an empty cell. */
export function weightColumn(weights: Float64Array, used?: Pick<UsedRows, 'rows' | 'fileRowCount'>): Column {
  if (!used) return outputColumn('.weight', weights);
  const values = new Float64Array(used.fileRowCount).fill(NaN);
  used.rows.forEach((row, index) => (values[row] = weights[index]));
  return outputColumn('.weight', values);
}
