import type { Backend } from '../../compute/backend';
import { multiply } from '../../compute/dense';
import { invert } from '../../compute/lu';
import { columnOf, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, observedMoments } from '../../compute/vector';
import { sumWithinGroups } from '../../models/groups';
import { sandwichCovariance } from '../../models/sandwich';
import { contributions, filledPart, partialResiduals, singular } from './equation';
import type { IndexFit } from './estimate';
import type { Rows } from './rows';
import { regressX, smoothAlong, type Settings } from './single-index';

/** J^-1 (sum U U') J^-T, with U summed within each patient. */
export function patientSandwich(backend: Backend, slopes: Matrix, terms: Matrix, patients?: Int32Array[]): Matrix {
  const inverse = invert(slopes);
  if (!inverse) throw singular();
  return sandwichCovariance(backend, inverse, patients ? sumWithinGroups(terms, patients) : terms);
}

/**
 * Sun (2018), 3.13, 4.17 and 4.18, completed. The published sandwich takes the index as known, and is far too small for
 * bZ where X has a strong effect.
 */
export function covarianceOf(
  backend: Backend,
  rows: Rows,
  fit: IndexFit,
  settings: Settings,
  patients?: Int32Array[],
): Matrix {
  const { q, at, x, seen } = rows;
  const terms = contributions(rows, fit.shares, fit.coefficients, fit.smooth);
  if (!seen.includes(0)) return patientSandwich(backend, fit.slopes, terms, patients);
  addDonations(terms, rows, fit);

  const gamma = indexDerivatives(rows, fit, settings);
  if (settings.index === 'published') {
    const data = fit.slopes.data.map((value, k) => (k % q.columns === at ? value : value + gamma.data[k]));
    return patientSandwich(backend, { ...fit.slopes, data }, terms, patients);
  }

  // Each recorded row also moves the fitted index, by (sum Q Q')^-1 Q (X - u).
  const { fitted, inverse } = regressX(backend, rows);
  const pulls = backend.multiply(q, multiply(inverse, gamma, { transposeRight: true }));
  for (let row = 0, start = 0; row < q.rows; row++, start += q.columns) {
    const residual = seen[row] * (x[row] - fitted[row]);
    for (let k = start; k < start + q.columns; k++) terms.data[k] += residual * pulls.data[k];
  }
  return patientSandwich(backend, fit.slopes, terms, patients);
}

/** What each recorded row adds to the equation by lending its X and X^2 to the gaps near it. */
function addDonations(terms: Matrix, rows: Rows, { coefficients, shares: { filled }, smooth }: IndexFit): void {
  const { q, at, x } = rows;
  const slope = coefficients[at];
  const lent = (values: Float64Array): Float64Array => {
    for (let row = 0; row < q.rows; row++) values[row] *= filled[row];
    return smooth.smoother.spread(values);
  };
  const [count, residuals] = [lent(columnOf(q, 0)), lent(partialResiduals(rows, coefficients))];
  for (let k = 0; k < q.columns; k++) {
    const totals = k === at ? residuals : k === 0 ? count : lent(columnOf(q, k));
    for (let row = 0; row < q.rows; row++) {
      const [first, second] = [x[row] - smooth.first[row], x[row] * x[row] - smooth.second[row]];
      terms.data[row * q.columns + k] +=
        k === at ? totals[row] * first - slope * count[row] * second : -slope * totals[row] * first;
    }
  }
}

/** In bandwidths. A shorter step would follow the noise of the smooth. */
const STEP = 0.25;

/**
 * Column j is G'[Q_j], the central difference of s - D b as the index moves along Q_j. The bandwidth follows the index,
 * as it does in the fit, so that a mere shift or stretch changes nothing.
 */
function indexDerivatives(rows: Rows, { coefficients, shares, smooth }: IndexFit, settings: Settings): Matrix {
  const { q, at } = rows;
  const partAt = filledPart(rows, shares.filled, coefficients);
  const gamma = zeros(q.columns, q.columns);
  for (let j = 1; j < q.columns; j++) {
    if (j === at && settings.index === 'published') continue;
    const direction = columnOf(q, j);
    const step = (STEP * smooth.bandwidth) / observedMoments(direction).standardDeviation;
    const [ahead, behind] = [step, -step].map((length) => {
      const moved = smooth.index.slice();
      addScaled(moved, length, direction);
      return partAt(smoothAlong(rows, moved, settings));
    });
    ahead.forEach((value, k) => (gamma.data[k * q.columns + j] = (value - behind[k]) / (2 * step)));
  }
  return gamma;
}
