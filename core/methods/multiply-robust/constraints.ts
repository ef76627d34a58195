import { zeros, type Matrix } from '../../compute/matrix';
import { addScaled, dot, sum } from '../../compute/vector';

/** A column of g over all n rows, and the size of the quantities from which it was computed. */
export interface Candidate {
  values: Float64Array;
  size: number;
}

export interface Constraints {
  /** Over all n rows, centred. Its columns span those of the paper's g, so they give the same weights. */
  g: Matrix;
  /** For each working model, how many of its candidates add something to those before them. */
  kept: number[];
}

const ROUNDING = 1e-10;
const DEPENDENT = 1e-8;

/**
 * Centres each candidate on its mean over all rows, and makes them orthonormal over the first m (modified Gram-Schmidt),
 * which keeps the dual well conditioned when two models nearly agree. Overwrites the candidates.
 */
export function reduceConstraints(byModel: Candidate[][], counts: Float64Array, m: number): Constraints {
  const total = sum(counts);
  const rootMeanSquare = (values: Float64Array): number => Math.sqrt(dot(values.subarray(0, m), values) / m);
  const basis: Float64Array[] = [];

  function add({ values, size }: Candidate): boolean {
    const centre = dot(counts, values) / total;
    for (let row = 0; row < values.length; row++) values[row] -= centre;
    const whole = rootMeanSquare(values);
    // Tested before any scaling, which would turn rounding noise into a constraint.
    if (whole < ROUNDING * size) return false;
    for (const earlier of basis) addScaled(values, -dot(earlier.subarray(0, m), values) / m, earlier);
    const rest = rootMeanSquare(values);
    if (rest < Math.max(DEPENDENT * whole, ROUNDING * size)) return false;
    for (let row = 0; row < values.length; row++) values[row] /= rest;
    basis.push(values);
    return true;
  }

  const kept = byModel.map((candidates) => candidates.filter(add).length);
  const g = zeros(counts.length, basis.length);
  basis.forEach((values, column) => {
    for (let row = 0; row < g.rows; row++) g.data[row * g.columns + column] = values[row];
  });
  return { g, kept };
}
