import type { Random } from '../../compute/random';

/**
 * How the outcome depends on the linear predictor, which given a row's observed cells is N(a, s^2).
 * `variance` is the residual variance, where the model has one.
 */
export interface OutcomeModel {
  family: 'linear' | 'logistic';
  /** Returns log L, for L = p(y | a, s), and writes to `g` its first four derivatives in a, each divided by L. */
  integrate(y: number, a: number, s: number, variance: number, g: Float64Array): number;
  /** Draws the linear predictor, less a, given y as well. */
  drawShift(y: number, a: number, s: number, variance: number, random: Random): number;
}
