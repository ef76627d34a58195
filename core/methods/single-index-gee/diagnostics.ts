import { cholesky, invertCholesky, solveCholesky } from '../../compute/cholesky';
import { multiplyVector, sumOfRows } from '../../compute/dense';
import { chiSquaredUpperTail } from '../../compute/distributions';
import { rowOf, submatrix, zeros } from '../../compute/matrix';
import { dot, extent, range, sum } from '../../compute/vector';
import { buildDesign } from '../../models/design-matrix';
import { sumWithinGroups } from '../../models/groups';
import { outputColumn } from '../../models/row-outputs';
import { sandwichCovariance } from '../../models/sandwich';
import { evaluateFeatures, featuresOf } from '../../models/weighting/working-model';
import type { Analysis } from './comparators';

/** Of the rows that lack X, the share whose index is beyond that of every recorded row. */
export function shareOutside(index: Float64Array, seen: Float64Array): number {
  const [lowest, highest] = extent(index.filter((_, row) => seen[row] === 1));
  return index.filter((value) => value < lowest || value > highest).length / (seen.length - sum(seen));
}

/**
 * The p-value of Z in a regression of X on a spline of the index and Z, by a robust Wald test on the recorded rows.
 * If the index holds all that Q says about X, Z adds nothing. Undefined without a Z, or where the fit is singular.
 */
export function testIndex({ backend, study, rows }: Analysis, index: Float64Array): number | undefined {
  const { q, at, x, seen } = rows;
  const others = range(q.columns).filter((k) => k !== 0 && k !== at);
  if (others.length === 0) return undefined;
  const axis = buildDesign([outputColumn('index', index)]);
  const curve = evaluateFeatures(featuresOf(axis, [0], 'splines'), axis.x);
  const z = submatrix(q, range(q.rows), others);
  const design = zeros(q.rows, z.columns + curve.columns);
  for (let row = 0; row < q.rows; row++) {
    design.data.set(rowOf(z, row), row * design.columns);
    design.data.set(rowOf(curve, row), row * design.columns + z.columns);
  }

  const factor = cholesky(backend.crossProduct(design, seen));
  if (!factor) return undefined;
  const coefficients = solveCholesky(factor, sumOfRows(design, x));
  const residuals = multiplyVector(design, coefficients).map((fitted, row) => seen[row] * (x[row] - fitted));
  const scores = { ...design, data: design.data.map((value, k) => value * residuals[Math.floor(k / design.columns)]) };
  const units = study.patients ? sumWithinGroups(scores, study.patients) : scores;
  const covariance = sandwichCovariance(backend, invertCholesky(factor), units);
  const ofZ = cholesky(submatrix(covariance, range(z.columns), range(z.columns)));
  const slopes = coefficients.subarray(0, z.columns);
  return ofZ && chiSquaredUpperTail(dot(slopes, solveCholesky(ofZ, slopes)), z.columns);
}
