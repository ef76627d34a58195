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
