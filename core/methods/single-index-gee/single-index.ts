import type { Backend } from '../../compute/backend';
import { cholesky, invertCholesky, solveCholesky } from '../../compute/cholesky';
import { multiplyVector, sumOfRows } from '../../compute/dense';
import type { Matrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import { ruleOfThumbBandwidth } from '../../models/smoothing/kernel-sums';
import { createSmoother, layOutCells, type Smoother } from '../../models/smoothing/smoother';
import { singular, type Moments } from './equation';
import type { Rows } from './rows';

export interface Settings {
  index: 'fitted' | 'published';
  variance: 'constant' | 'by-time';
  /** c. */
  bandwidthFactor: number;
  /** Forbids binning, at a cost of the rows squared. */
  exact?: boolean;
}

/** The moments of X along the index u (Sun 2018, 3.8 and 3.9). */
export interface Smooth extends Moments {
  index: Float64Array;
  bandwidth: number;
  smoother: Smoother;
}

/** Averages over the recorded rows that lie near each row. */
export function smootherAlong(axis: Float64Array, bandwidth: number, seen: Float64Array, exact?: boolean): Smoother {
  const positions = new Float64Array(axis.length);
  for (let row = 0; row < axis.length; row++) positions[row] = axis[row] / bandwidth;
  return createSmoother(layOutCells([positions], [range(axis.length)], exact), seen);
}

/**
 * h = c sd(u) N^(-1/3) serves both moments. With two bandwidths, m2 - m1^2 can be negative and b1 depends on the origin
 * of X. A flat index gets here only where there is no gap to fill.
 */
export function smoothAlong({ x, seen }: Rows, index: Float64Array, settings: Settings): Smooth {
  const bandwidth = ruleOfThumbBandwidth(index, 1 / 3, settings.bandwidthFactor) || 1;
  const smoother = smootherAlong(index, bandwidth, seen, settings.exact);
  const squares = new Float64Array(x.length);
  for (let row = 0; row < x.length; row++) squares[row] = x[row] * x[row];
  return { index, bandwidth, smoother, first: smoother.average(x), second: smoother.average(squares) };
}

/** The least-squares regression of X on Q in the recorded rows: its value in every row, and (sum Q Q')^-1. */
export function regressX(backend: Backend, { q, x, seen }: Rows): { fitted: Float64Array; inverse: Matrix } {
  const factor = cholesky(backend.crossProduct(q, seen));
  if (!factor) throw singular();
  return { fitted: multiplyVector(q, solveCholesky(factor, sumOfRows(q, x))), inverse: invertCholesky(factor) };
}
