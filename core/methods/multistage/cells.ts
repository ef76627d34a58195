import { submatrix, zeros, type Matrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import type { Completer } from './row-table';
import { positionsOf, type Pattern, type Subjects } from './subjects';

/** Where every predictor is a factor: the combinations of levels that complete rows have. */
export interface Cells {
  /** A row for each cell. */
  x: Matrix;
  /** For each complete row in turn. */
  ofComplete: Int32Array;
}

export const MOST_COMBINATIONS = 64;

function keyOf({ data, columns }: Matrix, row: number, positions: readonly number[]): number {
  // A standardised indicator is positive at its level and negative elsewhere.
  let key = 0;
  for (const position of positions) key = 2 * key + Number(data[row * columns + position] > 0);
  return key;
}

/** Undefined if a predictor is a number, or the cells are too many. */
export function findCells({ design, width, factors, complete }: Subjects): Cells | undefined {
  if (factors.includes(false) || 2 ** width > Number.MAX_SAFE_INTEGER) return undefined;
  const positions = [...range(width)];
  const numbers = new Map<number, number>();
  const examples: number[] = [];
  const ofComplete = complete.map((row) => {
    const key = keyOf(design.x, row, positions);
    if (!numbers.has(key)) numbers.set(key, examples.push(row) - 1);
    return numbers.get(key)!;
  });
  return examples.length > MOST_COMBINATIONS ? undefined : { x: submatrix(design.x, examples, positions), ofComplete };
}

/** The cells that agree with what a pattern records of a subject. */
export function compatibleCells(subjects: Subjects, { x }: Cells, pattern: Pattern): (subject: number) => number[] {
  const positions = positionsOf(subjects, pattern.observed);
  const byKey = new Map<number, number[]>();
  for (const cell of range(x.rows)) {
    const key = keyOf(x, cell, positions);
    byKey.set(key, [...(byKey.get(key) ?? []), cell]);
  }
  return (subject) => byKey.get(keyOf(subjects.design.x, subject, positions)) ?? [];
}

/** The weight of complete rows in each outcome group (row) and cell (column). */
export function cellFrequencies(
  { complete, groups, groupCount }: Subjects,
  cells: Cells,
  weights: Float64Array,
): Matrix {
  const table = zeros(groupCount, cells.x.rows);
  complete.forEach(
    (row, index) => (table.data[groups[row] * table.columns + cells.ofComplete[index]] += weights[index]),
  );
  return table;
}

/** Completes a subject with each compatible cell, in proportion to `weightOf`. If all are 0, its weights are NaN. */
export function cellCompleter(
  subjects: Subjects,
  cells: Cells,
  pattern: Pattern,
  weightOf: (subject: number, cell: number) => number,
): Completer {
  const compatible = compatibleCells(subjects, cells, pattern);
  const missing = positionsOf(subjects, pattern.missing);
  const { data, columns } = cells.x;
  return (table, subject, _pairs, { tilts }) => {
    const first = table.count;
    let [total, tilted] = [0, 0];
    for (const cell of compatible(subject)) {
      let exponent = 0;
      for (const position of missing) exponent += tilts[position] * data[cell * columns + position];
      const chance = weightOf(subject, cell);
      const weight = chance * Math.exp(exponent);
      const start = table.append(subject, weight);
      for (const position of missing) table.x[start + position] = data[cell * columns + position];
      total += chance;
      tilted += weight;
    }
    table.scale(first, 1 / tilted);
    return tilted / total;
  };
}
