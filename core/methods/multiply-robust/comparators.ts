import type { Backend } from '../../compute/backend';
import { rowRange } from '../../compute/matrix';
import { dot, sum } from '../../compute/vector';
import { FAMILIES } from '../../models/family';
import { fitGlm, type GlmRows } from '../../models/glm';
import type { Fit } from './estimator';
import type { Problem } from './problem';

export interface Comparator {
  label: string;
  /** Standardised. Absent where the equation has no root. */
  coefficients?: Float64Array;
}

/** The estimators of Han (2014), equations 3 to 5, that the first working model of each kind allows. */
export function fitComparators(backend: Backend, { family, x, y, counts }: Problem, fit: Fit): Comparator[] {
  const m = y.length;
  const seenCounts = counts.subarray(0, m);
  const inverse = fit.propensities
    .at(0)
    ?.probabilities.subarray(0, m)
    .map((chance) => 1 / chance);
  const a = fit.outcomes.at(0)?.predictions;

  const equations: Record<string, GlmRows> = {};
  if (inverse) {
    const weights = inverse.map((weight, row) => weight * counts[row]);
    equations['Inverse weighting'] = { x: rowRange(x, 0, m), y, weights };
  }
  if (a) equations['Outcome regression'] = { x, y: a, weights: counts };
  if (inverse && a) {
    const augmented = (divisor: number): GlmRows => ({
      x,
      y: a.map((predicted, row) => (row < m ? predicted + (inverse[row] / divisor) * (y[row] - predicted) : predicted)),
      weights: counts,
    });
    equations['Doubly robust'] = augmented(1);
    equations['Doubly robust, normalised'] = augmented(dot(seenCounts, inverse) / sum(counts));
  }
  const shared = family === 'linear' && a ? backend.crossProduct(x, counts) : undefined;
  return Object.entries(equations).map(([label, rows]) => {
    const settings = { start: fit.coefficients, crossProduct: rows.x === x ? shared : undefined };
    const { coefficients, inverseHessian } = fitGlm(backend, FAMILIES[family], rows, settings);
    return { label, ...(inverseHessian && { coefficients }) };
  });
}
