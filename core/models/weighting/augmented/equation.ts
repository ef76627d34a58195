import type { Backend } from '../../../compute/backend';
import { rowRange, zeros, type Matrix } from '../../../compute/matrix';
import type { Derivatives } from '../../estimating-equation';
import type { AugmentedPoint, AugmentedProblem, Layout, Predictor } from './problem';
import { RowEquation, type Curvature } from './row-equation';

/** Rows go to the backend in batches of about this many cells, so the expanded table is never held. */
const BATCH_CELLS = 1 << 18;

/** Adds `factor` times the predictor's derivative in its parameters, for one row, from `target[at]` on. */
function addDerivative(
  { design, size }: Predictor,
  row: number,
  factor: number,
  target: Float64Array,
  at: number,
): void {
  if (!design) target[at] += factor;
  else for (let j = 0; j < size; j++) target[at + j] += factor * design.data[row * size + j];
}

/** Minus the sum of S_i, and H or A. */
export function augmentedDerivatives(
  backend: Backend,
  problem: AugmentedProblem,
  point: AugmentedPoint,
  curvature: Curvature,
): Derivatives {
  const { x, counts } = problem;
  const equation = new RowEquation(problem, point);
  const { layout } = equation.posterior;
  const { predictors, parameterCount } = layout;
  const gradient = new Float64Array(parameterCount);
  const hessian = zeros(parameterCount, parameterCount);
  const batch = Math.min(x.rows, Math.max(64, Math.floor(BATCH_CELLS / (parameterCount * predictors.length))));
  // For a predictor with a design: each row's part of the curvature, from the diagonal on, but for that design.
  const strips = predictors.map(({ design, first }) => design && zeros(batch, parameterCount - first));

  for (let start = 0; start < x.rows; start += batch) {
    const end = Math.min(start + batch, x.rows);
    for (let row = start; row < end; row++) {
      const count = counts ? counts[row] : 1;
      if (count === 0) continue;
      equation.evaluate(row, curvature);
      for (let c = 0; c < predictors.length; c++) {
        const { first } = predictors[c];
        const strip = strips[c];
        const target = strip ? strip.data : hessian.data;
        const origin = strip ? (row - start) * strip.columns - first : first * parameterCount;
        addDerivative(predictors[c], row, -count * equation.score[c], gradient, first);
        for (let d = c; d < predictors.length; d++) {
          const factor = count * equation.information[c * predictors.length + d];
          if (factor !== 0) addDerivative(predictors[d], row, factor, target, origin + predictors[d].first);
        }
      }
    }
    predictors.forEach(({ design, first }, c) => {
      const strip = strips[c];
      if (!design || !strip) return;
      const rows = rowRange(design, start, end);
      addBlock(hessian, first, backend.multiply(rows, rowRange(strip, 0, end - start), { transposeLeft: true }));
      strip.data.fill(0);
    });
  }
  for (let i = 0; i < parameterCount; i++) {
    for (let j = 0; j < i; j++) hessian.data[i * parameterCount + j] = hessian.data[j * parameterCount + i];
  }
  return penalised({ gradient, hessian }, layout, point);
}

function addBlock(matrix: Matrix, corner: number, { rows, columns, data }: Matrix): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) matrix.data[(corner + i) * matrix.columns + corner + j] += data[i * columns + j];
  }
}

function penalised(derivatives: Derivatives, layout: Layout, { parameters, ridge = 0 }: AugmentedPoint): Derivatives {
  for (const { first, size } of layout.predictors.slice(layout.covariateFrom)) {
    for (let slope = first + 1; slope < first + size; slope++) {
      derivatives.gradient[slope] += ridge * parameters[slope];
      derivatives.hessian.data[slope * (parameters.length + 1)] += ridge;
    }
  }
  return derivatives;
}

/**
 * For each row, per single count, `map` times S_i, and `map` times h_i (u_i(z_i) - ubar_i), which is the part of S_i
 * that depends on the propensity. `map` has a row per parameter, such as some columns of the inverse of A.
 */
export function mappedContributions(
  backend: Backend,
  problem: AugmentedProblem,
  point: AugmentedPoint,
  map: Matrix,
): { whole: Matrix; weighted: Matrix } {
  const rowCount = problem.x.rows;
  const equation = new RowEquation(problem, point);
  const { predictors, parameterCount } = equation.posterior.layout;
  const [whole, weighted] = [zeros(rowCount, map.columns), zeros(rowCount, map.columns)];
  const batch = Math.max(64, Math.floor(BATCH_CELLS / parameterCount));
  for (let start = 0; start < rowCount; start += batch) {
    const size = Math.min(batch, rowCount - start);
    const [scores, gains] = [zeros(size, parameterCount), zeros(size, parameterCount)];
    for (let row = start; row < start + size; row++) {
      equation.evaluate(row, 'fixed');
      for (let c = 0; c < predictors.length; c++) {
        const at = (row - start) * parameterCount + predictors[c].first;
        addDerivative(predictors[c], row, equation.score[c], scores.data, at);
        addDerivative(predictors[c], row, equation.score[c] - equation.expected[c], gains.data, at);
      }
    }
    whole.data.set(backend.multiply(scores, map).data, start * map.columns);
    weighted.data.set(backend.multiply(gains, map).data, start * map.columns);
  }
  return { whole, weighted };
}
