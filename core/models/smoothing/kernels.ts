/** Every length here is in bandwidths. */
export interface Kernel {
  at(distance: number): number;
  /** Beyond this it is zero, or taken to be. */
  reach: number;
  /** Of the grid that rows are binned on, for one axis and for two. */
  steps: [number, number];
}

export const GAUSSIAN: Kernel = { at: (t) => Math.exp((-t * t) / 2), reach: 8, steps: [1 / 16, 1 / 4] };

export const BIWEIGHT: Kernel = { at: (t) => Math.max(1 - t * t, 0) ** 2, reach: 1, steps: [1 / 20, 1 / 16] };

/** Kernel-weighted sums over rows that lie on up to two axes, at a cost that grows with the rows, not their square. */
export interface KernelSums {
  /**
   * At each row i, the sum over all rows k, i among them, of values_k times the product over the axes of K(t) t^power,
   * where t = position_k - position_i. Give the value 0 to a row that is only to be read.
   */
  of(values: Float64Array, powers?: readonly number[]): Float64Array;
  /** On one binned axis: factors[3i] of(values, [0]) + factors[3i + 1] of(values, [1]) at each row i, in half the time. */
  lineOf?(values: Float64Array, factors: Float64Array): Float64Array;
  /** How much of its own value a row's sum holds, at powers of 0. Binning makes it a little under 1. */
  ownWeight(row: number): number;
}
