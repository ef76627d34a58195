import { columnOf, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';
import { takeRows, type Column } from '../../table/column';
import { pickRows } from '../../models/penalised/path';
import { hideCells } from '../../models/recovery';
import { visitGaps, type DonorPool, type Gap } from './donors';
import { kernelWeights } from './kernel';

export const BANDWIDTH_FACTORS = [0.5, 0.7, 1, 1.4, 2];

/** Gives the weighted mean of a gap's donors on one term. */
function donorMeans({ x }: DonorPool): (gap: Gap, weights: Float64Array, term: number) => number {
  const byTerm: Float64Array[] = [];
  return ({ donors }, weights, term) => {
    const values = (byTerm[term] ??= columnOf(x, term));
    let total = 0;
    for (let donor = 0; donor < donors.length; donor++) total += weights[donor] * values[donors[donor]];
    return total;
  };
}

/** Z for each bandwidth: `x` with its gaps filled. `observe` sees each gap's weights at each bandwidth in turn. */
export function completeDesigns(
  pool: DonorPool,
  columns: readonly Column[],
  x: Matrix,
  bandwidths: readonly number[],
  observe?: (gap: Gap, weights: Float64Array, bandwidth: number) => void,
): Matrix[] {
  const completed = bandwidths.map(() => ({ ...x, data: x.data.slice() }));
  const buffer = new Float64Array(pool.x.rows);
  const meanOf = donorMeans(pool);
  visitGaps(pool, columns, x, (gap) => {
    const weights = buffer.subarray(0, gap.donors.length);
    bandwidths.forEach((bandwidth, place) => {
      kernelWeights(gap.distances, bandwidth, weights);
      for (const term of pool.positions[gap.column]) {
        completed[place].data[gap.row * x.columns + term] = meanOf(gap, weights, term);
      }
      observe?.(gap, weights, bandwidth);
    });
  });
  return completed;
}

const HIDDEN_CELLS = 1000;

/** For each bandwidth, the root mean squared error on observed values of the incomplete columns, each hidden alone. */
export function hiddenCellErrors(
  pool: DonorPool,
  columns: readonly Column[],
  bandwidths: readonly number[],
  random: Random,
): number[] {
  const gaps = columns.reduce((total, { missingCount }) => total + missingCount, 0);
  // Each column counts as much as it has gaps.
  const cells = columns.flatMap(({ values, missingCount }, column) => {
    const observed = random.shuffle(range(values.length).filter((row) => !Number.isNaN(values[row])));
    return Array.from(observed.subarray(0, Math.ceil((HIDDEN_CELLS * missingCount) / gaps)), (row) => ({
      row,
      column,
    }));
  });
  const rows = Int32Array.from(cells, ({ row }) => row);
  const isHidden = (place: number, column: number): boolean => cells[place].column === column;
  const thinned = columns.map((column, j) => hideCells(takeRows(column, rows), (place) => isHidden(place, j)));
  const truth = pickRows(pool.x, rows);

  const squares = bandwidths.map(() => 0);
  const weights = new Float64Array(pool.x.rows);
  const meanOf = donorMeans(pool);
  const score = (gap: Gap): void => {
    const itself = gap.donors.indexOf(rows[gap.row]);
    if (itself >= 0) gap.distances[itself] = Infinity;
    const terms = pool.positions[gap.column];
    bandwidths.forEach((bandwidth, place) => {
      kernelWeights(gap.distances, bandwidth, weights);
      for (const term of terms) {
        squares[place] += (meanOf(gap, weights, term) - truth.data[gap.row * truth.columns + term]) ** 2 / terms.length;
      }
    });
  };
  visitGaps(pool, thinned, truth, score, isHidden);
  return squares.map((total) => Math.sqrt(total / cells.length));
}
