import type { Backend } from '../../compute/backend';
import type { Matrix } from '../../compute/matrix';
import type { Column } from '../../table/column';
import { conditionalsAt, type JointModel } from './conditionals';
import { expandRows, rowsOf, takeFromRows, type Rows } from './copies';
import { allNormal, type Layout } from './layout';
import type { OutcomeModel } from './outcome';
import { updateNormal } from './updates';

/** What is kept of a fit in order to predict. Plain data. */
export interface Predictor {
  layout: Layout;
  parameters: Float64Array;
  /** The expected cross-products of all terms. */
  moments: Matrix;
}

/** Given what a row has observed, its linear predictor is a mixture of N(a, s^2) over its copies, `from` up to `to`. */
export interface Mixture {
  row: number;
  a: Float64Array;
  shares: Float64Array;
  from: number;
  to: number;
  s: number;
}

/** Rows are expanded this many at a time, since each may have hundreds of copies. */
const BLOCK = 2000;

/** Visits every row of the model's copies, whose outcomes and weights play no part. The mixture is valid until it returns. */
export function forEachMixture(model: JointModel, parameters: Float64Array, visit: (mixture: Mixture) => void): void {
  const { rows, starts, patterns } = model.copies;
  const blank = { y: new Float64Array(rows.length).fill(NaN), weights: new Float64Array(rows.length).fill(1) };
  const conditionals = conditionalsAt({ ...model, copies: { ...model.copies, ...blank } }, parameters);
  if (!conditionals) throw new Error('the fitted parameters give no predictions');
  const { a, shares, s } = conditionals;
  patterns.forEach(({ from, to }, index) => {
    for (let unit = from; unit < to; unit++) {
      visit({ row: rows[unit], a, shares, from: starts[unit], to: starts[unit + 1], s: s[index] });
    }
  });
}

/**
 * Visits every row of `columns`, which are in the layout's order. The fit has no model for a column that was complete,
 * so a row that lacks one is scored as in the paper, with all terms jointly normal at their fitted moments.
 */
export function predictRows(
  backend: Backend,
  outcome: OutcomeModel,
  { layout, parameters, moments }: Predictor,
  columns: readonly Column[],
  visit: (mixture: Mixture) => void,
): void {
  const all = rowsOf(layout, columns, new Float64Array(columns[0].values.length));
  const [modelled, others]: number[][] = [[], []];
  for (let row = 0; row < all.x.rows; row++) {
    let total = 0;
    for (let j = 1; j < layout.given; j++) total += all.x.data[row * all.x.columns + j];
    (Number.isNaN(total) ? others : modelled).push(row);
  }

  const predict = (own: Layout, at: Float64Array, source: Rows, rows: number[]): void => {
    const height = own.factors.length > 0 ? BLOCK : rows.length;
    for (let first = 0; first < rows.length; first += height) {
      const block =
        height >= source.x.rows && rows.length === source.x.rows
          ? source
          : takeFromRows(source, rows.slice(first, first + height));
      // One stream for all, so that a row's prediction does not depend on its place in the file.
      const copies = expandRows(own, block, { parameters: at, seedOf: () => 1 });
      forEachMixture({ backend, layout: own, outcome, copies }, at, (mixture) => {
        mixture.row = rows[first + mixture.row];
        visit(mixture);
      });
    }
  };
  predict(layout, parameters, all, modelled);
  if (others.length === 0) return;

  const normal = allNormal(layout);
  const normalParameters = new Float64Array(normal.parameterCount);
  normalParameters.set(parameters.subarray(0, layout.terms.length));
  updateNormal(normal, moments, normalParameters);
  if (layout.hasVariance) normalParameters[normal.at.variance] = parameters[layout.at.variance];
  predict(normal, normalParameters, { ...all, levels: [] }, others);
}

/** How many of the columns each row lacks. */
export function countGaps(columns: readonly Column[]): Float64Array {
  const gaps = new Float64Array(columns[0].values.length);
  for (const { values } of columns)
    for (let row = 0; row < gaps.length; row++) gaps[row] += Number(Number.isNaN(values[row]));
  return gaps;
}
