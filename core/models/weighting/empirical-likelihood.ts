import type { Backend } from '../../compute/backend';
import { cholesky, solveCholesky } from '../../compute/cholesky';
import { asColumn, type Matrix } from '../../compute/matrix';
import { addScaled, dot } from '../../compute/vector';

/** The weights closest to equal under which the rows g_i average zero (Owen 2001, section 3.14). */
export interface EmpiricalLikelihood {
  /** lambda. */
  multipliers: Float64Array;
  /** 1 / (m (1 + lambda'g_i)) for each count of a row, m being the total count. Times the counts they total 1. */
  weights: Float64Array;
  /** The maximum of sum log(1 + lambda'g_i). Twice this is the likelihood ratio statistic. */
  logRatio: number;
  steps: number;
}

export interface DualSettings {
  /** How many times each row counts, as in a resample. */
  counts?: Float64Array;
  /** Ignored where it would give a row a negative weight. */
  start?: Float64Array;
}

const MOST_STEPS = 100;
const MOST_HALVINGS = 60;
const SETTLED = 1e-16;
/** A smaller gain is lost in the rounding of the objective, and Newton's step is safe there. */
const UNMEASURABLE = 1e-8;

/**
 * Newton's method on the concave dual. The columns of `constraints` are independent. Undefined where zero lies outside
 * the hull of the rows: lambda then runs away while the gradient shrinks, and only the weights' total shows it.
 */
export function solveEmpiricalLikelihood(
  backend: Backend,
  constraints: Matrix,
  { counts = new Float64Array(constraints.rows).fill(1), start }: DualSettings = {},
): EmpiricalLikelihood | undefined {
  const { rows, columns } = constraints;
  const totalCount = counts.reduce((total, count) => total + count, 0);

  function evaluate(multipliers: Float64Array): EmpiricalLikelihood {
    const weights = columns > 0 ? backend.multiply(constraints, asColumn(multipliers)).data : new Float64Array(rows);
    let logRatio = 0;
    for (let row = 0; row < rows; row++) {
      if (counts[row] > 0) logRatio += weights[row] > -1 ? counts[row] * Math.log1p(weights[row]) : -Infinity;
      weights[row] = counts[row] > 0 ? 1 / (totalCount * (1 + weights[row])) : 0;
    }
    return { multipliers, weights, logRatio, steps: 0 };
  }

  function climb(): EmpiricalLikelihood | undefined {
    let current = evaluate(start ?? new Float64Array(columns));
    if (!(current.logRatio >= 0)) current = evaluate(new Float64Array(columns));
    for (let steps = 1; steps <= MOST_STEPS; steps++) {
      const [slopes, curvatures] = [new Float64Array(rows), new Float64Array(rows)];
      for (let row = 0; row < rows; row++) {
        const inverse = totalCount * current.weights[row];
        slopes[row] = counts[row] * inverse;
        curvatures[row] = slopes[row] * inverse;
      }
      const gradient = backend.multiply({ rows: 1, columns: rows, data: slopes }, constraints).data;
      const factor = cholesky(backend.crossProduct(constraints, curvatures));
      if (!factor) return undefined;
      const step = solveCholesky(factor, gradient);
      const gain = dot(gradient, step);

      for (let halvings = 0; ; halvings++) {
        if (halvings > MOST_HALVINGS) return undefined;
        const multipliers = current.multipliers.slice();
        addScaled(multipliers, 2 ** -halvings, step);
        const trial = evaluate(multipliers);
        if (!(trial.logRatio > -Infinity && (gain < UNMEASURABLE || trial.logRatio >= current.logRatio))) continue;
        current = trial;
        break;
      }
      if (gain < SETTLED) return { ...current, steps };
    }
    return undefined;
  }

  const solution = columns > 0 ? backend.holding([constraints], climb) : evaluate(new Float64Array(0));
  return solution && Math.abs(dot(counts, solution.weights) - 1) < 1e-6 ? solution : undefined;
}
