import { solveUpper } from '../../compute/cholesky';
import type { Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled } from '../../compute/vector';
import { matchDonors } from './matching';
import { leastSquares, type Predictors } from './predictors';
import { spread, type Variable, type WorkingTable } from './working-table';

/** Twice a gamma variate of shape df / 2 (Marsaglia and Tsang 2000). */
export function drawChiSquared(df: number, random: Random): number {
  if (df < 2) return drawChiSquared(df + 2, random) * random.uniform() ** (2 / df);
  const d = df / 2 - 1 / 3;
  for (;;) {
    const z = random.normal();
    const v = (1 + z / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.uniform()) < (z * z) / 2 + d - d * v + d * Math.log(v)) return 2 * d * v;
  }
}

/** A draw from N(centre, scale^2 (L L')^-1), for the Cholesky factor L. */
export function drawAround(centre: Float64Array, factor: Matrix, scale: number, random: Random): Float64Array {
  const drawn = centre.slice();
  addScaled(
    drawn,
    scale,
    solveUpper(
      factor,
      centre.map(() => random.normal()),
    ),
  );
  return drawn;
}

/**
 * Bayesian linear regression under the usual flat prior (Rubin 1987, p. 167; van Buuren 2018, algorithms 3.1 and 3.3):
 *
 *   sigma*^2 = RSS / chi^2(n - q)      beta* ~ N(beta, sigma*^2 (X'X)^-1)
 *
 * `norm` gives x'beta* + sigma* z. `pmm` matches x'beta* with the donors' x'beta, which is type 1 matching.
 */
export function drawNumbers(
  table: WorkingTable,
  target: Variable,
  model: 'pmm' | 'norm',
  { products, predictors, receivers }: { products: Matrix; predictors: Predictors; receivers: Int32Array },
  random: Random,
): Float64Array {
  const { observed, column, terms } = target;
  const { positions, factor } = predictors;
  const { coefficients, residualSquares } = leastSquares(products, predictors, target.positions[0]);
  const forModel = random.fork();
  const sigma = Math.sqrt(residualSquares / drawChiSquared(observed.length - positions.length, forModel));
  const means = table.products(receivers, spread(table, positions, drawAround(coefficients, factor, sigma, forModel)));
  if (model === 'norm') return means.map((mean) => terms[0].centre + terms[0].scale * (mean + sigma * random.normal()));

  const donors = matchDonors(table.products(observed, spread(table, positions, coefficients)), means, random);
  const values = new Float64Array(donors.length);
  for (let index = 0; index < donors.length; index++) values[index] = column.values[observed[donors[index]]];
  return values;
}
