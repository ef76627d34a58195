import type { Backend } from '../../compute/backend';
import type { Matrix } from '../../compute/matrix';
import { sum } from '../../compute/vector';
import { withoutProjection, type Nuisance } from '../../models/sandwich';
import { contributions, equationSolver, type Moments, type Shares, type Solution } from './equation';
import { solveAlongIndex, type IndexFit } from './estimate';
import type { Rows } from './rows';
import { regressX, type Settings } from './single-index';
import { patientSandwich } from './variance';

/** The comparators that do use the weights R / pi. */
export interface WeightedFit extends Solution {
  shares: Shares;
  moments?: Moments;
}

/** Sun (2018), 3.1 and 4.4. */
export function fitWeighted(backend: Backend, rows: Rows, weights: Float64Array): WeightedFit {
  const shares = { own: weights };
  return { ...equationSolver(backend, rows, shares)(), shares };
}

/** Equation 3.11, with the moments along the index. For repeated rows (4.7) they come from a linear model. */
export function fitAugmented(
  backend: Backend,
  rows: Rows,
  weights: Float64Array,
  settings: Settings,
  main: IndexFit,
  isLongitudinal: boolean,
): WeightedFit {
  const shares = { own: weights, filled: weights.map((weight) => 1 - weight) };
  if (!isLongitudinal && settings.index === 'fitted') {
    // The fitted index owes nothing to the weights, so the main fit's smooth serves.
    return { ...equationSolver(backend, rows, shares)(main.smooth), shares, moments: main.smooth };
  }
  if (!isLongitudinal) {
    const { coefficients, slopes, smooth } = solveAlongIndex(backend, rows, shares, settings);
    return { coefficients, slopes, shares, moments: smooth };
  }
  const { x, seen, q } = rows;
  const first = regressX(backend, rows).fitted;
  const variance = sum(first.map((mean, row) => seen[row] * (x[row] - mean) ** 2)) / (sum(seen) - q.columns);
  const moments = { first, second: first.map((mean) => mean ** 2 + variance) };
  return { ...equationSolver(backend, rows, shares)(moments), shares, moments };
}

/**
 * Allows for pi having been estimated, through the part (R / pi) (T - psi) that depends on it. Where the model for pi is
 * right, estimating the moments adds nothing.
 */
export function weightedCovariance(
  backend: Backend,
  rows: Rows,
  { coefficients, slopes, shares, moments }: WeightedFit,
  nuisance: Nuisance,
  patients?: Int32Array[],
): Matrix {
  const { own } = shares;
  const terms = contributions(rows, shares, coefficients, moments);
  const dependent = moments && contributions(rows, { own, filled: own.map((share) => -share) }, coefficients, moments);
  return patientSandwich(backend, slopes, withoutProjection(backend, terms, nuisance, dependent), patients);
}
