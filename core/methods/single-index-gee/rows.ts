import { columnOf, submatrix, type Matrix } from '../../compute/matrix';
import { range, valuesAt } from '../../compute/vector';
import { buildDesign, type Term } from '../../models/design-matrix';
import type { Scaling } from '../../models/estimates';
import { standardiseResponse } from '../../models/regression/response';
import type { Study } from './study';

/** The standardised data of Y = b0 + b1 X + Z'bZ + e. */
export interface Rows {
  /** Q = (1, Y, Z): the design, with Y in the place of X. */
  q: Matrix;
  /** That place, which is also b1's. */
  at: number;
  /** 0 where missing. */
  x: Float64Array;
  seen: Float64Array;
  times?: Float64Array;
}

/** What takes coefficients back to the file's units. */
export interface Units {
  terms: Term[];
  outcome: Scaling;
}

/** With nothing missing, any term serves as X. */
export function standardise({ sample, incomplete, seen, visit }: Study): { rows: Rows; units: Units } {
  const { x: q, terms, positions } = buildDesign(sample.predictors);
  const { y, scaling } = standardiseResponse('linear', sample.outcome.values);
  const at = incomplete ? positions[sample.predictors.indexOf(incomplete)][0] : 1;
  const x = columnOf(q, at);
  for (let row = 0; row < q.rows; row++) q.data[row * q.columns + at] = y[row];
  return { rows: { q, at, x, seen, times: visit?.values }, units: { terms, outcome: scaling } };
}

export function rowsAt({ q, at, x, seen, times }: Rows, drawn: Int32Array): Rows {
  return {
    q: submatrix(q, drawn, range(q.columns)),
    at,
    x: valuesAt(x, drawn),
    seen: valuesAt(seen, drawn),
    times: times && valuesAt(times, drawn),
  };
}
