import type { Backend } from '../../compute/backend';
import { criticalValue } from '../../compute/distributions';
import type { Matrix } from '../../compute/matrix';
import { sandwichCovariance } from '../../models/sandwich';
import {
  equationOf,
  inverseCrossProduct,
  scoresOf,
  solveLeastSquares,
  type Equation,
  type Estimator,
} from './estimators';
import { farthestInRegion, likelihoodRatio } from './likelihood';
import type { Rows, Tilt } from './tilt';
import { coefficientCovariance, varianceOf, type Doubt } from './variance';

/** One estimator at one gamma, on the standardised scale. */
export interface Solution {
  equation: Equation;
  coefficients: Float64Array;
  /** (n T)^-1. */
  inverse: Matrix;
  covariance: Matrix;
  /** l is chi-square as it stands, and needs no scaling. */
  isPivotal: boolean;
}

export type Limits = [lower: number, upper: number];

export function solveAt(backend: Backend, rows: Rows, tilt: Tilt, estimator: Estimator, doubt: Doubt): Solution {
  const equation = equationOf(rows, tilt, estimator);
  const coefficients = solveLeastSquares(backend, equation);
  const inverse = inverseCrossProduct(backend, rows.x, tilt.slopeWeights);
  const covariance = coefficientCovariance(backend, rows, tilt, coefficients, doubt, inverse);
  return { equation, coefficients, inverse, covariance, isPivotal: estimator === 'augmented' && doubt === 0 };
}

/** T^-1 B T^-1 / n: the covariance that l implies, were the z_i independent. */
export function naiveCovariance(backend: Backend, { equation, coefficients, inverse }: Solution): Matrix {
  return sandwichCovariance(backend, inverse, scoresOf(equation, coefficients));
}

/** 95% intervals by the profile of l, whose critical value is scaled by the ratio of true to naive variance. */
export function likelihoodLimits(
  backend: Backend,
  solution: Solution,
  contrasts: readonly Float64Array[],
): (Limits | undefined)[] {
  const naive = solution.isPivotal ? solution.covariance : naiveCovariance(backend, solution);
  const chiSquare = criticalValue(0.05) ** 2;
  return regionLimits(
    backend,
    solution,
    contrasts,
    (contrast) => (chiSquare * varianceOf(solution.covariance, contrast)) / varianceOf(naive, contrast),
  );
}

/** The range of each contrast over the region where l is at most its `critical` value. */
export function regionLimits(
  backend: Backend,
  { equation, coefficients }: Solution,
  contrasts: readonly Float64Array[],
  critical: (contrast: Float64Array) => number,
): (Limits | undefined)[] {
  const estimate = likelihoodRatio(backend, equation, coefficients);
  return contrasts.map((contrast) => {
    const [below, above] = [contrast.map((value) => -value), contrast].map(
      (direction) => estimate && farthestInRegion(backend, equation, estimate, direction, critical(contrast)),
    );
    return below === undefined || above === undefined ? undefined : [-below, above];
  });
}
