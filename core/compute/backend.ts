import type { Matrix } from './matrix';

export type BackendName = 'tensorflow' | 'wasm' | 'cpu';

export type ElementFunction = 'exp' | 'log' | 'sigmoid' | 'softplus';

export interface Transposition {
  transposeLeft?: boolean;
  transposeRight?: boolean;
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
   * Keeps `matrices` on the backend while `work` runs, so that repeated products do not copy them again.
   * `work` must be synchronous and must not write to them.
   */
  holding<Value>(matrices: readonly Matrix[], work: () => Value): Value;
}
