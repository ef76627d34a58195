import { it } from 'vitest';
import { cholesky, solveCholesky } from '../../core/compute/cholesky';
import { crossProduct, multiplyVector } from '../../core/compute/dense';
import { fromRows, transpose } from '../../core/compute/matrix';
import { mean } from '../../core/compute/vector';
import { fillWithMeans } from '../../core/models/recovery';
import { completeRows } from '../../core/table/column';
import { runPrime, simulatePrime, SLOPES } from '../support/prime-design';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const check = (what, obtained, atLeast, atMost?, shortfall?) =>
  checkFigure({ method: 'prime', against: 'simulation with known truth', what, obtained, atLeast, atMost, shortfall });
const squaredError = ({ estimates }) => mean(SLOPES.map((slope, j) => (estimates[j + 1].estimate - slope) ** 2));
const PREVIEW = { intervals: 'least-squares' };

/**
 * The paper's complete-case fit. Its design keeps the rows with low errors, so with an intercept to absorb their mean,
 * complete cases have less noise than the full data, and beat PRIME (docs/methods/prime.md).
 */
function throughOrigin(outcome, predictors) {
  const rows = [...completeRows(predictors)];
  const x = fromRows(rows.map((row) => predictors.map(({ values }) => values[row])));
  const y = Float64Array.from(rows, (row) => outcome.values[row]);
  const slopes = solveCholesky(cholesky(crossProduct(x)), multiplyVector(transpose(x), y));
  return { estimates: [0, ...slopes].map((estimate) => ({ estimate })) };
}

it("beats mean filling and complete cases in the paper's design", async () => {
  const runs = [];
  for (let seed = 1; seed <= 100; seed++) {
    const { outcome, predictors } = simulatePrime({ seed });
    const result = await runPrime({ outcome, predictors }, PREVIEW, { seed });
    const filled = await runPrime({ outcome, predictors: fillWithMeans(predictors) }, PREVIEW);
    runs.push([result, filled, throughOrigin(outcome, predictors)].map(squaredError));
  }
  const [own, filled, complete] = [0, 1, 2].map((k) => mean(runs.map((run) => run[k])));
  check('mean squared error', own, 0.08, 0.12);
  check('error / that of mean filling', own / filled, 0, 1);
  check('error / that of complete cases without an intercept', own / complete, 0, 1);
});

it('beats complete cases with an intercept under MCAR', async () => {
  const runs = [];
  for (let seed = 1; seed <= 100; seed++) {
    const result = await runPrime(simulatePrime({ seed, b: 0, c: -0.3 }), PREVIEW, { seed });
    runs.push([result, result.comparisons[0]].map(squaredError));
  }
  const [own, complete] = [0, 1].map((k) => mean(runs.map((run) => run[k])));
  check('error / that of complete cases, MCAR', own / complete, 0, 1);
});

it.each([
  [200, 200],
  [2000, 40],
])('has bootstrap intervals that cover under MCAR, at %i rows', async (rows, replicates) => {
  const { meanCoverage } = await biasAndCoverage(SLOPES, replicates, async (seed) => {
    const table = simulatePrime({ seed, rows, b: 0, c: -0.3 });
    return (await runPrime(table, { resamples: rows > 200 ? 50 : 200 }, { seed })).estimates.slice(1);
  });
  check(`coverage at ${rows} rows`, meanCoverage, 0.92, 0.98, rows > 200 ? 0.92 : undefined);
});
