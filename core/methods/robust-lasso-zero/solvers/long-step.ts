import type { Matrix } from '../../../compute/matrix';
import { range } from '../../../compute/vector';
import type { Numbers } from './program';
import { OPTIMALITY, type Bits } from './simplex-kernel';
import { SimplexTable } from './simplex-table';

const SMALLEST_PIVOT = 1e-11;
const SHORTEST_REACH = 1e-9;
const LONGEST_REACH = 1e30;

/** Per row, the basic variable, and its cost times its sign. */
export interface Basis {
  basic: Int32Array;
  signs: Float64Array;
}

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
  /** A column's score is signs . column. */
  private readonly signs: Float64Array;
  /** A heap of the rows that the entering variable would take through zero, the nearest first. */
  private readonly crossing: Int32Array;
  private readonly distances: Float64Array;
  private readonly flipped: Int32Array;
  private readonly changes: Float64Array;
  /** A running mean of the steps taken, stretched so as to cover most of them. */
  private usualReach = 0;

  constructor(
    private readonly rows: number,
    columns: number,
    bits: Bits,
  ) {
    this.table = new SimplexTable(rows, columns, bits);
    this.nonBasic = new Int32Array(columns);
    [this.allRows, this.basic, this.crossing, this.flipped] = Array.from({ length: 4 }, () => range(rows));
    [this.values, this.signs, this.distances, this.changes] = Array.from({ length: 4 }, () => new Float64Array(rows));
  }

  /**
   * `variables` is A, a column to a row. A variable marked in `standIns` only fills the first basis, and is discarded
   * when it leaves. Returns the last basis, valid until the next call, or undefined after `mostPivots`.
   */
  minimise(
    variables: Matrix,
    b: Float64Array,
    costs: Float64Array,
    standIns: Uint8Array,
    mostPivots: number,
  ): Basis | undefined {
    this.table.reset(variables);
    this.start(b, costs);
    for (let pivots = 0; pivots < mostPivots; pivots++) {
      let column = this.table.steepest();
      if (column < 0) {
        // Updated scores gather rounding, so the optimum is judged on fresh ones.
        this.rescore();
        column = this.table.steepest();
      }
      if (column < 0) return { basic: this.basic, signs: this.signs };
      if (!this.pivot(column, costs, standIns)) return undefined;
    }
    return undefined;
  }

  private start(b: Float64Array, costs: Float64Array): void {
    const columns = this.nonBasic.length;
    this.usualReach = 0;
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
  private leaving(entries: Numbers, sign: number, firstSlope: number): number {
    const { signs, crossing, flipped, changes } = this;
    let slope = firstSlope;
    let flips = 0;
    // Few rows are ever reached, so only those within the usual reach are put in order, and more if need be.
    for (let reach = this.usualReach + SHORTEST_REACH; reach < LONGEST_REACH; reach *= 4) {
      for (let count = this.rowsWithin(reach, entries, sign); count > 0;) {
        const row = crossing[0];
        slope += 2 * Math.abs(signs[row] * entries[row]);
        if (slope >= -OPTIMALITY / 2) {
          this.table.addRows(flipped, flips, changes);
          this.usualReach = (this.usualReach + 3 * Math.abs(this.distances[row])) / 2;
          return row;
        }
        flipped[flips++] = row;
        changes[row] = -2 * signs[row];
        signs[row] = -signs[row];
        crossing[0] = crossing[--count];
        this.sink(0, count);
      }
    }
    return -1;
  }

  /** Fills the heap with the rows that would cross zero within `reach`, and counts them. */
  private rowsWithin(reach: number, entries: Numbers, sign: number): number {
    const { signs, values, crossing, distances, rows } = this;
    let count = 0;
    for (let row = 0; row < rows; row++) {
      const entry = sign * entries[row];
      if (Math.abs(values[row]) > reach * Math.abs(entry)) continue;
      if (!(entry * signs[row] > SMALLEST_PIVOT * Math.abs(signs[row]))) continue;
      distances[row] = values[row] / entry;
      crossing[count++] = row;
    }
    for (let place = (count >> 1) - 1; place >= 0; place--) this.sink(place, count);
    return count;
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
