import { range } from './vector';

/** In linear time, by Hoare's selection. Reorders `values`, which hold no NaN. */
export function medianInPlace(values: Float64Array): number {
  const middle = values.length >> 1;
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const pivot = values[middle];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
  if (values.length % 2 === 1) return values[middle];
  let below = -Infinity;
  for (let index = 0; index < middle; index++) below = Math.max(below, values[index]);
  return (below + values[middle]) / 2;
}

/** Of values in rising order, interpolated as R's `quantile` does by default. */
export function sortedQuantile(sorted: ArrayLike<number>, probability: number): number {
  const place = probability * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (place % 1) * (above - below);
}

/** The first place at which `sorted` is at least `key`. */
export function firstAtLeast(sorted: Int32Array | Float64Array, key: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first place at which `sorted` is above `key`. */
function firstAbove(sorted: Float64Array, key: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The rank of `value` among `sorted`, from 1, ties sharing their mean. */
export function midRank(sorted: Float64Array, value: number): number {
  return (firstAtLeast(sorted, value) + firstAbove(sorted, value) + 1) / 2;
}

/** NaN stays NaN, and the others are ranked among themselves. */
export function midRanks(values: Float64Array): Float64Array {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  return values.map((value) => (Number.isNaN(value) ? NaN : midRank(sorted, value)));
}

/** The places of `values`, which hold no NaN, from the least to the greatest. Equal ones keep their order. A radix sort. */
export function risingOrder(values: ArrayLike<number>): Int32Array {
  // As unsigned integers, doubles rise once a negative one has all its bits turned, and any other its sign bit.
  const keys = new Float64Array(values);
  const words = new Int32Array(keys.buffer);
  for (let index = 0; index < keys.length; index++) {
    const isNegative = keys[index] < 0;
    if (isNegative) words[2 * index] = ~words[2 * index];
    words[2 * index + 1] = isNegative ? ~words[2 * index + 1] : words[2 * index + 1] | (1 << 31);
  }
  const bytes = new Uint8Array(keys.buffer);
  let [order, next]: Int32Array[] = [range(keys.length), new Int32Array(keys.length)];
  for (let byte = 0; byte < 8; byte++) {
    const starts = new Int32Array(257);
    for (let at = byte; at < bytes.length; at += 8) starts[bytes[at] + 1]++;
    if (starts.includes(keys.length)) continue;
    for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
    for (let at = 0; at < order.length; at++) next[starts[bytes[8 * order[at] + byte]]++] = order[at];
    [order, next] = [next, order];
  }
  return order;
}

/** For each of the rising `levels`, the place of the first value, in rising order, whose cumulative weight reaches it. */
export function quantilePlaces(values: ArrayLike<number>, weights: Float64Array, levels: readonly number[]): number[] {
  const order = risingOrder(values);
  let [next, reached] = [0, weights[order[0]]];
  return levels.map((level) => {
    // The slack is the rounding of the sum.
    while (reached < level - 1e-9 && next < order.length - 1) reached += weights[order[++next]];
    return order[next];
  });
}

export function weightedQuantiles(
  values: ArrayLike<number>,
  weights: Float64Array,
  levels: readonly number[],
): number[] {
  return quantilePlaces(values, weights, levels).map((place) => values[place]);
}
