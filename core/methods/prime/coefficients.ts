import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { cholesky, firstDependency, invertCholesky, solveCholesky } from '../../compute/cholesky';
import { crossProduct, multiply, multiplyVector } from '../../compute/dense';
import { asColumn, submatrix, type Matrix } from '../../compute/matrix';
import { dot, range } from '../../compute/vector';
import { defineBootstrap } from '../../models/bootstrap';
import type { Term } from '../../models/design-matrix';
import { originalCoefficients } from '../../models/estimates';
import { lassoPath } from '../../models/penalised/lasso';
import { pickRows, type PenalisedFit } from '../../models/penalised/path';
import { reimpute, type KeptWeights } from './kept-weights';

/** Coefficients here are for standardised terms, the intercept first, and for the outcome in its own units. */
export const OWN_UNITS = { centre: 0, scale: 1 };

/** Equation 6, with an intercept. */
export function leastSquares(
  z: Matrix,
  y: Float64Array,
  terms: readonly Term[],
): { coefficients: Float64Array; lower: Matrix } {
  const gram = crossProduct(z);
  const dependency = firstDependency(gram);
  const lower = dependency ? undefined : cholesky(gram);
  if (!lower) {
    const involved = dependency ? [...dependency.on, dependency.variable] : [];
    const names = [...new Set(involved.flatMap((position) => terms[position].column ?? []))];
    throw new Refusal(
      `${quotedList(names)} are collinear once their gaps are filled. Remove one of them. ${TRY_SPRIME}`,
      names,
    );
  }
  return { coefficients: solveCholesky(lower, multiply(z, asColumn(y), { transposeLeft: true }).data), lower };
}

export const TRY_SPRIME = 'SPRIME (option "form") can select among such columns.';

/** As if Z had been observed. `unexplained` is the residual sum of squares. */
export function leastSquaresCovariance(
  z: Matrix,
  y: Float64Array,
  terms: readonly Term[],
): { covariance: Matrix; unexplained: number } {
  const { coefficients, lower } = leastSquares(z, y, terms);
  const residuals = multiplyVector(z, coefficients).map((fitted, row) => y[row] - fitted);
  const unexplained = dot(residuals, residuals);
  const data = invertCholesky(lower).data.map((value) => (value * unexplained) / (z.rows - z.columns));
  return { covariance: { ...lower, data }, unexplained };
}

export const withoutIntercept = (z: Matrix): Matrix => submatrix(z, range(z.rows), range(z.columns).subarray(1));
export const withIntercept = (fit: PenalisedFit): Float64Array =>
  Float64Array.from([fit.intercept, ...fit.coefficients]);

/** PRIME, or with a penalty SPRIME. */
export function coefficientsOf(z: Matrix, y: Float64Array, terms: readonly Term[], penalty?: number): Float64Array {
  if (penalty === undefined) return leastSquares(z, y, terms).coefficients;
  return withIntercept(lassoPath(withoutIntercept(z), y, { penalties: Float64Array.of(penalty) })[0]);
}

export interface Resampled {
  z: Matrix;
  y: Float64Array;
  terms: Term[];
  positions: number[][];
  kept: KeptWeights;
  penalty?: number;
  /** The rows of each rare level. Without any of them its effect would rest on imputed traces alone. */
  rareLevels: Int32Array[];
}

/** Repeats the imputation and the fit, with the scaling, the directions and the penalty held fixed. In the file's units. */
export const resample = defineBootstrap<Resampled>(
  'prime',
  ({ z, y, terms, positions, kept, penalty, rareLevels }, rows) => {
    const times = new Int32Array(rows.length);
    for (const row of rows) times[row]++;
    if (penalty === undefined && rareLevels.some((level) => level.every((row) => times[row] === 0))) return undefined;
    const completed = pickRows(reimpute(z, positions, kept, times), rows);
    const outcomes = y.map((_, place) => y[rows[place]]);
    return originalCoefficients(terms, OWN_UNITS, coefficientsOf(completed, outcomes, terms, penalty));
  },
);
