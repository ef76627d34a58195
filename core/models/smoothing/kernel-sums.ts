import { observedMoments } from '../../compute/vector';
import { binnedSums } from './binned-sums';
import { distinctPlaces, exactSums } from './exact-sums';
import type { Kernel, KernelSums } from './kernels';

/** Up to so many distinct places, exact sums cost no more than binning. */
const MOST_EXACT_PLACES = 1000;

/** `axes` hold the rows' positions in bandwidths. `exact` forbids binning, at a cost of up to the rows squared. */
export function kernelSums(axes: readonly Float64Array[], rowCount: number, kernel: Kernel, exact = false): KernelSums {
  const places = distinctPlaces(axes, rowCount, exact ? Infinity : MOST_EXACT_PLACES);
  if (places) return exactSums(places, kernel);
  if (axes.length > 2) throw new RangeError('rows can be binned on two axes at most');
  return binnedSums(axes, kernel);
}

/** factor x SD x n^-rate, in the values' own units. */
export function ruleOfThumbBandwidth(values: Float64Array, rate: number, factor = 1): number {
  return factor * observedMoments(values).standardDeviation * values.length ** -rate;
}

export function inBandwidths(values: Float64Array, bandwidth: number): Float64Array {
  const { mean } = observedMoments(values);
  return values.map((value) => (value - mean) / bandwidth);
}
