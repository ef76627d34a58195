import { solveEquation } from '../../models/estimating-equation';
import type { Correction } from './correction';
import { largestScale } from './route';
import { evenScales, scaleThinning, singleLevel } from './thinning';
import { buildVersions, versionEquation } from './versions';

export interface CurvePoint {
  scale: number;
  /** In the file's own units. */
  coefficients: Float64Array;
}

/** Enough thinned rows for a smooth picture. */
const THINNED_ROWS = 20_000;
const MOST_DRAWS = 50;

/** The plain imputed fit on the table as it is (scale 1) and with more hidden: what the correction extrapolates. */
export function extrapolationCurve(correction: Correction, plain: Float64Array): CurvePoint[] {
  const { problem, odds, random, inputs } = correction;
  const points = [{ scale: 1, coefficients: correction.inOriginalUnits(plain) }];
  const usesDonors = inputs.route.thinning === 'donor';
  // Beyond a doubling so little is left that the fits mostly show noise.
  const scales = evenScales(2, usesDonors ? 3 : largestScale(1, inputs.missingness));
  if (inputs.route.order === 0 || scales[2] < 1.1) return points;

  const thinning = usesDonors ? correction.thinning(2) : scaleThinning(problem.design, odds, scales, false);
  const draws = Math.min(MOST_DRAWS, Math.ceil(THINNED_ROWS / problem.design.x.rows));
  for (const level of [1, 2]) {
    const equation = versionEquation(problem, buildVersions(problem, singleLevel(thinning, level), draws, random));
    const root = solveEquation(equation.evaluate, plain);
    if (root.inverseHessian)
      points.push({ scale: scales[level], coefficients: correction.inOriginalUnits(root.coefficients) });
  }
  return points;
}
