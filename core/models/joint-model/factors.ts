import type { Backend } from '../../compute/backend';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import type { Factor, Layout } from './layout';

/** The multinomial logit models of the incomplete factors. */

/** On their standardised slopes, as a normal prior with SD 10 would be, so that an empty cell leaves them finite. */
export const RIDGE = 0.01;

/** Calls `visit` with the place in the parameters of every slope that the ridge shrinks. */
export function forEachSlope({ factors }: Layout, visit: (index: number) => void): void {
  for (const { at, start, codes } of factors) {
    for (let index = 0; index < start * codes.columns; index++) if (index % start > 0) visit(at + index);
  }
}

/**
 * Turns `count` logits, in place, into the probabilities of the levels after the reference.
 * Returns the log probability of `level`.
 */
export function softmax(values: Float64Array, first: number, count: number, level: number): number {
  let largest = 0;
  for (let k = 0; k < count; k++) largest = Math.max(largest, values[first + k]);
  const chosen = level === 0 ? 0 : values[first + level - 1];
  let total = Math.exp(-largest);
  for (let k = 0; k < count; k++) total += values[first + k] = Math.exp(values[first + k] - largest);
  for (let k = 0; k < count; k++) values[first + k] /= total;
  return chosen - largest - Math.log(total);
}

/** Draws each level that `chosen` lacks given the terms before it, writes it to both, and returns the log chance. */
export function drawLevels(
  { factors }: Layout,
  parameters: Float64Array,
  x: Float64Array,
  chosen: Float64Array,
  random: Random,
): number {
  let logChance = 0;
  factors.forEach(({ at, start, codes }, index) => {
    if (!Number.isNaN(chosen[index])) return;
    const chances = new Float64Array(codes.rows);
    for (let k = 1; k < codes.rows; k++) {
      for (let j = 0; j < start; j++) chances[k] += parameters[at + (k - 1) * start + j] * x[j];
    }
    chances[0] = Math.exp(softmax(chances, 1, codes.columns, 0));
    chosen[index] = drawIndex(chances, random);
    logChance += Math.log(chances[chosen[index]]);
    x.set(rowOf(codes, chosen[index]), start);
  });
  return logChance;
}

/** `chances` sum to 1. */
export function drawIndex(chances: Float64Array, random: Random): number {
  let index = 0;
  for (let rest = random.uniform() - chances[0]; rest > 0 && index < chances.length - 1;) rest -= chances[++index];
  return index;
}

/**
 * The information of one factor's model were its copies complete data: blocks sum v p_k (1{k = l} - p_l) x x', plus
 * the ridge. `chances` has a column for each logit.
 */
export function factorInformation(
  backend: Backend,
  { start, codes, firstLogit }: Factor,
  x: Matrix,
  chances: Matrix,
  shares: Float64Array,
): Matrix {
  const size = start * codes.columns;
  const information = zeros(size, size);
  const weights = new Float64Array(x.rows);
  for (let k = 0; k < codes.columns; k++) {
    for (let l = 0; l <= k; l++) {
      for (let copy = 0; copy < x.rows; copy++) {
        const first = copy * chances.columns + firstLogit;
        weights[copy] = shares[copy] * chances.data[first + k] * (Number(k === l) - chances.data[first + l]);
      }
      const block = backend.crossProduct(x, weights).data;
      for (let i = 0; i < start; i++) {
        for (let j = 0; j < start; j++) {
          const [row, column] = [k * start + i, l * start + j];
          const value = block[i * x.columns + j] + (row === column && i > 0 ? RIDGE : 0);
          information.data[row * size + column] = information.data[column * size + row] = value;
        }
      }
    }
  }
  return information;
}
