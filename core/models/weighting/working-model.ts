import type { Backend } from '../../compute/backend';
import { independentVariables } from '../../compute/cholesky';
import { columnOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { sortedQuantile } from '../../compute/order-statistics';
import { range } from '../../compute/vector';
import type { Design } from '../design-matrix';
import { distinctValues } from '../regression/response';

/**
 * A working model serves the weights or the filling of gaps, and its coefficients are of no interest. It is a list of
 * features of a standardised `Design`: plain data, so it can be evaluated on other rows and on other threads.
 */
export interface Feature {
  label: string;
  /** The names of the source columns. None for the intercept. */
  columns: string[];
  /** The design's columns at these positions are multiplied. */
  positions: number[];
  /** Turns the product into a restricted cubic spline's term: this knot, then the last two. */
  knots?: [number, number, number];
}

export const FLEXIBILITIES = {
  main: 'Main effects',
  splines: 'Main effects and curves',
  interactions: 'Main effects, squares and pairwise interactions',
} as const;

export type Flexibility = keyof typeof FLEXIBILITIES;

export const INTERCEPT_FEATURE: Feature = { label: 'Intercept', columns: [], positions: [] };

/** Harrell (2015), table 2.3. */
const KNOT_QUANTILES = [0.05, 0.35, 0.65, 0.95];
const FEWEST_VALUES_FOR_A_CURVE = 10;

/** The product of the source columns at `sources`: a main effect of one, an interaction of several, a square of one twice. */
export function effectOf({ terms, positions }: Design, ...sources: number[]): Feature[] {
  return sources
    .reduce<number[][]>((sets, source) => sets.flatMap((set) => positions[source].map((at) => [...set, at])), [[]])
    .map((set) => ({
      label: set.map((position) => terms[position].label).join(' × '),
      columns: [...new Set(set.flatMap((position) => terms[position].column ?? []))],
      positions: set,
    }));
}

/** What a restricted cubic spline with four knots adds to a number's main effect. Nothing for a factor or a short scale. */
export function curveOf(design: Design, source: number): Feature[] {
  const [linear] = effectOf(design, source);
  if (!isNumber(design, source)) return [];
  const sorted = columnOf(design.x, linear.positions[0]).sort();
  if (distinctValues(sorted, FEWEST_VALUES_FOR_A_CURVE).length < FEWEST_VALUES_FOR_A_CURVE) return [];
  const knots = [...new Set(KNOT_QUANTILES.map((share) => sortedQuantile(sorted, share)))];
  const [nextToLast, last] = knots.slice(-2);
  return knots
    .slice(0, -2)
    .map((knot, index) => ({
      ...linear,
      label: `${linear.label}, curve ${index + 1}`,
      knots: [knot, nextToLast, last],
    }));
}

function isNumber({ terms, positions }: Design, source: number): boolean {
  return positions[source].length === 1 && terms[positions[source][0]].level === undefined;
}

/** The intercept, then the effects of `sources`, which index the design's source columns. */
export function featuresOf(design: Design, sources: readonly number[], flexibility: Flexibility = 'main'): Feature[] {
  const main = [INTERCEPT_FEATURE, ...sources.flatMap((source) => effectOf(design, source))];
  if (flexibility === 'main') return main;
  if (flexibility === 'splines') return [...main, ...sources.flatMap((source) => curveOf(design, source))];
  const products = sources.flatMap((first, index) =>
    sources.slice(isNumber(design, first) ? index : index + 1).flatMap((second) => effectOf(design, first, second)),
  );
  return [...main, ...products];
}

/** `x` has the columns of the design from which the features were made. */
export function evaluateFeatures(features: readonly Feature[], x: Matrix): Matrix {
  const result = zeros(x.rows, features.length);
  features.forEach(({ positions, knots }, column) => {
    for (let row = 0; row < x.rows; row++) {
      let value = 1;
      for (let k = 0; k < positions.length; k++) value *= x.data[row * x.columns + positions[k]];
      result.data[row * result.columns + column] = knots ? splineTerm(value, knots) : value;
    }
  });
  return result;
}

/** Harrell (2015), equation 2.25, scaled to the size of the value. */
function splineTerm(value: number, [knot, nextToLast, last]: [number, number, number]): number {
  const cube = (from: number): number => Math.max(value - from, 0) ** 3;
  const tails = (cube(last) * (nextToLast - knot) - cube(nextToLast) * (last - knot)) / (last - nextToLast);
  return (cube(knot) + tails) / (last - knot) ** 2;
}

export interface WorkingModel {
  features: Feature[];
  x: Matrix;
}

/** Leaves out each feature that repeats earlier ones among the rows with a weight, which changes no fitted value there. */
export function workingModel(
  backend: Backend,
  features: readonly Feature[],
  design: Matrix,
  weights?: Float64Array,
): WorkingModel {
  const x = evaluateFeatures(features, design);
  const kept = independentVariables(backend.crossProduct(x, weights));
  return {
    features: kept.map((position) => features[position]),
    x: kept.length === x.columns ? x : submatrix(x, range(x.rows), kept),
  };
}
