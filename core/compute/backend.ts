import type { Matrix } from './matrix';

export type BackendName = 'tensorflow' | 'wasm' | 'cpu';

export type ElementFunction = 'exp' | 'log' | 'sigmoid' | 'softplus';

export interface Transposition {
  transposeLeft?: boolean;
  transposeRight?: boolean;
}

export interface SoftmaxTotals {
  /** Shaped like the weights: the sum over rows of a class's probability times the row. */
  totals: Matrix;
  /** For each model, the sum over rows of log(1 + the sum of exp(score)). */
  logNormalisers: Float64Array;
}

/**
 * Float64 work over all rows at once. Matrices go in and come out as ordinary arrays, so a method owns no tensor
 * and cannot leak one. Small matrices belong in `cholesky.ts` and `eigen.ts`, where no call has to be paid for.
 */
export interface Backend {
  readonly name: BackendName;
  multiply(left: Matrix, right: Matrix, transposition?: Transposition): Matrix;
  /** X' diag(weights) X. Weights may be negative; without them, X'X. */
  crossProduct(x: Matrix, weights?: Float64Array): Matrix;
  map(name: ElementFunction, values: Float64Array): Float64Array;
  /**
   * The E-step of many softmax models at once. Row `c * models + m` of `weights`, times a row of `x`, scores class c of
   * model m. Each model has one more class, whose score is zero and whose totals are what the others leave.
   */
  softmaxTotals(x: Matrix, weights: Matrix, models: number): SoftmaxTotals;
  /**
   * Keeps `matrices` on the backend while `work` runs, so that repeated products do not copy them again.
   * `work` must be synchronous and must not write to them.
   */
  holding<Value>(matrices: readonly Matrix[], work: () => Value): Value;
}
