import { largestMagnitude, observedMoments } from '../../compute/vector';
import { binnedSums } from './binned-sums';
import { kernelSums } from './kernel-sums';
import { BIWEIGHT, type Kernel, type KernelSums } from './kernels';
import { indexRows, widenedWindows, type RowIndex, type Window } from './windows';

/** Rows laid out for a local line (one axis) or plane (two). Lay them out once; any weights can then be smoothed. */
export interface LocalLayout extends RowIndex {
  sums: KernelSums;
}

export interface LayoutSettings {
  /** By default, rows are binned where they lie in many places. */
  sums?: 'exact' | 'binned';
  /** The `risingOrder` of the first axis, where it is already known. */
  order?: Int32Array;
}

/** `axes` hold the rows' positions in bandwidths, centred near zero. */
export function layOutLocally(axes: readonly Float64Array[], { sums, order }: LayoutSettings = {}): LocalLayout {
  const kernel = kernelFor(axes);
  return {
    ...indexRows(axes, order),
    sums: sums === 'binned' ? binnedSums(axes, kernel) : kernelSums(axes, axes[0].length, kernel, sums === 'exact'),
  };
}

/** Under a bandwidth wider than the data, the usual grid would put every row in one bin and lose the slope. */
function kernelFor(axes: readonly Float64Array[]): Kernel {
  const spread = Math.min(...axes.map((axis) => observedMoments(axis).standardDeviation || 1));
  if (spread >= 1) return BIWEIGHT;
  const reach = Math.min(1, 2 * Math.max(...axes.map(largestMagnitude)) + spread);
  return { ...BIWEIGHT, reach, steps: [(spread * BIWEIGHT.steps[0]) / 4, spread * BIWEIGHT.steps[1]] };
}

export interface LocalFits {
  /** For each of `columns`, its smooth at every row. */
  fits: Float64Array[];
  /** How many rows' windows were widened. */
  widened: number;
}

/**
 * Local linear regression (Fan and Gijbels 1996): at each row, the intercept of the line or plane fitted around it with
 * the biweight product kernel times `weights`. Rows without weight are only read, and their values may be missing.
 */
export function localLinear(layout: LocalLayout, weights: Float64Array, columns: readonly Float64Array[]): LocalFits {
  const { axes, sums } = layout;
  const size = weights.length;
  const isPlane = axes.length === 2;
  const [s0, s1, s11] = [0, 1, 2].map((power) => sums.of(weights, [power, 0]));
  const [s2, s12, s22] = isPlane ? PLANE_POWERS.map((powers) => sums.of(weights, powers)) : [];
  const factors = new Float64Array(3 * size);
  for (let row = 0; row < size; row++) {
    if (isPlane) solveIntercept(factors, 3 * row, s0[row], s1[row], s11[row], s2[row], s12[row], s22[row]);
    else solveIntercept(factors, 3 * row, s0[row], s1[row], s11[row], 0, 0, s0[row]);
  }

  const weighted = new Float64Array(size);
  const fits = columns.map((values) => {
    weigh(weighted, weights, values);
    if (sums.lineOf) return sums.lineOf(weighted, factors);
    const [fit, t1] = [sums.of(weighted, [0, 0]), sums.of(weighted, [1, 0])];
    for (let row = 0; row < size; row++) fit[row] = factors[3 * row] * fit[row] + factors[3 * row + 1] * t1[row];
    const t2 = isPlane && sums.of(weighted, [0, 1]);
    if (t2) for (let row = 0; row < size; row++) fit[row] += factors[3 * row + 2] * t2[row];
    return fit;
  });

  const windows = widenedWindows(layout, weights);
  for (const window of windows) fitWindow(axes, weights, window, columns, fits);
  return { fits, widened: windows.length };
}

/** A row without weight counts as 0. The test is on the product, since one on the weight would branch at random. */
function weigh(target: Float64Array, weights: Float64Array, values: Float64Array): void {
  for (let row = 0; row < target.length; row++) {
    const product = weights[row] * values[row];
    target[row] = Number.isNaN(product) && weights[row] === 0 ? 0 : product;
  }
}

const PLANE_POWERS = [
  [0, 1],
  [1, 1],
  [0, 2],
];
const NEARLY_SINGULAR = 1e-6;
const RIDGE = 1e-3;

/**
 * Writes the first row of the inverse of the moment matrix S, which turns the sums T into the intercept. For a line
 * that is (S11 T0 - S1 T1) / (S0 S11 - S1^2). Where the sources fix no slope, a ridge leads to their weighted mean.
 */
function solveIntercept(
  target: Float64Array,
  at: number,
  s0: number,
  s1: number,
  s11: number,
  s2: number,
  s12: number,
  s22: number,
): void {
  const mean1 = s1 / s0;
  const mean2 = s2 / s0;
  const c12 = s12 - s1 * mean2;
  let c11 = s11 - s1 * mean1;
  let c22 = s22 - s2 * mean2;
  if (c11 * c22 - c12 * c12 <= NEARLY_SINGULAR * s11 * s22) {
    c11 += RIDGE * s0;
    c22 += RIDGE * s0;
  }
  const determinant = c11 * c22 - c12 * c12;
  target[at + 1] = (c12 * mean2 - c22 * mean1) / determinant;
  target[at + 2] = (c12 * mean1 - c11 * mean2) / determinant;
  target[at] = 1 / s0 - target[at + 1] * mean1 - target[at + 2] * mean2;
}

/** The same fit by direct sums, written over that row of `fits`. */
function fitWindow(
  axes: readonly Float64Array[],
  weights: Float64Array,
  { row, radius, candidates }: Window,
  columns: readonly Float64Array[],
  fits: Float64Array[],
): void {
  const [along, across] = [axes[0], axes.at(1)];
  const inside: { source: number; weight: number; t1: number; t2: number }[] = [];
  let [s0, s1, s11, s2, s12, s22] = [0, 0, 0, 0, 0, 0];
  for (const source of candidates) {
    const t2 = across ? (across[source] - across[row]) / radius : 0;
    if (Math.abs(t2) >= 1) continue;
    const t1 = (along[source] - along[row]) / radius;
    const weight = weights[source] * BIWEIGHT.at(t1) * BIWEIGHT.at(t2);
    inside.push({ source, weight, t1, t2 });
    s0 += weight;
    s1 += weight * t1;
    s11 += weight * t1 * t1;
    s2 += weight * t2;
    s12 += weight * t1 * t2;
    s22 += weight * t2 * t2;
  }
  const factors = new Float64Array(3);
  solveIntercept(factors, 0, s0, s1, s11, s2, s12, across ? s22 : s0);
  const shares = inside.map(({ weight, t1, t2 }) => weight * (factors[0] + factors[1] * t1 + factors[2] * t2));
  columns.forEach((values, column) => {
    fits[column][row] = inside.reduce((total, { source }, k) => total + shares[k] * values[source], 0);
  });
}
