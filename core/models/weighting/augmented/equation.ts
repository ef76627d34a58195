import type { Backend } from '../../../compute/backend';
import { rowRange, zeros, type Matrix } from '../../../compute/matrix';
import type { Derivatives } from '../../estimating-equation';
import { layoutOf, type AugmentedPoint, type AugmentedProblem, type Layout } from './problem';
import { rowEquations, type Curvature } from './row-equation';

/** Rows go to the backend in batches of about this many cells, so the expanded table is never held. */
const BATCH_CELLS = 1 << 17;

/** For each parameter, the predictor that it belongs to. */
function ownersOf({ predictors }: Layout): Int32Array {
  return Int32Array.from(predictors.flatMap(({ size }, owner) => new Array<number>(size).fill(owner)));
}

/** The sum of S_i over one row in every `spacing`. */
export function sumOfEquation(problem: AugmentedProblem, point: AugmentedPoint, spacing: number): Float64Array {
  const [evaluate, owners] = [rowEquations(problem, point), ownersOf(layoutOf(problem))];
  const total = new Float64Array(owners.length);
  for (let row = 0; row < problem.x.rows; row += spacing) {
    const { score, posterior } = evaluate(row, 'fixed');
    const count = problem.counts ? problem.counts[row] : 1;
    for (let j = 0; j < total.length; j++) total[j] += count * score[owners[j]] * posterior.features[j];
  }
  return total;
}

/** Minus the sum of S_i, and H or A. */
export function augmentedDerivatives(
  backend: Backend,
  problem: AugmentedProblem,
  point: AugmentedPoint,
  curvature: Curvature,
): Derivatives {
  const { x, counts } = problem;
  const layout = layoutOf(problem);
  const { predictors, parameterCount: size } = layout;
  const [evaluate, owners] = [rowEquations(problem, point), ownersOf(layout)];
  const [gradient, hessian] = [new Float64Array(size), zeros(size, size)];
  const batch = Math.min(x.rows, Math.max(64, Math.floor(BATCH_CELLS / size)));
  // For a predictor with a design: each row's part of the curvature, from the diagonal on, but for that design.
  const strips = predictors.map(({ design, first }) => design && zeros(batch, size - first));

  function addRow(row: number, place: number, count: number): void {
    const { score, information, posterior } = evaluate(row, curvature);
    const { features } = posterior;
    for (let j = 0; j < size; j++) gradient[j] -= count * score[owners[j]] * features[j];
    for (let c = 0; c < predictors.length; c++) {
      const { first } = predictors[c];
      const strip = strips[c];
      const target = strip ? strip.data : hessian.data;
      const origin = strip ? place * strip.columns - first : first * size;
      const from = c * predictors.length;
      for (let j = first; j < size; j++) target[origin + j] += count * information[from + owners[j]] * features[j];
    }
  }

  for (let start = 0; start < x.rows; start += batch) {
    const end = Math.min(start + batch, x.rows);
    for (let row = start; row < end; row++) {
      if (!counts || counts[row] !== 0) addRow(row, row - start, counts ? counts[row] : 1);
    }
    predictors.forEach(({ design, first }, c) => {
      const strip = strips[c];
      if (!design || !strip) return;
      const rows = rowRange(design, start, end);
      addBlock(hessian, first, backend.multiply(rows, rowRange(strip, 0, end - start), { transposeLeft: true }));
      strip.data.fill(0);
    });
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) hessian.data[i * size + j] = hessian.data[j * size + i];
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
 * S_i for each row, per single count. `weighted` is given the part of it that depends on an estimated propensity,
 * h_i (u_i(z_i) - ubar_i), times the count.
 */
export function augmentedContributions(problem: AugmentedProblem, point: AugmentedPoint, weighted?: Matrix): Matrix {
  const [evaluate, owners] = [rowEquations(problem, point), ownersOf(layoutOf(problem))];
  const size = owners.length;
  const contributions = zeros(problem.x.rows, size);
  for (let row = 0; row < contributions.rows; row++) {
    const { score, expected, posterior } = evaluate(row, 'fixed');
    for (let j = 0; j < size; j++) contributions.data[row * size + j] = score[owners[j]] * posterior.features[j];
    if (!weighted) continue;
    const count = problem.counts ? problem.counts[row] : 1;
    for (let j = 0; j < size; j++) {
      weighted.data[row * size + j] = count * (score[owners[j]] - expected[owners[j]]) * posterior.features[j];
    }
  }
  return contributions;
}
