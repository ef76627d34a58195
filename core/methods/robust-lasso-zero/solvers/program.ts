import type { Random } from '../../../compute/random';
import { rowOf, zeros, type Matrix } from '../../../compute/matrix';
import { standardise } from '../../../models/selection/standardise';

/**
 * The linear program of Descloux and others (2022, eqs. 7 and 14), but for its outcome y and its dictionary G:
 *
 *   minimise   |beta|_1 + lambda |omega|_1 + |gamma|_1
 *   subject to y = intercept + X beta + sqrt(n) omega + G gamma
 *
 * X and G are held transposed, a variable to a row.
 */
export interface Program {
  predictors: Matrix;
  /** 1 on the rows where omega may be other than zero. */
  corruptible: Uint8Array;
  lambda: number;
}

export type Numbers = Float64Array | Float32Array;

export interface Solution {
  intercept: number;
  beta: Numbers;
  omega: Numbers;
  gamma: Numbers;
}

/** Solves every outcome with every dictionary: `solutions[outcome][dictionary]`. */
export type Solver = (outcomes: Float64Array[]) => Solution[][];

/** ADMM's over-relaxation. */
export const RELAXATION = 1.6;

/** ADMM's soft threshold per unit of cost, for an outcome whose SD is 1. */
export function stepSize(rows: number): number {
  return 0.5 / Math.sqrt(rows);
}

export function drawNoise(rows: number, random: Random): Float64Array {
  return standardise(new Float64Array(rows).map(() => random.normal()));
}

export function drawGaussianDictionary(rows: number, random: Random): Matrix {
  const dictionary = zeros(rows, rows);
  for (let column = 0; column < rows; column++) rowOf(dictionary, column).set(drawNoise(rows, random));
  return dictionary;
}

/** [X, G, 1] / sqrt(n), a variable to a row. */
export function denseVariables({ predictors }: Program, dictionary: Matrix): Matrix {
  const variables = zeros(predictors.rows + dictionary.rows + 1, predictors.columns);
  const { data } = variables;
  data.fill(1).set(predictors.data);
  data.set(dictionary.data, predictors.data.length);
  const root = Math.sqrt(predictors.columns);
  for (let cell = 0; cell < data.length; cell++) data[cell] /= root;
  return variables;
}

export function softThreshold(value: number, bound: number): number {
  return Math.abs(value) > bound ? value - Math.sign(value) * bound : 0;
}
