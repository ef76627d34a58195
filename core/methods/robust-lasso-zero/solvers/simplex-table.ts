import type { Matrix } from '../../../compute/matrix';
import { roundUp } from '../../../compute/simd/module';
import type { Numbers } from './program';
import { BATCH, simplexKernels, STEP, type Bits, type SimplexKernels } from './simplex-kernel';

/**
 * The non-basic columns of a simplex, row by row. A Gauss-Jordan exchange subtracts direction x pivot row from the table.
 * A pivot reads only one column and a few rows, so exchanges wait and are applied a batch at a time: the table is
 * `stored` less those that are waiting.
 */
export class SimplexTable {
  /** Per column, the weighted sum of rows that `addRows` builds up. */
  readonly scores: Numbers;
  /** Per column, the cost of its variable. */
  readonly costs: Numbers;
  width = 0;

  private readonly kernels: SimplexKernels;
  private readonly stored: Numbers;
  private readonly directions: Numbers;
  private readonly pivotRows: Numbers;
  /** Squared column lengths as of the last batch, which is fresh enough to choose a column by. */
  private readonly norms: Numbers;
  private readonly slopes: Numbers;
  private readonly entries: Numbers;
  private readonly first: { variables?: Matrix; stored: Numbers; norms: Numbers };
  /** The address of each array. */
  private readonly at: Record<string, number>;
  /** Bytes per entry. */
  private readonly size: number;
  private readonly stride: number;
  private readonly height: number;
  private waiting = 0;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
    bits: Bits,
  ) {
    const type = bits === 32 ? Float32Array : Float64Array;
    const size = (this.size = type.BYTES_PER_ELEMENT);
    const [stride, height] = [roundUp(columns, STEP / size), roundUp(rows, STEP / size)];
    const { kernels, arrays } = simplexKernels(
      bits,
      size * stride,
    )({
      stored: [type, rows * stride],
      directions: [type, BATCH * height],
      pivotRows: [type, BATCH * stride],
      entries: [type, height],
      scores: [type, stride],
      costs: [type, stride],
      norms: [type, stride],
      slopes: [type, stride],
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
    this.at = Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, array.byteOffset]));
    this.first = { stored: this.stored.slice(), norms: this.norms.slice() };
  }

  private load({ data }: Matrix): void {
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

  /** Starts again from `variables`, which has a column of the table in each row. */
  reset(variables: Matrix): void {
    if (variables !== this.first.variables) this.load(variables);
    this.first.variables = variables;
    this.stored.set(this.first.stored);
    this.norms.set(this.first.norms);
    this.width = this.columns;
    this.waiting = 0;
  }

  /** The column on the steepest edge; -1 if no score passes its cost. */
  steepest(): number {
    const { kernels, at, slopes, width } = this;
    const slope = kernels.steepest(at.slopes, at.scores, at.costs, at.norms, this.size * width);
    return slope > 0 ? slopes.indexOf(slope) : -1;
  }

  /** Valid until the next call. */
  column(column: number): Numbers {
    const { at, entries, stored, pivotRows, rows, stride, height } = this;
    for (let row = 0; row < rows; row++) entries[row] = stored[row * stride + column];
    for (let k = 0; k < this.waiting; k++) {
      this.kernels.addScaled(
        at.entries,
        -pivotRows[k * stride + column],
        at.directions + this.size * k * height,
        this.size * height,
      );
    }
    return entries;
  }

  /** scores += the sum of weights[row] x that row, over the first `count` of `rows`. */
  addRows(rows: Int32Array, count: number, weights: Float64Array): void {
    const { kernels, at, directions, stride, height } = this;
    const bytes = this.size * this.width;
    for (let index = 0; index < count; index++) {
      kernels.addScaled(at.scores, weights[rows[index]], at.stored + this.size * rows[index] * stride, bytes);
    }
    for (let k = 0; k < this.waiting && count > 0; k++) {
      let weight = 0;
      for (let index = 0; index < count; index++) weight += weights[rows[index]] * directions[k * height + rows[index]];
      kernels.addScaled(at.scores, -weight, at.pivotRows + this.size * k * stride, bytes);
    }
  }

  /**
   * Swaps the variables of `row` and of `column`, which is the one last read. The scores, sums over rows weighted by
   * `weights`, follow, with `weight` as that row's from now on.
   */
  exchange(row: number, column: number, weights: Float64Array, weight: number): void {
    const { kernels, at, entries, directions, pivotRows, rows, stride, height, waiting } = this;
    const inverse = 1 / entries[row];
    let score = 0;
    let norm = 0;
    entries[row] = 0;
    for (let other = 0; other < rows; other++) {
      const direction = inverse * entries[other];
      directions[waiting * height + other] = direction;
      score -= weights[other] * direction;
      norm += direction * direction;
    }
    directions[waiting * height + row] = 1 - inverse;

    const bytes = this.size * this.width;
    const pivotRow = at.pivotRows + this.size * waiting * stride;
    pivotRows.fill(0, waiting * stride, (waiting + 1) * stride);
    kernels.addScaled(pivotRow, 1, at.stored + this.size * row * stride, bytes);
    for (let k = 0; k < waiting; k++) {
      kernels.addScaled(pivotRow, -directions[k * height + row], at.pivotRows + this.size * k * stride, bytes);
    }
    // With this, the same subtraction turns the entering variable's column into the leaving one's.
    pivotRows[waiting * stride + column] += 1;

    score += weight * inverse;
    kernels.addScaled(at.scores, score - weights[row], pivotRow, bytes);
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
    const { stored, pivotRows, directions, norms } = this.at;
    this.norms.fill(0);
    for (let row = 0; row < rows; row++) {
      kernels.eliminate(
        stored + this.size * row * stride,
        pivotRows,
        directions + this.size * row,
        this.size * height,
        norms,
        this.size * width,
      );
    }
    this.waiting = 0;
  }
}
