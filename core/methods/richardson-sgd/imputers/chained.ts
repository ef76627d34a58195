import type { Backend } from '../../../compute/backend';
import { columnOf, rowOf, submatrix, type Matrix } from '../../../compute/matrix';
import { range } from '../../../compute/vector';
import { FAMILIES } from '../../../models/family';
import { fitGlm } from '../../../models/glm';
import type { IncompleteDesign } from '../incomplete-design';
import type { Imputer } from './imputer';

/** Predicts one term of row `row` from its other `values`. */
export type Predictor = (values: Float64Array, row: number) => number;

/** Learns the term at `target` from those at `inputs` (the intercept first), on the given rows of `filled`. */
export type Learner = (filled: Matrix, rows: Int32Array, inputs: Int32Array, target: number) => Predictor;

/**
 * Chained equations without noise (van Buuren and Groothuis-Oudshoorn 2011): from mean fills, each unit in turn is
 * regressed on the rest and refilled. The last regressions are frozen, and cycled in the same way on any row.
 */
export function chainedImputer({ x, units, missing }: IncompleteDesign, learn: Learner, cycles: number): Imputer {
  const filled = { ...x, data: x.data.slice() };
  const predictors: Predictor[][] = [];
  const refill = (values: Float64Array, unit: number, row: number): void =>
    units[unit].positions.forEach((position, index) => (values[position] = predictors[unit][index](values, row)));

  for (let cycle = 0; cycle < cycles; cycle++) {
    units.forEach(({ positions }, unit) => {
      const observed = range(x.rows).filter((row) => !missing[row * units.length + unit]);
      const inputs = range(x.columns).filter((position) => !positions.includes(position));
      predictors[unit] = positions.map((target) => learn(filled, observed, inputs, target));
      for (let row = 0; row < x.rows; row++) {
        if (missing[row * units.length + unit]) refill(rowOf(filled, row), unit, row);
      }
    });
  }

  return (values, hidden, row) => {
    const needsCycling = hidden.indexOf(1) !== hidden.lastIndexOf(1);
    for (let cycle = 0; cycle < (needsCycling ? cycles : 1); cycle++) {
      for (let unit = 0; unit < units.length; unit++) if (hidden[unit]) refill(values, unit, row);
    }
  };
}

/** Filled columns are combinations of the others; a light penalty keeps the regressions apart. */
const RIDGE_PER_ROW = 0.01;

export function linearLearner(backend: Backend): Learner {
  return (filled, rows, inputs, target) => {
    const training = { x: submatrix(filled, rows, inputs), y: columnOf(submatrix(filled, rows, [target]), 0) };
    const { coefficients } = fitGlm(backend, FAMILIES.linear, training, { ridge: RIDGE_PER_ROW * rows.length });
    return (values) => {
      let total = 0;
      for (let index = 0; index < inputs.length; index++) total += coefficients[index] * values[inputs[index]];
      return total;
    };
  };
}
