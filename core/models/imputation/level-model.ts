import { cholesky, solveCholesky } from '../../compute/cholesky';
import type { Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled, dot } from '../../compute/vector';
import { pseudoRow, type Variable, type WorkingTable } from './working-table';

/** What the models of a factor share: their cases, and the search for the mode. */

export interface Cases {
  rows: Int32Array;
  /** 0 for the first level that occurs, 1 for the next, and so on. */
  classes: Int32Array;
  weights: Float64Array;
  classCount: number;
}

export interface LevelModel {
  start: Float64Array;
  /** Minus the log-likelihood, and its gradient. */
  evaluate(coefficients: Float64Array): { loss: number; gradient: Float64Array };
  /** At the coefficients last evaluated. Only the lower half is filled. */
  hessian(): Matrix;
  /** A class for each row. `shifts` are added to the log odds of the later classes. */
  draw(coefficients: Float64Array, rows: Int32Array, shifts: Float64Array | undefined, random: Random): Int32Array;
}

export interface Mode {
  coefficients: Float64Array;
  /** The Cholesky factor of the information. */
  factor: Matrix;
}

/**
 * The observed rows, and a guard against perfect prediction (White, Daniel and Royston 2010): for each of the p terms,
 * a low and a high pseudo-patient in every class, together weighing as much as p + 1 patients.
 */
export function augmentedCases(table: WorkingTable, target: Variable, positions: readonly number[]): Cases {
  const { observed, levels, column } = target;
  const added = 2 * (positions.length - 1) * levels.length;
  const size = observed.length + added;
  const [rows, classes] = [new Int32Array(size), new Int32Array(size)];
  const classOf = column.levels.map((_, level) => levels.indexOf(level));
  rows.set(observed);
  for (let index = 0; index < observed.length; index++) classes[index] = classOf[column.values[observed[index]]];
  for (let index = 0; index < added; index++) {
    const patient = Math.floor(index / levels.length);
    rows[observed.length + index] = pseudoRow(table, positions[1 + (patient >> 1)], patient & 1);
    classes[observed.length + index] = index % levels.length;
  }
  const weights = new Float64Array(size).fill(1).fill(positions.length / added, observed.length);
  return { rows, classes, weights, classCount: levels.length };
}

export function classTotals({ classes, weights, classCount }: Cases): Float64Array {
  const totals = new Float64Array(classCount);
  for (let index = 0; index < classes.length; index++) totals[classes[index]] += weights[index];
  return totals;
}

/** In g'H^-1 g, the squared distance to the mode in posterior SDs. One more step from there leaves next to none. */
const NEAR_ENOUGH = { final: 0.01, interim: 0.25 };
/** An old Hessian serves while each step cuts that distance to this share, which shows that it is close to the new one. */
const GOOD_CONTRACTION = 0.15;
const MOST_STEPS = 200;
const MOST_HALVINGS = 30;

/**
 * Newton's method from the mode of the last visit. Unlike `solveEquation` it keeps an old Hessian for as long as that
 * serves, since one costs as much as many gradients. For the final draw, which is the one kept, it is always new.
 */
export function findMode(model: LevelModel, stage: 'final' | 'interim', last?: Mode): Mode | undefined {
  let coefficients = last?.coefficients ?? model.start;
  let factor = last?.factor;
  let current = model.evaluate(coefficients);
  let previousDistance = Infinity;

  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const isNew = !factor;
    factor ??= cholesky(model.hessian());
    if (!factor) return undefined;
    const step = solveCholesky(factor, current.gradient);
    const distance = dot(step, current.gradient);
    const isDue = stage === 'final' && distance < NEAR_ENOUGH.final / 2;
    if (!isNew && (isDue || distance > GOOD_CONTRACTION * previousDistance)) {
      factor = undefined;
      continue;
    }
    previousDistance = distance;

    for (let halvings = 0; ; halvings++) {
      if (halvings > MOST_HALVINGS) return undefined;
      const trial = coefficients.slice();
      addScaled(trial, -(2 ** -halvings), step);
      if (distance < NEAR_ENOUGH[stage] && (isNew || stage === 'interim')) return { coefficients: trial, factor };
      const next = model.evaluate(trial);
      if (!(next.loss < current.loss)) continue;
      [coefficients, current] = [trial, next];
      break;
    }
  }
  return undefined;
}
