import type { Backend } from '../../compute/backend';
import { asColumn, columnOf, rowOf, zeros, type Matrix } from '../../compute/matrix';
import { buildDesign } from '../../models/design-matrix';
import { FAMILIES } from '../../models/family';
import { fitGlm } from '../../models/glm';
import type { Nuisance } from '../../models/sandwich';
import type { Column } from '../../table/column';
import type { IncompleteDesign } from './incomplete-design';

/** lambda_ij, the probability that unit j is missing in row i (Genans and Scornet, section 2). */
export interface Missingness {
  /** Rows by units. */
  probabilities: Matrix;
  /** (1, V): the intercept and the always-observed columns on which they depend. Under MCAR, the intercept alone. */
  explanatory: Matrix;
  /** The two units whose gaps agree most, given V, and the correlation of their m - lambda. */
  strongestLink?: { units: [number, number]; correlation: number };
}

/** A standard normal prior on each standardised slope, so that a column with a handful of gaps cannot separate. */
const RIDGE = 1;

/** MCAR where `causes` is empty; otherwise MAR, by one logistic regression per unit. */
export function fitMissingness(backend: Backend, design: IncompleteDesign, causes: readonly Column[]): Missingness {
  const { x, units, missing } = design;
  const explanatory = causes.length > 0 ? buildDesign(causes).x : asColumn(new Float64Array(x.rows).fill(1));
  const probabilities = zeros(x.rows, units.length);

  backend.holding([explanatory], () =>
    units.forEach(({ missingCount }, unit) => {
      let fitted: Float64Array = new Float64Array(x.rows).fill(missingCount / x.rows);
      if (causes.length > 0) {
        const y = new Float64Array(x.rows);
        for (let row = 0; row < x.rows; row++) y[row] = missing[row * units.length + unit];
        const { coefficients } = fitGlm(backend, FAMILIES.logistic, { x: explanatory, y }, { ridge: RIDGE });
        fitted = backend.map('sigmoid', backend.multiply(explanatory, asColumn(coefficients)).data);
      }
      for (let row = 0; row < x.rows; row++) probabilities.data[row * units.length + unit] = fitted[row];
    }),
  );
  return { probabilities, explanatory, strongestLink: findStrongestLink(backend, missing, probabilities) };
}

function findStrongestLink(backend: Backend, missing: Uint8Array, probabilities: Matrix): Missingness['strongestLink'] {
  const size = probabilities.columns;
  const residuals = zeros(probabilities.rows, size);
  for (let cell = 0; cell < missing.length; cell++) residuals.data[cell] = missing[cell] - probabilities.data[cell];
  const products = backend.crossProduct(residuals).data;

  let strongest: Missingness['strongestLink'];
  for (let k = 1; k < size; k++) {
    for (let j = 0; j < k; j++) {
      const correlation = products[j * size + k] / Math.sqrt(products[j * size + j] * products[k * size + k]);
      if (!strongest || Math.abs(correlation) > Math.abs(strongest.correlation)) {
        strongest = { units: [j, k], correlation };
      }
    }
  }
  return strongest;
}

/** Whether some two units go missing together, or apart, by more than chance and by enough to matter. */
export function masksAreDependent({ strongestLink, probabilities }: Missingness): boolean {
  return Math.abs(strongestLink?.correlation ?? 0) > Math.max(0.1, 4 / Math.sqrt(probabilities.rows));
}

/** o_ij = lambda_ij / (1 - lambda_ij) for an observed cell, and 0 for a missing one. Rows by units. */
export function hidingOdds({ missing }: IncompleteDesign, { probabilities }: Missingness): Matrix {
  const odds = zeros(probabilities.rows, probabilities.columns);
  for (let cell = 0; cell < missing.length; cell++) {
    if (!missing[cell]) odds.data[cell] = probabilities.data[cell] / (1 - probabilities.data[cell]);
  }
  return odds;
}

/**
 * The scores (m_ij - lambda_ij) (1, V_i), and their information from the model. The sample's own sum of S S' will not
 * do: for a column with few gaps it is nearly singular along smooth functions of V, which would shrink the intervals.
 */
export function missingnessNuisance(
  backend: Backend,
  { missing }: IncompleteDesign,
  { probabilities, explanatory }: Missingness,
): Nuisance {
  const width = explanatory.columns;
  const scores = zeros(probabilities.rows, probabilities.columns * width);
  for (let row = 0, cell = 0; row < probabilities.rows; row++) {
    for (let unit = 0; unit < probabilities.columns; unit++, cell++) {
      const residual = missing[cell] - probabilities.data[cell];
      for (let k = 0; k < width; k++) scores.data[cell * width + k] = residual * explanatory.data[row * width + k];
    }
  }

  const information = zeros(scores.columns, scores.columns);
  for (let unit = 0, start = 0; unit < probabilities.columns; unit++, start += width) {
    const block = backend.crossProduct(explanatory, columnOf(probabilities, unit).map(FAMILIES.logistic.variance));
    for (let k = 0; k < width; k++) {
      if (k > 0) block.data[k * width + k] += RIDGE;
      information.data.set(rowOf(block, k), (start + k) * scores.columns + start);
    }
  }
  return { scores, information };
}
