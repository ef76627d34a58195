/** The values that are not NaN, in rising order. A typed array sorts NaN last. */
export function sortedObserved(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  return sorted.subarray(0, sorted.findLastIndex((value) => !Number.isNaN(value)) + 1);
}
