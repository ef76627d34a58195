import { Random } from '../../compute/random';
import { range, sum } from '../../compute/vector';

/** Half the width of the tube within which a regression has no loss, in standard deviations. */
export const EPSILON = 0.1;
/** A longer table trains each machine on a sample of so many rows. */
export const MOST_TRAINING_ROWS = 2000;

/** The weights of the training rows and the intercept, kept between rounds as a warm start. */
export interface Dual {
  weights: Float64Array;
  intercept: number;
}

/** The function f = sum_j weight_j K(x_j, .) at the training rows. */
export interface Expansion {
  at(index: number): number;
  /** K(x_i, x_i). */
  ownProduct(index: number): number;
  add(index: number, amount: number): void;
}

export interface DualProblem {
  /** Numbers, or +1 and -1. */
  targets: Float64Array;
  classifies: boolean;
  c: number;
  tolerance: number;
  mostSweeps: number;
}

export function lossOf(classifies: boolean, target: number, prediction: number): number {
  return Math.max(classifies ? 1 - target * prediction : Math.abs(target - prediction) - EPSILON, 0);
}

export function trainingSample(rows: Int32Array, random: Random): Int32Array {
  return rows.length > MOST_TRAINING_ROWS ? random.shuffle(rows.slice()).slice(0, MOST_TRAINING_ROWS).sort() : rows;
}

/**
 * Both machines minimise  w'Kw / 2 - y'w + epsilon |w|_1  with sum w = 0: the regression over |w_i| <= C, and the
 * classifier over 0 <= y_i w_i <= C with epsilon = 0. Coordinate descent (Hsieh and others 2008) on the augmented
 * Lagrangian, whose multiplier is the intercept. `expansion` comes in at zero and leaves at the solution.
 */
export function solveDual(problem: DualProblem, expansion: Expansion, dual: Dual): void {
  const { targets, classifies, c, tolerance, mostSweeps } = problem;
  const { weights } = dual;
  const epsilon = classifies ? 0 : EPSILON;
  const clip = (index: number, weight: number): number =>
    Math.min(Math.max(weight, classifies && targets[index] > 0 ? 0 : -c), classifies && targets[index] < 0 ? 0 : c);
  weights.forEach((weight, index) => {
    weights[index] = clip(index, weight);
    if (weights[index] !== 0) expansion.add(index, weights[index]);
  });

  // The order only has to vary, which speeds the descent; it is no part of the answer.
  const [order, random] = [range(targets.length), new Random(1)];
  let { intercept } = dual;
  for (let sweep = 0; sweep < mostSweeps; sweep++) {
    let largest = 0;
    random.shuffle(order);
    for (let place = 0; place < order.length; place++) {
      const index = order[place];
      const curvature = expansion.ownProduct(index) + 1;
      const pull = curvature * weights[index] + targets[index] - expansion.at(index) - intercept;
      const weight = clip(index, (Math.sign(pull) * Math.max(Math.abs(pull) - epsilon, 0)) / curvature);
      const change = weight - weights[index];
      if (change === 0) continue;
      weights[index] = weight;
      expansion.add(index, change);
      intercept += change;
      largest = Math.max(largest, curvature * Math.abs(change));
    }
    const imbalance = sum(weights);
    dual.intercept = intercept;
    if (Math.max(largest, Math.abs(imbalance)) < tolerance) return;
    intercept += imbalance;
  }
}
