import type { Matrix } from '../../../compute/matrix';
import { roundUp } from '../../../compute/simd/module';
import { BATCH, simplexKernels, STEP, type SimplexKernels } from './simplex-kernel';

/**
 * The non-basic columns of a simplex, row by row. A Gauss-Jordan exchange subtracts direction x pivot row from the table.
 * A pivot reads only one column and a few rows, so exchanges wait and are applied a batch at a time: the table is
 * `stored` less those that are waiting.
 */
export class SimplexTable {
  /** Per column, the weighted sum of rows that `addRows` builds up. */
  readonly scores: Float64Array;
  /** Per column, the cost of its variable. */
  readonly costs: Float64Array;
  width = 0;

  private readonly kernels: SimplexKernels;
  private readonly stored: Float64Array;
  private readonly directions: Float64Array;
  private readonly pivotRows: Float64Array;
  /** Squared column lengths as of the last batch, which is fresh enough to choose a column by. */
  private readonly norms: Float64Array;
  private readonly slopes: Float64Array;
  private readonly entries: Float64Array;
  private readonly first: { stored: Float64Array; norms: Float64Array };
  private readonly stride: number;
  private readonly height: number;
  private waiting = 0;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
  ) {
    const [stride, height] = [roundUp(columns, STEP), roundUp(rows, STEP)];
    const { kernels, arrays } = simplexKernels(stride)({
      stored: [Float64Array, rows * stride],
      directions: [Float64Array, BATCH * height],
      pivotRows: [Float64Array, BATCH * stride],
      entries: [Float64Array, height],
      scores: [Float64Array, stride],
      costs: [Float64Array, stride],
      norms: [Float64Array, stride],
      slopes: [Float64Array, stride],
    });
    [this.kernels, this.stride, this.height] = [kernels, stride, height];
    ({ stored: this.stored, directions: this.directions, pivotRows: this.pivotRows } = arrays);
    ({
      entries: this.entries,
      scores: this.scores,
      costs: this.costs,
      norms: this.norms,
      slopes: this.slopes,
    } = arrays);
    this.first = { stored: this.stored.slice(), norms: this.norms.slice() };
  }

  /** Sets what `reset` returns to. `variables` has a column of the table in each row. */
  load({ data }: Matrix): void {
    const { rows, columns, stride } = this;
    const { stored, norms } = this.first;
    for (let column = 0; column < columns; column++) {
      let norm = 0;
      for (let row = 0; row < rows; row++) {
        const entry = data[column * rows + row];
        stored[row * stride + column] = entry;
        norm += entry * entry;
      }
      norms[column] = norm;
    }
  }

  reset(): void {
    this.stored.set(this.first.stored);
    this.norms.set(this.first.norms);
    this.width = this.columns;
    this.waiting = 0;
  }

  /** The column on the steepest edge; -1 if no score passes its cost. */
  steepest(): number {
    const { slopes, scores, costs, norms, width } = this;
    const slope = this.kernels.steepest(
      slopes.byteOffset,
      scores.byteOffset,
      costs.byteOffset,
      norms.byteOffset,
      8 * width,
    );
    return slope > 0 ? slopes.indexOf(slope) : -1;
  }

  /** Valid until the next call. */
  column(column: number): Float64Array {
    const { entries, stored, pivotRows, rows, stride, height } = this;
    for (let row = 0; row < rows; row++) entries[row] = stored[row * stride + column];
    const [target, directions] = [entries.byteOffset, this.directions.byteOffset];
    for (let k = 0; k < this.waiting; k++) {
      this.kernels.addScaled(target, -pivotRows[k * stride + column], directions + 8 * k * height, 8 * height);
    }
    return entries;
  }

  /** scores += the sum of weights[row] x that row, over the first `count` of `rows`. */
  addRows(rows: Int32Array, count: number, weights: Float64Array): void {
    const { kernels, directions, stride, height } = this;
    const [scores, stored, pivotRows] = [this.scores.byteOffset, this.stored.byteOffset, this.pivotRows.byteOffset];
    const bytes = 8 * this.width;
    for (let index = 0; index < count; index++) {
      kernels.addScaled(scores, weights[rows[index]], stored + 8 * rows[index] * stride, bytes);
    }
    for (let k = 0; k < this.waiting && count > 0; k++) {
      let weight = 0;
      for (let index = 0; index < count; index++) weight += weights[rows[index]] * directions[k * height + rows[index]];
      kernels.addScaled(scores, -weight, pivotRows + 8 * k * stride, bytes);
    }
  }

  /**
   * Swaps the variables of `row` and of `column`, which is the one last read. The scores, sums over rows weighted by
   * `weights`, follow, with `weight` as that row's from now on.
   */
  exchange(row: number, column: number, weights: Float64Array, weight: number): void {
    const { kernels, entries, stored, directions, pivotRows, rows, stride, height, waiting } = this;
    const inverse = 1 / entries[row];
    let [score, norm] = [0, 0];
    entries[row] = 0;
    for (let other = 0; other < rows; other++) {
      const direction = inverse * entries[other];
      directions[waiting * height + other] = direction;
      score -= weights[other] * direction;
      norm += direction * direction;
      stored[other * stride + column] = 0;
    }
    directions[waiting * height + row] = 1 - inverse;

    // The leaving variable's column starts as a unit vector, which no earlier exchange touches.
    stored[row * stride + column] = 1;
    for (let k = 0; k < waiting; k++) pivotRows[k * stride + column] = 0;
    pivotRows.set(stored.subarray(row * stride, (row + 1) * stride), waiting * stride);
    const [earlier, bytes] = [pivotRows.byteOffset, 8 * this.width];
    const pivotRow = earlier + 8 * waiting * stride;
    for (let k = 0; k < waiting; k++)
      kernels.addScaled(pivotRow, -directions[k * height + row], earlier + 8 * k * stride, bytes);

    score += weight * inverse;
    kernels.addScaled(this.scores.byteOffset, score - weights[row], pivotRow, bytes);
    weights[row] = weight;
    this.scores[column] = score;
    this.norms[column] = norm + inverse * inverse;
    if (++this.waiting === BATCH) this.applyBatch();
  }

  /** Drops a column by moving the last into its place. */
  remove(column: number): void {
    const last = --this.width;
    for (const array of [this.stored, this.pivotRows, this.scores, this.costs, this.norms]) {
      for (let start = 0; start < array.length; start += this.stride) {
        array[start + column] = array[start + last];
        array[start + last] = 0;
      }
    }
  }

  private applyBatch(): void {
    const { kernels, rows, stride, height, width } = this;
    const [stored, pivotRows, directions] = [
      this.stored.byteOffset,
      this.pivotRows.byteOffset,
      this.directions.byteOffset,
    ];
    const norms = this.norms.fill(0).byteOffset;
    for (let row = 0; row < rows; row++) {
      kernels.eliminate(stored + 8 * row * stride, pivotRows, directions + 8 * row, 8 * height, norms, 8 * width);
    }
    this.waiting = 0;
  }
}
