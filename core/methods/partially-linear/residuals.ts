import { zeros, type Matrix } from '../../compute/matrix';

/** Columns less their smooths. They are never stored: a run forms a dozen such sets, each as large as the data. */
export interface Residuals {
  columns: readonly Float64Array[];
  smooths: readonly Float64Array[];
}

/** Rows at a time, few enough to stay in the cache. */
const STRETCH = 256;
/** Sums formed in one pass, so that no addition waits for the last. */
const LANES = 4;

/** The sum over rows of weight r r'. */
export function residualMoments({ columns, smooths }: Residuals, weights: Float64Array): Matrix {
  const size = columns.length;
  const lower = zeros(size, size + LANES);
  const plain = new Float64Array((size + LANES) * STRETCH);
  const weighted = new Float64Array(STRETCH);
  for (let first = 0; first < weights.length; first += STRETCH) {
    const count = Math.min(STRETCH, weights.length - first);
    for (let j = 0; j < size; j++) {
      const values = columns[j];
      const smooth = smooths[j];
      for (let at = 0; at < count; at++) {
        const residual = values[first + at] - smooth[first + at];
        plain[j * STRETCH + at] = residual;
        weighted[at] = weights[first + at] * residual;
      }
      for (let k = 0; k <= j; k += LANES)
        addDots(lower.data, j * lower.columns + k, weighted, plain, k * STRETCH, count);
    }
  }
  const moments = zeros(size, size);
  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++)
      moments.data[j * size + k] = moments.data[k * size + j] = lower.data[j * lower.columns + k];
  }
  return moments;
}

function addDots(
  totals: Float64Array,
  place: number,
  left: Float64Array,
  stretches: Float64Array,
  start: number,
  count: number,
): void {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let at = 0, other = start; at < count; at++, other++) {
    const value = left[at];
    a += value * stretches[other];
    b += value * stretches[other + STRETCH];
    c += value * stretches[other + 2 * STRETCH];
    d += value * stretches[other + 3 * STRETCH];
  }
  totals[place] += a;
  totals[place + 1] += b;
  totals[place + 2] += c;
  totals[place + 3] += d;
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
