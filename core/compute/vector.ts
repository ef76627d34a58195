export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function dot(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}

/** target += factor * values. */
export function addScaled(target: Float64Array, factor: number, values: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * values[index];
}

/** NaN if any value is NaN, so that a failed fit never looks converged. */
export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let index = 0; index < values.length; index++) largest = Math.max(largest, Math.abs(values[index]));
  return largest;
}

/** The lowest and the highest value. */
export function extent(values: Float64Array): [number, number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const value of values) [lowest, highest] = [Math.min(lowest, value), Math.max(highest, value)];
  return [lowest, highest];
}

/** 0, 1, ..., count - 1. */
export function range(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let index = 0; index < count; index++) indices[index] = index;
  return indices;
}

export interface Moments {
  count: number;
  mean: number;
  /** With divisor count - 1; exactly 0 when all values are equal. */
  standardDeviation: number;
}

/** Of the values that are not NaN. Two passes, since sums of squares cancel for values such as calendar years. */
export function observedMoments(values: ArrayLike<number>): Moments {
  let count = 0;
  let origin = NaN;
  let total = 0;
  for (let index = 0; index < values.length; index++) {
    if (Number.isNaN(values[index])) continue;
    if (count++ === 0) origin = values[index];
    total += values[index] - origin;
  }
  const centre = origin + total / count;
  let squares = 0;
  for (let index = 0; index < values.length; index++) {
    if (!Number.isNaN(values[index])) squares += (values[index] - centre) ** 2;
  }
  return { count, mean: centre, standardDeviation: count > 1 ? Math.sqrt(squares / (count - 1)) : 0 };
}

/** The mean cubed standard score of the values that are not NaN; 0 when all are equal. */
export function skewness(values: Float64Array): number {
  const { count, mean: centre, standardDeviation } = observedMoments(values);
  let cubes = 0;
  for (const value of values) {
    const z = (value - centre) / standardDeviation;
    if (!Number.isNaN(z)) cubes += z * z * z;
  }
  return cubes / Math.max(count, 1);
}

export function valuesAt(values: ArrayLike<number>, places: ArrayLike<number>): Float64Array {
  const taken = new Float64Array(places.length);
  for (let index = 0; index < places.length; index++) taken[index] = values[places[index]];
  return taken;
}
