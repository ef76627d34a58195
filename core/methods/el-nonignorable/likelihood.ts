import type { Backend } from '../../compute/backend';
import { cholesky, invertCholesky, solveCholesky } from '../../compute/cholesky';
import { congruence, multiplyVector, sumOfRows } from '../../compute/dense';
import { mapEigenvalues, symmetricEigen } from '../../compute/eigen';
import type { Matrix } from '../../compute/matrix';
import { sortedQuantile } from '../../compute/order-statistics';
import type { Random } from '../../compute/random';
import { addScaled, dot } from '../../compute/vector';
import { solveEmpiricalLikelihood } from '../../models/weighting/empirical-likelihood';
import { scoresOf, type Equation } from './estimators';

/** The likelihood ratio l(b) at one b, with the derivatives of l / 2. */
export interface Ratio {
  coefficients: Float64Array;
  statistic: number;
  multipliers: Float64Array;
  gradient: Float64Array;
  hessianFactor: Matrix;
}

/**
 * l(b) = 2 max over lambda of sum log(1 + lambda'z_i(b)) (equation 2.2). Undefined where it is infinite.
 * With F the sum, the Hessian of l / 2 is F_bb - F_b,lambda F_lambda,lambda^-1 F_lambda,b.
 */
export function likelihoodRatio(
  backend: Backend,
  equation: Equation,
  coefficients: Float64Array,
  start?: Float64Array,
): Ratio | undefined {
  const { x, weights } = equation;
  const scores = scoresOf(equation, coefficients);
  const dual = solveEmpiricalLikelihood(backend, scores, { start });
  if (!dual) return undefined;
  const pulls = multiplyVector(x, dual.multipliers);
  const [squares, mixed] = [new Float64Array(x.rows), new Float64Array(x.rows)];
  for (let row = 0; row < x.rows; row++) {
    const inverse = x.rows * dual.weights[row];
    squares[row] = inverse * inverse;
    mixed[row] = weights[row] * squares[row];
    pulls[row] *= -weights[row] * inverse;
  }
  const inner = cholesky(backend.crossProduct(scores, squares));
  if (!inner) return undefined;
  const outer = congruence(backend.crossProduct(x, mixed), invertCholesky(inner));
  const exact = { ...outer, data: outer.data.slice() };
  addScaled(
    exact.data,
    -1,
    backend.crossProduct(
      x,
      pulls.map((pull) => pull * pull),
    ).data,
  );
  // Far out l need not be convex. Its first part always is.
  const hessianFactor = cholesky(exact) ?? cholesky(outer);
  const { logRatio, multipliers } = dual;
  return (
    hessianFactor && {
      coefficients,
      statistic: 2 * logRatio,
      multipliers,
      gradient: sumOfRows(x, pulls),
      hessianFactor,
    }
  );
}

const MOST_STEPS = 60;
const UNDAMPED_STEPS = 8;
const MOST_HALVINGS = 20;
/** In standard errors, roughly. */
const TOLERANCE = 1e-4;

/**
 * The largest `direction`'b in the region l(b) <= `critical`, which is where the profile of l reaches that value. Each
 * step solves the same problem for a quadratic model of l, so the first, from the estimate, leads to a Wald limit.
 */
export function farthestInRegion(
  backend: Backend,
  equation: Equation,
  estimate: Ratio,
  direction: Float64Array,
  critical: number,
): number | undefined {
  let current = estimate;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { coefficients, statistic, gradient, hessianFactor } = current;
    const [uphill, outward] = [gradient, direction].map((vector) => solveCholesky(hessianFactor, vector));
    const spread = dot(direction, outward);
    const room = Math.max(critical - statistic + dot(gradient, uphill), 0);
    const step = outward.map((value, k) => value * Math.sqrt(room / spread) - uphill[k]);
    const gain = dot(direction, step);
    if (Math.abs(gain) < TOLERANCE * Math.sqrt(spread) && Math.abs(statistic / critical - 1) < 10 * TOLERANCE) {
      return dot(direction, coefficients) + gain;
    }

    let next: Ratio | undefined;
    for (let halvings = steps < UNDAMPED_STEPS ? 0 : 1; !next || next.statistic > 2 * critical; halvings++) {
      if (halvings > MOST_HALVINGS) return undefined;
      const trial = coefficients.map((value, k) => value + step[k] * 2 ** -halvings);
      next = likelihoodRatio(backend, equation, trial, current.multipliers);
    }
    current = next;
  }
  return undefined;
}

const SIMULATED_DRAWS = 20_000;

/**
 * The 95% point of l at the true coefficients: a sum of chi-square(1) variables, weighted by the eigenvalues of B^-1 V.
 * The arguments are T^-1 V T^-1 and T^-1 B T^-1, which give the same eigenvalues.
 */
export function jointCriticalValue(covariance: Matrix, naive: Matrix, random: Random): number {
  const { values } = symmetricEigen(
    congruence(
      mapEigenvalues(naive, (value) => value ** -0.5),
      covariance,
    ),
  );
  const draws = new Float64Array(SIMULATED_DRAWS).map(() =>
    values.reduce((total, value) => total + value * random.normal() ** 2, 0),
  );
  return sortedQuantile(draws.sort(), 0.95);
}
