import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { OPTIONS } from '../../core/methods/mnar-ppca/options';
import { numberColumn } from './columns';

/** Design (a) of Sportisse, Boyer and Josse, with fixed loadings. */
export const LOADINGS = [
  [1, 0.5, -1, 1.5, 0.8, -0.6, 1.2, 1, -0.4, 0.9],
  [0.5, -1.2, 0.7, 0.3, 1, 1.1, -0.8, -0.3, 1.3, 1],
];

/** The first `masked` columns are missing with probability logistic(3y). Names sort in the columns' order. */
export function simulatePpca({ seed, rows = 1000, noise = 0.1, masked = 7, loadings = LOADINGS }) {
  const random = new Random(seed);
  const latent = loadings.map(() => new Float64Array(rows).map(() => random.normal()));
  const full = loadings[0].map((_, j) =>
    latent[0].map((_, row) => latent.reduce((y, z, k) => y + z[row] * loadings[k][j], noise * random.normal())),
  );
  const columns = full.map((values, j) =>
    numberColumn(
      `y${String(j + 1).padStart(2, '0')}`,
      values.map((y) => (j < masked && random.uniform() < sigmoid(3 * y) ? NaN : y)),
    ),
  );
  return { full, columns };
}

export const splitRoles = (columns, count = 7) => ({
  mnar: columns.slice(0, count),
  pivots: columns.slice(count),
  uncorrected: [],
});

export const ppcaOptions = (changes) => ({
  ...Object.fromEntries(Object.entries(OPTIONS).map(([name, option]) => [name, option.default])),
  standardise: false,
  rank: 2,
  ...changes,
});
