import { zeros, type Matrix } from '../../compute/matrix';
import { isFactor, type Column } from '../../table/column';
import { INTERCEPT, observedLevels, termsOf, type Term } from '../design-matrix';
import { inNameOrder } from '../estimates';

/**
 * The joint model of an outcome and its predictors (Jiang 2020, sections 2.2 and 2.8.11), on standardised terms
 * x = (W, F, Z):
 *
 *   W   the intercept and the complete columns, conditioned on
 *   F   the incomplete factors, each a multinomial logit on W and the factors before it
 *   Z   the incomplete numbers, N(Lambda' D, Sigma) with D = (W, F)
 *   y   depends on x through b'x alone
 */
export interface Layout {
  /** For each column, in the order W, F, Z. */
  termsByColumn: Term[][];
  terms: Term[];
  factors: Factor[];
  /** How many terms W has, how many D has, and how many Z has. */
  given: number;
  known: number;
  numbers: number;
  /** Where each block starts in the vector of parameters, which starts with b. Sigma keeps its lower triangle. */
  at: { lambda: number; sigma: number; logits: number; variance: number };
  hasVariance: boolean;
  parameterCount: number;
  /** Takes ridge / 2 times the sum of b's squared slopes from the log-likelihood. */
  ridge?: number;
}

export interface Factor {
  /** Its place among the columns. */
  column: number;
  /** Its first term; the terms before it are its predictors. */
  start: number;
  /** The levels that occur, reference first, and a row of term values for each. */
  levels: number[];
  codes: Matrix;
  /** Its first logit among those of all factors, and its first parameter. Each logit has `start` parameters. */
  firstLogit: number;
  at: number;
}

/** The columns in the order W, F, Z, with the least missing factor first. */
export function inModelOrder(columns: readonly Column[]): Column[] {
  const named = inNameOrder(columns);
  const incomplete = named.filter(({ missingCount }) => missingCount > 0);
  return [
    ...named.filter(({ missingCount }) => missingCount === 0),
    ...incomplete.filter(isFactor).sort((first, second) => first.missingCount - second.missingCount),
    ...incomplete.filter((column) => !isFactor(column)),
  ];
}

/** `columns` are in model order. */
export function layoutOf(columns: readonly Column[], hasVariance: boolean): Layout {
  const termsByColumn = columns.map(termsOf);
  const startOf = (column: number): number => 1 + termsByColumn.slice(0, column).flat().length;
  const given = startOf(columns.filter(({ missingCount }) => missingCount === 0).length);
  const factors = columns.flatMap((one, column) => {
    if (one.missingCount === 0 || !isFactor(one)) return [];
    const levels = observedLevels(one);
    const data = Float64Array.from(
      levels.flatMap((value) =>
        termsByColumn[column].map(({ level, centre, scale }) => (Number(value === level) - centre) / scale),
      ),
    );
    const codes = { rows: levels.length, columns: levels.length - 1, data };
    return [{ column, start: startOf(column), levels, codes }];
  });
  return arrange(termsByColumn, given, factors, hasVariance);
}

/** The published model, in which every term, a dummy too, belongs to Z. */
export function allNormal({ termsByColumn, hasVariance }: Layout): Layout {
  return arrange(termsByColumn, 1, [], hasVariance);
}

function arrange(
  termsByColumn: Term[][],
  given: number,
  unplaced: Omit<Factor, 'firstLogit' | 'at'>[],
  hasVariance: boolean,
): Layout {
  const terms = [{ name: INTERCEPT, label: 'Intercept', centre: 0, scale: 1 }, ...termsByColumn.flat()];
  const known = unplaced.reduce((count, { codes }) => count + codes.columns, given);
  const numbers = terms.length - known;
  const sigma = terms.length + known * numbers;
  const logits = sigma + triangle(numbers);
  let next = logits;
  const factors = unplaced.map((factor) => {
    const at = next;
    next += factor.start * factor.codes.columns;
    return { ...factor, firstLogit: factor.start - given, at };
  });
  const at = { lambda: terms.length, sigma, logits, variance: next };
  const parameterCount = next + Number(hasVariance);
  return { termsByColumn, terms, factors, given, known, numbers, at, hasVariance, parameterCount };
}

/** The entries in a lower triangle. */
export function triangle(size: number): number {
  return (size * (size + 1)) / 2;
}

/** Where entry (i, j) of a symmetric matrix lies in its lower triangle. */
export function packed(i: number, j: number): number {
  return i >= j ? triangle(i) + j : triangle(j) + i;
}

export function unpack(values: Float64Array, start: number, size: number): Matrix {
  const matrix = zeros(size, size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) matrix.data[i * size + j] = values[start + packed(i, j)];
  return matrix;
}

/** No effects, and independent predictors at their observed means and variances. */
export function startingParameters({ parameterCount, numbers, at, hasVariance }: Layout): Float64Array {
  const parameters = new Float64Array(parameterCount);
  for (let j = 0; j < numbers; j++) parameters[at.sigma + packed(j, j)] = 1;
  if (hasVariance) parameters[at.variance] = 1;
  return parameters;
}

/** The matrix that takes a row x to z - Lambda' D. */
export function deviationMap({ terms, known, numbers, at }: Layout, parameters: Float64Array): Matrix {
  const map = zeros(terms.length, numbers);
  for (let cell = 0; cell < known * numbers; cell++) map.data[cell] = -parameters[at.lambda + cell];
  for (let j = 0; j < numbers; j++) map.data[(known + j) * numbers + j] = 1;
  return map;
}

/** The names of the columns that a parameter links. */
export function columnsOfParameter({ terms, known, numbers, at, factors }: Layout, index: number): string[] {
  const named = (...positions: number[]): string[] => positions.flatMap((position) => terms[position].column ?? []);
  if (index < at.lambda) return named(index);
  if (index < at.sigma)
    return named(Math.floor((index - at.lambda) / numbers), known + ((index - at.lambda) % numbers));
  if (index < at.logits) {
    let row = 0;
    while (triangle(row + 1) <= index - at.sigma) row++;
    return named(known + row, known + index - at.sigma - triangle(row));
  }
  const factor = index < at.variance ? factors.findLast((one) => one.at <= index) : undefined;
  return factor ? named(factor.start, (index - factor.at) % factor.start) : [];
}
