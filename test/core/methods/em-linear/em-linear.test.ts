import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { linearDesign, mixedDesign, rolesOf, simulateTable } from '../../../support/joint-designs';
import { readReferenceData } from '../../../support/reference-data';
import { hasShared } from '../../../support/shared';

const run = (dataset, roles = rolesOf(dataset)) => runAnalysis(dataset, { method: 'em-linear', roles });

it('is least squares when nothing is missing, with the variance divided by n', async () => {
  const dataset = mixedDesign({ rows: 200, missing: 0, family: 'linear', seed: 1 });
  const { estimates, statistics } = await run(dataset);
  const ordinary = await runAnalysis(dataset, { method: 'complete-case', roles: rolesOf(dataset) });
  expectClose(field(estimates, 'estimate'), field(ordinary.estimates, 'estimate'), 1e-8);
  expectRelative(
    field(estimates, 'se'),
    ordinary.estimates.map(({ se }) => se * Math.sqrt(194 / 200)),
    1e-8,
  );
  expect(statistics.rSquared).toBeCloseTo(ordinary.statistics.rSquared, 10);
});

describe.skipIf(!hasShared)("beside lavaan's full-information fit", () => {
  it.each(['pbc', 'pima_tr2', 'airquality', 'support2'])('matches on %s', async (name) => {
    const { dataset, reference } = await readReferenceData(name);
    const { outcome, predictors, coefficients, ...fiml } = reference.fiml;
    const { estimates, statistics, rowsUsed } = await run(dataset, { outcome: [outcome], predictors });
    const errors = field(coefficients, 'se');
    expect(rowsUsed).toBe(fiml.rows_used);
    expectClose(field(estimates, 'estimate'), field(coefficients, 'estimate'), 0.001, errors);
    expectRelative(field(estimates, 'se'), errors, 1e-4);
    expectRelative([statistics.residualSd ** 2], [fiml.residual_variance], 1e-4);
    expectClose([statistics.logLikelihood], [fiml.loglik], 1e-4);
    if (name === 'airquality') {
      expectRelative(field(estimates, 'estimate'), [-67.75328, 0.060955, -3.112645, 1.660856], 1e-4);
    }
  });
});

it('widens the prediction of a row by what the true model says its gaps are worth', async () => {
  const dataset = linearDesign({ rows: 20_000, missing: 0.3, seed: 1 });
  const [, x1, x2] = field(dataset.columns, 'values');
  const spreads = (await run(dataset)).rowOutputs.find(({ name }) => name === '.sd').values;
  const spreadLacking = (first, second) =>
    spreads[x1.findIndex((value, row) => Number.isNaN(value) === first && Number.isNaN(x2[row]) === second)];
  // Var(x1 | x2) = 3/4, Var(x2 | x1) = 3 and Var(3 x1 - x2) = 7, each with the noise's 1/16.
  expectRelative(
    [spreadLacking(false, false), spreadLacking(true, false), spreadLacking(false, true), spreadLacking(true, true)],
    [0, 9 * 0.75, 3, 7].map((variance) => Math.sqrt(variance + 1 / 16)),
    0.03,
  );
});

it('gives the differences in BIC that least squares gives, when nothing is missing', async () => {
  const dataset = simulateTable({ rows: 150, missing: 0, seed: 1, names: ['a', 'b', 'c'] }, (random) => {
    const x = [random.normal(), random.normal(), random.normal()];
    return [x[0] + random.normal(), ...x];
  });
  const { selected, statistics, exhibits } = await run(dataset);
  const [small, full] = await Promise.all(
    [['a'], ['a', 'b', 'c']].map((predictors) =>
      runAnalysis(dataset, { method: 'complete-case', roles: { outcome: ['y'], predictors } }),
    ),
  );
  expect(selected).toEqual(['a']);
  expect(exhibits[1].rows.map((row) => row.slice(0, 2))).toEqual([['a', small.estimates[1].estimate.toFixed(2)]]);
  const expected = 2 * (full.statistics.logLikelihood - small.statistics.logLikelihood) - 2 * Math.log(150);
  expect(statistics.selectedBic - statistics.bic).toBeCloseTo(expected, 2);
});

it('finds the few that matter among many, by adding and dropping', async () => {
  const names = Array.from({ length: 12 }, (_, j) => `x${j}`);
  const dataset = simulateTable({ rows: 1000, missing: 0.05, seed: 1, names }, (random) => {
    const x = names.map(() => random.normal());
    return [x[2] - x[7] + 0.5 * x[11] + random.normal(), ...x];
  });
  expect((await run(dataset)).selected).toEqual(['x2', 'x7', 'x11']);
});

it('can keep no predictor at all', async () => {
  const [y] = linearDesign({ missing: 0.2, seed: 1 }).columns;
  const [, ...unrelated] = linearDesign({ missing: 0.2, seed: 2 }).columns;
  expect((await run(datasetFromColumns([y, ...unrelated]))).selected).toEqual([]);
});
