import { cholesky, invertCholesky } from '../../compute/cholesky';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import { buildDesign } from '../../models/design-matrix';
import { RIDGE } from '../../models/joint-model/factors';
import { packed, unpack, type Layout } from '../../models/joint-model/layout';
import type { Column } from '../../table/column';

/**
 * A row is v = (w, z, y): the intercept and complete terms, the incomplete numbers and the outcome.
 *
 *   z ~ N(Lambda' w, Sigma), with inverse(Sigma) = U U'
 *   logit P(y = 1) = b'(w, z)
 *   logit P(z_j is recorded) = psi_j' (some of v)
 *
 * The parameters are b and Lambda where the layout has them, U in Sigma's place with the logarithm of its diagonal,
 * and then each psi_j.
 */
export interface Model {
  layout: Layout;
  /** The outcome's, then one for each column whose recording is modelled. */
  equations: Equation[];
  parameterCount: number;
  /** The own-value slopes that the analyst stated. */
  held: { position: number; value: number }[];
}

/** A logistic regression. That of a recording has the intercept and the column's own value as its first inputs. */
export interface Equation {
  /** The position in v of the number whose recording it explains. Absent for the outcome. */
  recorded?: number;
  /** Positions in v, with a parameter each from `at` on. */
  inputs: number[];
  at: number;
}

/** What the recording of the columns in `columns` depends on, besides their own values. */
export interface Recording {
  columns: readonly string[];
  drivers: readonly string[];
  byOutcome: boolean;
  /** Log odds of being recorded per SD of the own value. Estimated where null. */
  slope: number | null;
}

export const IGNORABLE: Recording = { columns: [], drivers: [], byOutcome: false, slope: null };

export function modelOf(layout: Layout, { columns, drivers, byOutcome, slope }: Recording): Model {
  const { terms, known } = layout;
  const every = [...range(terms.length)];
  const positionsOf = (names: readonly string[]): number[] =>
    every.filter((position) => position > 0 && names.includes(terms[position].column!));
  const equations: Equation[] = [{ inputs: every, at: 0 }];
  let next = layout.parameterCount;
  for (const recorded of positionsOf(columns).filter((position) => position >= known)) {
    const others = positionsOf(drivers).filter((position) => position !== recorded);
    const inputs = [0, recorded, ...others, ...(byOutcome ? [terms.length] : [])];
    equations.push({ recorded, inputs, at: next });
    next += inputs.length;
  }
  const held = slope === null ? [] : equations.slice(1).map(({ at }) => ({ position: at + 1, value: slope }));
  return { layout, equations, parameterCount: next, held };
}

/** The rows v, standardised, with NaN for a gap. `columns` are in the layout's order. */
export function tableOf({ termsByColumn }: Layout, columns: readonly Column[], y: Float64Array): Matrix {
  const { x, positions } = buildDesign(columns, termsByColumn);
  const table = zeros(x.rows, x.columns + 1);
  for (let row = 0; row < x.rows; row++) {
    const v = rowOf(table, row);
    v.set(rowOf(x, row));
    v[x.columns] = y[row];
    columns.forEach(({ values }, column) => {
      if (Number.isNaN(values[row])) for (const position of positions[column]) v[position] = NaN;
    });
  }
  return table;
}

/** The positions in z that a row lacks. */
export function gapsOf({ known, numbers }: Layout, v: Float64Array): number[] {
  const gaps: number[] = [];
  for (let j = 0; j < numbers; j++) if (Number.isNaN(v[known + j])) gaps.push(j);
  return gaps;
}

/** From the parameters of the exact ignorable fit, with every recording at its observed share. */
export function startFrom(model: Model, exact: Float64Array, table: Matrix): Float64Array {
  const { numbers, at } = model.layout;
  const parameters = new Float64Array(model.parameterCount);
  parameters.set(exact);
  const factor = cholesky(invertCholesky(cholesky(unpack(exact, at.sigma, numbers))!))!;
  for (let i = 0; i < numbers; i++) {
    for (let j = 0; j < i; j++) parameters[at.sigma + packed(i, j)] = factor.data[i * numbers + j];
    parameters[at.sigma + packed(i, i)] = Math.log(factor.data[i * numbers + i]);
  }
  for (const { recorded, at: intercept } of model.equations.slice(1)) {
    let gaps = 0;
    for (let row = 0; row < table.rows; row++)
      gaps += Number(Number.isNaN(table.data[row * table.columns + recorded!]));
    parameters[intercept] = Math.log((table.rows - gaps) / gaps);
  }
  return withHeld(model, parameters);
}

/** U. */
export function precisionFactor({ layout: { numbers, at } }: Model, parameters: Float64Array): Matrix {
  const factor = zeros(numbers, numbers);
  for (let i = 0; i < numbers; i++) {
    for (let j = 0; j < i; j++) factor.data[i * numbers + j] = parameters[at.sigma + packed(i, j)];
    factor.data[i * numbers + i] = Math.exp(parameters[at.sigma + packed(i, i)]);
  }
  return factor;
}

export function withHeld({ held }: Model, parameters: Float64Array): Float64Array {
  const result = parameters.slice();
  for (const { position, value } of held) result[position] = value;
  return result;
}

export function freePositions({ parameterCount, held }: Model): Int32Array {
  return range(parameterCount).filter((index) => held.every(({ position }) => position !== index));
}

/** The precision of a normal prior on each parameter. That on psi's slopes only keeps them finite. */
export function ridgesOf({ layout, equations, parameterCount }: Model): Float64Array {
  const ridges = new Float64Array(parameterCount);
  for (const { recorded, inputs, at } of equations) {
    ridges.fill(recorded === undefined ? (layout.ridge ?? 0) : RIDGE, at + 1, at + inputs.length);
  }
  return ridges;
}
