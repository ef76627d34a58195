import { expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { solveCholesky } from '../../../../core/compute/cholesky';
import { congruence } from '../../../../core/compute/dense';
import { fromRows, rowOf, submatrix } from '../../../../core/compute/matrix';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { dot } from '../../../../core/compute/vector';
import { truncatedGammaMean, truncatedGammaQuantile } from '../../../../core/methods/abslope/truncated-gamma';
import { factorOf, fillGaps, gapGroups, inverseOf } from '../../../../core/models/selection/gaps';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative } from '../../../support/expect';
import { selectionDesign } from '../../../support/selection-design';

const SMALL = { rows: 400, width: 8, effects: 3, strength: 10, rho: 0.5, missing: 0.2, seed: 1 };
const run = ({ dataset, roles }, options = {}) =>
  runAnalysis(dataset, { method: 'abslope', roles, options: { folds: 0, ...options } }, { backend: plainBackend });

// R: a / b * pgamma(b, a + 1) / pgamma(b, a), and qgamma(0.3 * pgamma(b, a), a) / b, both in logarithms.
it.each([
  [3.5, 2, 0.703960828776, 0.601758845058],
  [60, 0.0001, 0.983606531369, 0.980133741243],
  [11, 300, 0.0366666666667, 0.0301678722886],
])('cuts Gamma(%d, %d) to the unit interval as R does', (shape, rate, mean, quantile) => {
  expectRelative([truncatedGammaMean(shape, rate), truncatedGammaQuantile(0.3, shape, rate)], [mean, quantile], 1e-9);
});

it('fills gaps as direct conditioning in the joint normal of x and y does', () => {
  const covariance = fromRows([
    [2, 0.6, 0.3],
    [0.6, 1, -0.4],
    [0.3, -0.4, 1.5],
  ]);
  const b = [0.8, -1.1, 0.5];
  const joint = congruence(fromRows([[1, 0, 0], [0, 1, 0], [0, 0, 1], b]), covariance);
  joint.data[15] += 0.7;
  const [hidden, seen] = [
    [0, 2],
    [1, 3],
  ];
  const across = submatrix(joint, hidden, seen);
  const slopes = [0, 1].map((k) => solveCholesky(factorOf(submatrix(joint, seen, seen)), rowOf(across, k)));

  const x = fromRows([[NaN, 0.9, NaN]]);
  const outcome = { y: Float64Array.of(-1.3), coefficients: Float64Array.from(b), variance: 0.7 };
  const spread = fillGaps(x, gapGroups(x), inverseOf(covariance), { outcome });
  expectClose(
    [x.data[0], x.data[2]],
    slopes.map((slope) => dot(slope, Float64Array.of(0.9, -1.3))),
    1e-9,
  );
  const expected = hidden.flatMap((j, a) =>
    hidden.map((k, c) => joint.data[4 * j + k] - dot(slopes[a], rowOf(across, c))),
  );
  expectClose(submatrix(spread, hidden, hidden).data, expected, 1e-9);
});

it('is the published SLOBE where nothing is missing', async () => {
  const design = selectionDesign({ ...SMALL, missing: 0 });
  expect((await run(design)).estimates).toEqual((await run(design, { variant: 'published' })).estimates);
});

it.each(['corrected', 'abslope'])('%s recovers simulated coefficients in the units of the file', async (variant) => {
  const design = selectionDesign(SMALL);
  const { estimates } = await run(design, { variant });
  const found = design.truth.map((name) => estimates.find(({ column }) => column === name).estimate);
  // A standard error is about 1.5 here.
  expectClose(
    found,
    found.map(() => design.size),
    4.5,
  );
});

it('predicts a complete row from its estimates, and held-out rows to about the noise', async () => {
  const design = selectionDesign({ ...SMALL, missing: 0.02 });
  const shifted = numberColumn(
    design.truth[0],
    columnNamed(design.dataset, design.truth[0]).values.map((value) => 50 + 7 * value),
  );
  const dataset = withColumns(design.dataset, shifted);
  const { estimates, rowOutputs, statistics } = await run({ ...design, dataset }, { folds: 3 });
  const row = rowOutputs[1].values.indexOf(0);
  const byHand = estimates.reduce(
    (total, { column, estimate }) => total + estimate * (column ? columnNamed(dataset, column).values[row] : 1),
    0,
  );
  expect(rowOutputs[0].values[row]).toBeCloseTo(byHand, 9);
  expectClose([statistics.heldOutRmse], [1], 0.15);
});

it('warns of the published variant, of correlated groups and of categories', async () => {
  const design = selectionDesign({ ...SMALL, rho: 0.95, width: 4 });
  const dataset = withColumns(
    design.dataset,
    factorColumn(
      'sex',
      Array.from({ length: 400 }, (_, row) => (row % 9 === 0 ? NaN : row % 2)),
    ),
  );
  const roles = { ...design.roles, predictors: [...design.roles.predictors, 'sex'] };
  expect((await run({ dataset, roles }, { variant: 'published' })).warnings.join()).toMatch(
    /as published.*"x1", "x2", "x3" and "x4".*on its own.*"sex"/,
  );
});

it('refuses an outcome that the predictors give exactly', async () => {
  const design = selectionDesign({ ...SMALL, missing: 0 });
  const [first, second] = ['x1', 'x5'].map((name) => columnNamed(design.dataset, name).values);
  const dataset = withColumns(
    design.dataset,
    numberColumn(
      'y',
      first.map((value, row) => value + second[row]),
    ),
  );
  await expect(run({ ...design, dataset })).rejects.toThrow(/give the outcome exactly/);
});
