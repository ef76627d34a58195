import { zeros, type Matrix } from '../../compute/matrix';

/** Columns less their smooths. They are never stored: a run forms a dozen such sets, each as large as the data. */
export interface Residuals {
  columns: readonly Float64Array[];
  smooths: readonly Float64Array[];
}

/** Rows at a time, few enough to stay in the cache. Even. */
const STRETCH = 256;

/** The sum over rows of weight r r'. */
export function residualMoments({ columns, smooths }: Residuals, weights: Float64Array): Matrix {
  const size = columns.length;
  const moments = zeros(size, size);
  const plain = new Float64Array(size * STRETCH);
  const weighted = new Float64Array(STRETCH);
  for (let first = 0; first < weights.length; first += STRETCH) {
    const count = Math.min(STRETCH, weights.length - first);
    weighted.fill(0, count);
    for (let j = 0; j < size; j++) {
      const values = columns[j];
      const smooth = smooths[j];
      for (let at = 0; at < count; at++) {
        plain[j * STRETCH + at] = values[first + at] - smooth[first + at];
        weighted[at] = weights[first + at] * plain[j * STRETCH + at];
      }
      for (let k = 0; k <= j; k++) {
        // Two sums, so that neither addition waits for the other.
        let even = 0;
        let odd = 0;
        for (let at = 0, other = k * STRETCH; at < STRETCH; at += 2, other += 2) {
          even += weighted[at] * plain[other];
          odd += weighted[at + 1] * plain[other + 1];
        }
        moments.data[k * size + j] = moments.data[j * size + k] += even + odd;
      }
    }
  }
  return moments;
}

/** r'coefficients at each row. */
export function combineResiduals({ columns, smooths }: Residuals, coefficients: ArrayLike<number>): Float64Array {
  const total = new Float64Array(columns[0].length);
  for (let j = 0; j < columns.length; j++) {
    const [values, smooth, coefficient] = [columns[j], smooths[j], coefficients[j]];
    for (let row = 0; row < total.length; row++) total[row] += coefficient * (values[row] - smooth[row]);
  }
  return total;
}

/** Adds `factors` times its residuals to each row of `target`, which may leave out the last columns. */
export function addResiduals(target: Matrix, { columns, smooths }: Residuals, factors: Float64Array): void {
  const { rows, columns: size, data } = target;
  for (let row = 0; row < rows; row++) {
    for (let j = 0; j < size; j++) data[row * size + j] += factors[row] * (columns[j][row] - smooths[j][row]);
  }
}
