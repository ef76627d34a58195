import { rowOf, type Matrix } from '../../../compute/matrix';
import { roundUp } from '../../../compute/simd/module';
import { GROUP, loadSimplexKernels, type SimplexKernels } from './simplex-kernel';

const OPTIMALITY = 1e-9;
const SMALLEST_PIVOT = 1e-11;

/**
 * The long-step simplex for min sum(cost |x|) subject to [A, I] x = b (Barrodale and Roberts 1973). Any basis is
 * feasible, since variables may take either sign. The variables are numbered as the columns of [A, I].
 */
export class SimplexTable {
  private readonly kernels: SimplexKernels;
  /** The non-basic columns, each `height` long. */
  private readonly table: Float64Array;
  private readonly direction: Float64Array;
  /** Per row, the cost of its basic variable times that variable's sign. */
  private readonly signs: Float64Array;
  private readonly prices: Float64Array;
  private readonly height: number;
  private readonly values: Float64Array;
  private readonly basic: Int32Array;
  private readonly nonBasic: Int32Array;
  /** A heap of the rows that the entering variable would take through zero, the nearest first. */
  private readonly crossing: Int32Array;
  private readonly distances: Float64Array;
  private width = 0;

  constructor(
    private readonly rows: number,
    columns: number,
  ) {
    this.height = roundUp(rows, 2);
    const { kernels, arrays } = loadSimplexKernels({
      table: [Float64Array, roundUp(columns, GROUP) * this.height],
      direction: [Float64Array, this.height],
      signs: [Float64Array, this.height],
      prices: [Float64Array, 2 * roundUp(columns, GROUP)],
    });
    this.kernels = kernels;
    ({ table: this.table, direction: this.direction, signs: this.signs, prices: this.prices } = arrays);
    this.values = new Float64Array(rows);
    this.basic = new Int32Array(rows);
    this.nonBasic = new Int32Array(columns);
    this.crossing = new Int32Array(rows);
    this.distances = new Float64Array(rows);
  }

  /**
   * `variables` is A, a column to a row. A variable marked in `standIns` only fills the first basis, and is discarded
   * when it leaves. Returns x, or undefined after `mostPivots`.
   */
  minimise(
    variables: Matrix,
    b: Float64Array,
    costs: Float64Array,
    standIns: Uint8Array,
    mostPivots: number,
  ): Float64Array | undefined {
    this.start(variables, b, costs);
    for (let pivots = 0; pivots < mostPivots; pivots++) {
      const column = this.entering(costs);
      if (column < 0) {
        const x = new Float64Array(costs.length);
        for (let row = 0; row < this.rows; row++) x[this.basic[row]] = this.values[row];
        return x;
      }
      const cost = costs[this.nonBasic[column]];
      const row = this.leaving(column, cost);
      if (row < 0) return undefined;
      this.exchange(row, column, cost, standIns[this.basic[row]] === 1);
    }
    return undefined;
  }

  private start(variables: Matrix, b: Float64Array, costs: Float64Array): void {
    this.width = variables.rows;
    this.table.fill(0);
    for (let column = 0; column < this.width; column++) {
      this.table.set(rowOf(variables, column), column * this.height);
      this.nonBasic[column] = column;
    }
    this.values.set(b);
    for (let row = 0; row < this.rows; row++) {
      this.basic[row] = this.width + row;
      this.signs[row] = b[row] < 0 ? -costs[this.width + row] : costs[this.width + row];
    }
    this.direction.fill(0);
    this.sweep(0);
  }

  /** The steepest edge; -1 at the optimum. */
  private entering(costs: Float64Array): number {
    const { prices, nonBasic, width } = this;
    let best = -1;
    let steepest = 0;
    for (let column = 0; column < width; column++) {
      const gain = Math.abs(prices[2 * column]) - costs[nonBasic[column]];
      // With no branch on the sign of the gain, which is as good as random.
      const steepness = ((gain - OPTIMALITY) * Math.abs(gain)) / (1 + prices[2 * column + 1]);
      if (steepness > steepest) {
        steepest = steepness;
        best = column;
      }
    }
    return best;
  }

  /** Steps through zero after zero, flipping each row's sign, while the objective still falls. */
  private leaving(column: number, cost: number): number {
    const { table, signs, values, crossing, distances, rows } = this;
    const offset = column * this.height;
    const score = this.prices[2 * column];
    const sign = Math.sign(score);
    let count = 0;
    for (let row = 0; row < rows; row++) {
      const entry = sign * table[offset + row];
      distances[row] = values[row] / entry;
      crossing[count] = row;
      count += Number(entry * signs[row] > SMALLEST_PIVOT * Math.abs(signs[row]));
    }
    for (let place = (count >> 1) - 1; place >= 0; place--) this.sink(place, count);

    let slope = cost - Math.abs(score);
    while (count > 0) {
      const row = crossing[0];
      slope += 2 * Math.abs(signs[row] * table[offset + row]);
      if (slope >= -OPTIMALITY / 2) return row;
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

  private exchange(row: number, column: number, cost: number, discard: boolean): void {
    const { table, direction, values, height, rows, basic, nonBasic } = this;
    const offset = column * height;
    const inverse = 1 / table[offset + row];
    const value = values[row] * inverse;
    for (let other = 0; other < rows; other++) {
      values[other] -= value * table[offset + other];
      direction[other] = inverse * table[offset + other];
    }
    values[row] = value;
    direction[row] = 1 - inverse;
    this.signs[row] = Math.sign(this.prices[2 * column]) * cost;

    const left = basic[row];
    basic[row] = nonBasic[column];
    if (discard) {
      const last = --this.width;
      table.copyWithin(offset, last * height, (last + 1) * height);
      table.fill(0, last * height, (last + 1) * height);
      nonBasic[column] = nonBasic[last];
    } else {
      table.fill(0, offset, offset + height)[offset + row] = 1;
      nonBasic[column] = left;
    }
    this.sweep(row);
  }

  private sweep(row: number): void {
    const { table, direction, signs, prices } = this;
    this.kernels.sweep(
      table.byteOffset,
      this.width,
      this.height,
      row,
      direction.byteOffset,
      signs.byteOffset,
      prices.byteOffset,
    );
  }
}
