import { congruence, multiplyVector } from '../compute/dense';
import { criticalValue, twoSidedPValue } from '../compute/distributions';
import { diagonal, zeros, type Matrix } from '../compute/matrix';
import type { Column } from '../table/column';
import type { Term } from './design-matrix';
import type { Estimate } from './findings';

/** How the outcome was standardised: (value - centre) / scale. */
export interface Scaling {
  centre: number;
  scale: number;
}

/** The matrix that takes standardised coefficients to the file's own units. */
function unscaling(terms: readonly Term[], outcome: Scaling): Matrix {
  const size = terms.length;
  const matrix = zeros(size, size);
  terms.forEach(({ centre, scale }, position) => {
    matrix.data[position] = (-centre * outcome.scale) / scale;
    matrix.data[position * size + position] = outcome.scale / scale;
  });
  return matrix;
}

export function originalCoefficients(
  terms: readonly Term[],
  outcome: Scaling,
  standardised: Float64Array,
): Float64Array {
  const coefficients = multiplyVector(unscaling(terms, outcome), standardised);
  coefficients[0] += outcome.centre;
  return coefficients;
}

export function originalStandardErrors(terms: readonly Term[], outcome: Scaling, covariance: Matrix): Float64Array {
  return diagonal(congruence(unscaling(terms, outcome), covariance)).map(Math.sqrt);
}

/** Wald 95% limits and p-value; an infinite df uses the normal distribution. */
export function waldInference(
  estimate: number,
  se: number,
  df = Infinity,
): Required<Pick<Estimate, 'se' | 'lower' | 'upper' | 'pValue'>> {
  const margin = criticalValue(0.05, df) * se;
  return { se, lower: estimate - margin, upper: estimate + margin, pValue: twoSidedPValue(estimate / se, df) };
}

/** Coefficients and standard errors are in the file's own units. */
export function toEstimates(
  terms: readonly Term[],
  coefficients: Float64Array,
  standardErrors?: Float64Array,
  df = Infinity,
): Estimate[] {
  return terms.map(({ name, label, column, level, scale }, position) => ({
    term: name,
    label,
    ...(column !== undefined && { column }),
    ...(column !== undefined && level === undefined && { standardDeviation: scale }),
    estimate: coefficients[position],
    ...(standardErrors && waldInference(coefficients[position], standardErrors[position], df)),
  }));
}

/** A method that draws random numbers per column fits in this order, so that the analyst's order cannot move the answer. */
export function inNameOrder<Kind extends Column>(columns: readonly Kind[]): Kind[] {
  return columns.toSorted((first, second) => (first.name < second.name ? -1 : 1));
}

/** The intercept, then the terms of each column in turn. */
export function inColumnOrder<Item extends { column?: string }>(
  items: readonly Item[],
  columns: readonly Column[],
): Item[] {
  const position = (item: Item): number => columns.findIndex((column) => column.name === item.column);
  return items.toSorted((first, second) => position(first) - position(second));
}
