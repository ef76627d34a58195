import type { Backend } from '../../compute/backend';
import { rowRange, zeros, type Matrix } from '../../compute/matrix';
import { addScaled } from '../../compute/vector';

/** Per block of rows: 4 MB. */
const MOST_CELLS = 2 ** 19;

/** The sum of left right' over many pairs of vectors, which go to the backend in blocks. */
export class OuterSum {
  private readonly lefts: Matrix;
  private readonly rights: Matrix;
  private readonly sum: Matrix;
  private held = 0;

  /** `expected` is about how many pairs will come. */
  constructor(
    private readonly backend: Backend,
    leftSize: number,
    rightSize: number,
    expected: number,
  ) {
    const rows = Math.max(1, Math.min(expected, Math.max(256, Math.floor(MOST_CELLS / (leftSize + rightSize)))));
    this.lefts = zeros(rows, leftSize);
    this.rights = zeros(rows, rightSize);
    this.sum = zeros(leftSize, rightSize);
  }

  add(left: Float64Array, right: Float64Array): void {
    this.lefts.data.set(left, this.held * left.length);
    this.rights.data.set(right, this.held * right.length);
    if (++this.held === this.lefts.rows) this.total();
  }

  total(): Matrix {
    if (this.held > 0) {
      const [lefts, rights] = [this.lefts, this.rights].map((matrix) => rowRange(matrix, 0, this.held));
      addScaled(this.sum.data, 1, this.backend.multiply(lefts, rights, { transposeLeft: true }).data);
      this.held = 0;
    }
    return this.sum;
  }
}
