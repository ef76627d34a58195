import type { Backend } from '../../../compute/backend';
import { cholesky, solveLower } from '../../../compute/cholesky';
import { identity, rowOf, transpose, zeros, type Matrix } from '../../../compute/matrix';
import { denseVariables, RELAXATION, softThreshold, stepSize, type Program, type Solution } from './program';

/**
 * ADMM for basis pursuit (Boyd and others 2011, section 6.2) with one stored dictionary, for all outcomes at once.
 * With A = [X, G, 1, sqrt(n) I on corruptible rows] / sqrt(n) and h = y / sqrt(n), from v = 0:
 *
 *   z = soft-threshold(v, step x cost)     w = 2 z - v     v <- v + 1.6 (w + A' (A A')^-1 (h - A w) - z)
 */
export function solveDenseAdmm(
  backend: Backend,
  program: Program,
  dictionary: Matrix,
  outcomes: readonly Float64Array[],
  iterations: number,
): Solution[] {
  const { rows: terms, columns: rows } = program.predictors;
  const variables = denseVariables(program, dictionary);
  const inverse = inverseGram(backend, variables, program.corruptible);
  const step = stepSize(rows);
  const root = Math.sqrt(rows);
  // An outcome to a row. Omega is kept apart from the dense variables, as its columns need no product.
  const dense = new Block(outcomes.length, new Float64Array(variables.rows).fill(step, 0, -1));
  const omega = new Block(outcomes.length, new Float64Array(rows).fill(step * program.lambda));

  backend.holding([variables, inverse], () => {
    for (let iteration = 0; iteration < iterations; iteration++) {
      const residuals = backend.multiply(dense.reflected, variables);
      outcomes.forEach((outcome, index) => {
        const [residual, corruption] = [rowOf(residuals, index), rowOf(omega.reflected, index)];
        for (let row = 0; row < rows; row++) residual[row] = outcome[row] / root - residual[row] - corruption[row];
      });
      const multipliers = backend.multiply(residuals, inverse);
      dense.relax(backend.multiply(multipliers, variables, { transposeRight: true }));
      omega.relax(multipliers, program.corruptible);
    }
  });

  return outcomes.map((_, index) => {
    const z = dense.thresholded(index);
    return {
      intercept: z[z.length - 1],
      beta: z.subarray(0, terms),
      gamma: z.subarray(terms, -1),
      omega: omega.thresholded(index),
    };
  });
}

/** (A A')^-1. */
function inverseGram(backend: Backend, variables: Matrix, corruptible: Uint8Array): Matrix {
  const gram = backend.crossProduct(variables);
  corruptible.forEach((free, row) => (gram.data[row * (gram.rows + 1)] += free));
  const lower = cholesky(gram);
  if (!lower) throw new Error('the noise dictionary does not span the rows');
  const halves = identity(gram.rows);
  for (let row = 0; row < gram.rows; row++) rowOf(halves, row).set(solveLower(lower, rowOf(halves, row)));
  return backend.crossProduct(transpose(halves));
}

const clamp = (value: number, bound: number): number => (Math.abs(value + bound) - Math.abs(value - bound)) / 2;

/** v and w for some of the variables. As z = v - clamp(v), w - z is -clamp(v). */
class Block {
  private readonly state: Matrix;
  readonly reflected: Matrix;

  constructor(
    outcomes: number,
    private readonly bounds: Float64Array,
  ) {
    this.state = zeros(outcomes, bounds.length);
    this.reflected = zeros(outcomes, bounds.length);
  }

  /** A variable that is not `free` stays at zero. */
  relax(pull: Matrix, free?: Uint8Array): void {
    const { bounds } = this;
    const [v, w] = [this.state.data, this.reflected.data];
    for (let offset = 0; offset < v.length; offset += bounds.length) {
      for (let variable = 0; variable < bounds.length; variable++) {
        if (free && !free[variable]) continue;
        const cell = offset + variable;
        v[cell] += RELAXATION * (pull.data[cell] - clamp(v[cell], bounds[variable]));
        w[cell] = v[cell] - 2 * clamp(v[cell], bounds[variable]);
      }
    }
  }

  thresholded(outcome: number): Float64Array {
    return rowOf(this.state, outcome).map((value, variable) => softThreshold(value, this.bounds[variable]));
  }
}
