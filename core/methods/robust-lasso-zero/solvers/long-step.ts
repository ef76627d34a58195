import type { Matrix } from '../../../compute/matrix';
import { range } from '../../../compute/vector';
import { OPTIMALITY } from './simplex-kernel';
import { SimplexTable } from './simplex-table';

const SMALLEST_PIVOT = 1e-11;

/**
 * The long-step simplex for min sum(cost |x|) subject to [A, I] x = b (Barrodale and Roberts 1973). Any basis is
 * feasible, since variables may take either sign. The variables are numbered as the columns of [A, I].
 */
export class LongStepSimplex {
  private readonly table: SimplexTable;
  private readonly allRows: Int32Array;
  private readonly basic: Int32Array;
  private readonly nonBasic: Int32Array;
  private readonly values: Float64Array;
  /** Per row, the cost of its basic variable times that variable's sign. A column's score is signs . column. */
  private readonly signs: Float64Array;
  /** A heap of the rows that the entering variable would take through zero, the nearest first. */
  private readonly crossing: Int32Array;
  private readonly distances: Float64Array;
  private readonly flipped: Int32Array;
  private readonly changes: Float64Array;

  constructor(
    private readonly rows: number,
    columns: number,
  ) {
    this.table = new SimplexTable(rows, columns);
    this.nonBasic = new Int32Array(columns);
    [this.allRows, this.basic, this.crossing, this.flipped] = Array.from({ length: 4 }, () => range(rows));
    [this.values, this.signs, this.distances, this.changes] = Array.from({ length: 4 }, () => new Float64Array(rows));
  }

  /** Sets A, given a column to a row. */
  load(variables: Matrix): void {
    this.table.load(variables);
  }

  /**
   * A variable marked in `standIns` only fills the first basis, and is discarded when it leaves.
   * Returns x, or undefined after `mostPivots`.
   */
  minimise(b: Float64Array, costs: Float64Array, standIns: Uint8Array, mostPivots: number): Float64Array | undefined {
    this.start(b, costs);
    for (let pivots = 0; pivots < mostPivots; pivots++) {
      let column = this.table.steepest();
      if (column < 0) {
        // Updated scores gather rounding, so the optimum is judged on fresh ones.
        this.rescore();
        column = this.table.steepest();
      }
      if (column < 0) {
        const x = new Float64Array(costs.length);
        for (let row = 0; row < this.rows; row++) x[this.basic[row]] = this.values[row];
        return x;
      }
      if (!this.pivot(column, costs, standIns)) return undefined;
    }
    return undefined;
  }

  private start(b: Float64Array, costs: Float64Array): void {
    const columns = this.nonBasic.length;
    this.table.reset();
    this.table.costs.set(costs.subarray(0, columns));
    this.values.set(b);
    for (let column = 0; column < columns; column++) this.nonBasic[column] = column;
    for (let row = 0; row < this.rows; row++) {
      this.basic[row] = columns + row;
      this.signs[row] = b[row] < 0 ? -costs[columns + row] : costs[columns + row];
    }
    this.rescore();
  }

  private rescore(): void {
    this.table.scores.fill(0);
    this.table.addRows(this.allRows, this.rows, this.signs);
  }

  /** False if no row stops the entering variable, which only rounding can cause. */
  private pivot(column: number, costs: Float64Array, standIns: Uint8Array): boolean {
    const { table, values, basic, nonBasic, rows } = this;
    const entries = table.column(column);
    const score = table.scores[column];
    const cost = table.costs[column];
    const row = this.leaving(entries, Math.sign(score), cost - Math.abs(score));
    if (row < 0) return false;

    const value = values[row] / entries[row];
    for (let other = 0; other < rows; other++) values[other] -= value * entries[other];
    values[row] = value;
    table.exchange(row, column, this.signs, Math.sign(score) * cost);

    const left = basic[row];
    basic[row] = nonBasic[column];
    nonBasic[column] = standIns[left] ? nonBasic[table.width - 1] : left;
    table.costs[column] = costs[left];
    if (standIns[left]) table.remove(column);
    return true;
  }

  /** Steps through zero after zero, flipping each row's sign, while the objective still falls. */
  private leaving(entries: Float64Array, sign: number, firstSlope: number): number {
    const { signs, values, crossing, distances, flipped, changes, rows } = this;
    let count = 0;
    for (let row = 0; row < rows; row++) {
      crossing[count] = row;
      count += Number(sign * entries[row] * signs[row] > SMALLEST_PIVOT * Math.abs(signs[row]));
    }
    for (let place = 0; place < count; place++) {
      distances[crossing[place]] = (sign * values[crossing[place]]) / entries[crossing[place]];
    }
    for (let place = (count >> 1) - 1; place >= 0; place--) this.sink(place, count);

    let slope = firstSlope;
    for (let flips = 0; count > 0; flips++) {
      const row = crossing[0];
      slope += 2 * Math.abs(signs[row] * entries[row]);
      if (slope >= -OPTIMALITY / 2) {
        this.table.addRows(flipped, flips, changes);
        return row;
      }
      flipped[flips] = row;
      changes[row] = -2 * signs[row];
      signs[row] = -signs[row];
      crossing[0] = crossing[--count];
      this.sink(0, count);
    }
    return -1;
  }

  private sink(from: number, count: number): void {
    const { crossing, distances } = this;
    const row = crossing[from];
    let place = from;
    for (let child = 2 * place + 1; child < count; child = 2 * place + 1) {
      if (child + 1 < count) child += Number(distances[crossing[child + 1]] < distances[crossing[child]]);
      if (distances[crossing[child]] >= distances[row]) break;
      crossing[place] = crossing[child];
      place = child;
    }
    crossing[place] = row;
  }
}
