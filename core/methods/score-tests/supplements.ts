import { multiplyVector } from '../../compute/dense';
import { columnOf, type Matrix } from '../../compute/matrix';
import { midRank, sortedQuantile } from '../../compute/order-statistics';
import type { Options } from './options';
import type { Supplement } from './statistic';

/** The columns F of each kind of test (section 4.2 and chapter 5). */

export function termColumns(positions: readonly number[]): Supplement {
  return (x) => positions.map((position) => columnOf(x, position));
}

/** Of the design's column at `position`, whose observed values are `sorted`. */
export function curvatureColumns(
  position: number,
  sorted: Float64Array,
  { basis, shapes }: Pick<Options, 'basis' | 'shapes'>,
): Supplement {
  return (x) => (basis === 'waves' ? waves : polynomials)(columnOf(x, position), sorted, shapes);
}

/** cos 2 pi t, sin 2 pi t, cos 4 pi t and so on, where t is the mid-rank over the count, so that ties share a value. */
function waves(values: Float64Array, sorted: Float64Array, count: number): Float64Array[] {
  const turns = values.map((value) => midRank(sorted, value) / sorted.length);
  return Array.from({ length: count }, (_, index) => {
    const frequency = 2 * Math.PI * (1 + (index >> 1));
    return turns.map((t) => (index % 2 === 0 ? Math.cos : Math.sin)(frequency * t));
  });
}

/** Legendre's, from degree 2, over the observed range. The statistic makes them orthogonal in the data. */
function polynomials(values: Float64Array, sorted: Float64Array, count: number): Float64Array[] {
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const places = values.map((value) => Math.max(-1, Math.min(1, (2 * value - low - high) / (high - low))));
  const all = [places.map(() => 1), places];
  for (let degree = 2; degree < count + 2; degree++) {
    const [before, last] = all.slice(-2);
    all.push(places.map((t, row) => ((2 * degree - 1) * t * last[row] - (degree - 1) * before[row]) / degree));
  }
  return all.slice(2);
}

/**
 * Indicators of five of six cells: the `halved` terms below or above their median, by thirds of the `others`. Several
 * terms are summed with their coefficients. With no others, the cells are sixths.
 */
export function cellColumns(
  seenX: Matrix,
  coefficients: Float64Array,
  halved: readonly number[],
  others: readonly number[],
): Supplement {
  function grouping(positions: readonly number[], groups: number): (x: Matrix) => Float64Array {
    const slopes = coefficients.map((value, at) => (!positions.includes(at) ? 0 : positions.length > 1 ? value : 1));
    const sorted = multiplyVector(seenX, slopes).sort();
    const cuts = new Float64Array(groups - 1).map((_, k) => sortedQuantile(sorted, (k + 1) / groups));
    // A cut at the lowest value would part nothing, as with a yes/no column that is mostly no.
    const isPast = (score: number, cut: number): boolean => score >= cut && score > sorted[0];
    return (x) =>
      multiplyVector(x, slopes).map((score) => cuts.reduce((past, cut) => past + Number(isPast(score, cut)), 0));
  }
  const halves = grouping(halved, others.length > 0 ? 2 : 6);
  const thirds = grouping(others, 3);
  return (x) => {
    const cells = thirds(x);
    halves(x).forEach((half, row) => (cells[row] = 2 * cells[row] + half));
    return [0, 1, 2, 3, 4].map((cell) => cells.map((own) => Number(own === cell)));
  };
}
