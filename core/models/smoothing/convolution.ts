import { zeros, type Matrix } from '../../compute/matrix';
import { firstAtLeast } from '../../compute/order-statistics';

/** For each node, the stretch of nodes within reach. `offsets` are the nodes with every gap cut down to just out of reach. */
export interface Reach {
  offsets: Int32Array;
  first: Int32Array;
  end: Int32Array;
}

export function reachOf(nodes: Float64Array, radius: number): Reach {
  const offsets = new Int32Array(nodes.length);
  for (let node = 1; node < nodes.length; node++) {
    offsets[node] = offsets[node - 1] + Math.min(nodes[node] - nodes[node - 1], radius + 1);
  }
  const from = (distance: number): Int32Array => offsets.map((offset) => firstAtLeast(offsets, offset + distance));
  return { offsets, first: from(-radius), end: from(radius + 1) };
}

/** Convolves each row of `table` with `taps`, whose middle is at distance zero. */
export function convolveAcross(table: Matrix, { offsets, first, end }: Reach, taps: Float64Array): Matrix {
  const result = zeros(table.rows, table.columns);
  const source = table.data;
  const target = result.data;
  for (let start = 0; start < source.length; start += table.columns) {
    for (let node = 0; node < table.columns; node++) {
      const value = source[start + node];
      if (value === 0) continue;
      const tap = offsets[node] + (taps.length >> 1);
      for (let other = first[node], last = end[node]; other < last; other++) {
        target[start + other] += value * taps[tap - offsets[other]];
      }
    }
  }
  return result;
}

/** Convolves each column of `table`, but only at the `corners`, which it overwrites in `result`. */
export function convolveDown(
  table: Matrix,
  reach: Reach,
  taps: Float64Array,
  corners: Int32Array[],
  result: Matrix,
): Matrix {
  const { columns: width, data: source } = table;
  const weights = new Float64Array(taps.length);
  for (let line = 0; line < table.rows; line++) {
    const first = reach.first[line];
    const count = reach.end[line] - first;
    const nodes = corners[line];
    for (let k = 0; k < count; k++)
      weights[k] = taps[reach.offsets[first + k] - reach.offsets[line] + (taps.length >> 1)];
    // Two sums at a time do not wait on each other. An odd last node is done twice.
    for (let index = 0; index < nodes.length; index += 2) {
      const left = nodes[index];
      const right = nodes[Math.min(index + 1, nodes.length - 1)];
      let leftTotal = 0;
      let rightTotal = 0;
      for (let k = 0, start = first * width; k < count; k++, start += width) {
        leftTotal += weights[k] * source[start + left];
        rightTotal += weights[k] * source[start + right];
      }
      result.data[line * width + left] = leftTotal;
      result.data[line * width + right] = rightTotal;
    }
  }
  return result;
}
