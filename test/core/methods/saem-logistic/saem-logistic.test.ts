import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { saemLogistic } from '../../../../core/methods/saem-logistic/method';
import { takeRows } from '../../../../core/table/column';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { readDataset } from '../../../../core/table/read';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { mixedDesign, normalDesign, REFERENCE_FIT, rolesOf } from '../../../support/joint-designs';
import { readReferenceData, rolesOfFormula } from '../../../support/reference-data';
import { simulateRegression } from '../../../support/regression-design';
import { hasShared } from '../../../support/shared';

const method = 'saem-logistic';
const QUICK = { selection: 'never', folds: 0 };
const run = (dataset, options = {}, roles = rolesOf(dataset)) => runAnalysis(dataset, { method, roles, options });
const output = ({ rowOutputs }, name) => rowOutputs.find((column) => column.name === name).values;

it('is ordinary logistic regression when nothing is missing', async () => {
  const dataset = mixedDesign({ rows: 400, missing: 0, seed: 1 });
  const { estimates, comparisons } = await run(dataset, QUICK);
  for (const name of ['estimate', 'se'])
    expectClose(field(estimates, name), field(comparisons[0].estimates, name), 1e-6);
});

// Expected values are from an independent fit in NumPy, whose information comes from differences of the gradient.
describe('on a simulated table with a reference fit', async () => {
  const dataset = await readDataset(fileURLToPath(new URL('../../../fixtures/saem-logistic.csv', import.meta.url)));
  const { beta, errors } = REFERENCE_FIT;
  let first;
  const fit = () => (first ??= run(dataset));

  it('gives its coefficients, likelihoods and full standard errors', async () => {
    const { estimates, statistics, warnings } = await fit();
    expectClose(field(estimates, 'estimate'), beta, 1e-5);
    expectRelative(field(estimates, 'se'), errors, 5e-4);
    expectClose([statistics.logLikelihood, statistics.outcomeLogLikelihood], [-10211.76814, -437.13713], 1e-4);
    expect(warnings).toEqual([]);
  });

  it('gives the published standard errors when asked', async () => {
    const { estimates, warnings } = await run(dataset, { ...QUICK, standardErrors: 'published' });
    expectRelative(
      field(estimates, 'se'),
      [0.1808413, 0.17908558, 0.09087728, 0.06793412, 0.03672638, 0.05000662],
      5e-4,
    );
    expect(warnings.join()).toMatch(/too small/);
  });

  it('gives its risks', async () => {
    const risks = output(await fit(), '.prediction');
    expectClose(
      [1, 2, 3, 4, 8, 11, 14, 18, 22, 30, 119].map((row) => risks[row - 1]),
      [0.36078, 0.489281, 0.854591, 0.458655, 0.684349, 0.309819, 0.78452, 0.772347, 0.59088, 0.765104, 0.582282],
      1e-5,
    );
  });

  it('ranks the three best of all 32 subsets by BIC', async () => {
    const { selected, statistics, exhibits } = await fit();
    expect(selected).toEqual(['x1', 'x2', 'x3', 'x5']);
    expectClose([statistics.selectedBic], [20596.534997], 0.005);
    expect(exhibits[0].rows.slice(0, 3)).toEqual([
      ['x1, x2, x3 and x5', 4, 20597, '0.0'],
      ['x2, x3 and x5', 3, 20597, '0.4'],
      ['x3 and x5', 2, 20603, '6.2'],
    ]);
  });

  it('ends within 0.1 standard error of it by SAEM', async () => {
    const { estimates, statistics } = await run(dataset, { ...QUICK, algorithm: 'saem' });
    expectClose(field(estimates, 'estimate'), beta, 0.1, errors);
    expect(statistics.saemDistance).toBeGreaterThan(1e-4);
    expect(statistics.iterations).toBeGreaterThanOrEqual(300);
  });
});

it('counts rows without an outcome, and leaves out rows with nothing', async () => {
  const { columns } = normalDesign({ rows: 300, seed: 2 });
  const blank = (column, count) => column.values.map((value, row) => (row < count ? NaN : value));
  const dataset = datasetFromColumns([
    factorColumn('y', blank(columns[0], 20)),
    ...columns.slice(1).map((column) => numberColumn(column.name, blank(column, 2))),
  ]);
  const result = await run(dataset);
  expect([result.rowsUsed, result.statistics.rowsWithoutOutcome, result.exclusions[0].rows]).toEqual([298, 18, 2]);
  // At the maximum, the risk of a patient of whom nothing is known is near the share of events.
  expectClose([output(result, '.prediction')[0]], [result.statistics.events / 280], 0.03);
});

it('holds rows out, so that noise does not seem to predict', async () => {
  const parts = [1, 2, 3].map((seed) => normalDesign({ rows: 80, truth: [0, 0, 0, 0, 0, 0], seed }).columns);
  const noise = parts.flatMap((part, k) => part.slice(1).map((column) => ({ ...column, name: `${column.name}${k}` })));
  const { statistics, selected, rowOutputs } = await run(datasetFromColumns([parts[0][0], ...noise]));
  const apparent =
    rowOutputs[0].values.reduce((total, risk, row) => total + (risk - parts[0][0].values[row]) ** 2, 0) / 80;
  // Knowing nothing scores 0.25. Fifteen useless terms do better than that in their own rows, and worse in others.
  expect(apparent).toBeLessThan(0.25);
  expect(statistics.brier).toBeGreaterThan(0.25);
  expect(selected.length).toBeLessThan(5);
});

it('puts a mistyped value first among the least likely rows', async () => {
  const dataset = simulateRegression({ rows: 400, seed: 3 });
  const typed = numberColumn('x5', columnNamed(dataset, 'x5').values.with(41, 9));
  const { exhibits } = await run(withColumns(dataset, typed), QUICK);
  const table = exhibits.find(({ title }) => title === 'The least likely rows');
  expect([table.patientLevel, ...table.rows[0].slice(0, 2)]).toEqual([true, '42', 'x5: 9.00']);
});

describe('for new patients', () => {
  const apply = ({ fitted }, dataset) =>
    saemLogistic.apply(
      structuredClone(fitted.parameters),
      fitted.inputs.map(({ name }) => columnNamed(dataset, name)),
      { backend: plainBackend },
    );

  it('scores one row as it did among the others, and a missing category between its two risks', async () => {
    const dataset = mixedDesign({ rows: 500, seed: 1 });
    const result = await run(dataset, QUICK);
    for (const row of [0, 7, 30]) {
      const alone = datasetFromColumns(dataset.columns.map((column) => takeRows(column, [row])));
      expectClose(
        apply(result, alone).map(({ values }) => values[0]),
        result.rowOutputs.map(({ values }) => values[row]),
        1e-9,
      );
    }
    const patients = datasetFromColumns([
      factorColumn('u1', [0, 0, 0], ['c', 'a', 'b']),
      factorColumn('u2', [0, 1, NaN], ['b', 'a']),
      numberColumn('z1', [1.5, 1.5, 1.5]),
      numberColumn('z2', [1.2, 1.2, 1.2]),
    ]);
    const [risks, lower, upper] = field(apply(result, patients), 'values');
    expectClose([lower[2], upper[2]], risks.slice(0, 2), 1e-8);
    expect(risks[0] < risks[2] && risks[2] < risks[1]).toBe(true);
  });

  it('copes with a gap in a column that was complete, as if the fit had modelled it', async () => {
    const dataset = simulateRegression({ rows: 600, seed: 1 });
    const x5 = columnNamed(dataset, 'x5').values;
    // An extra row with only its outcome says nothing, but makes x5 a column with gaps.
    const extended = datasetFromColumns(
      dataset.columns.map((column) =>
        column.name === 'y'
          ? factorColumn('y', [...column.values, 1])
          : numberColumn(column.name, [...column.values, NaN]),
      ),
    );
    const patients = withColumns(
      dataset,
      numberColumn(
        'x5',
        x5.map(() => NaN),
      ),
    );
    const [conditioned, modelled] = [await run(dataset, QUICK), await run(extended, QUICK)].map(
      (result) => apply(result, patients)[0].values,
    );
    expectClose(conditioned, modelled, 0.005);
  });
});

// R's mice fits a similar model, not the same one, so this guards against gross error only.
it.skipIf(!hasShared).each(['pbc', 'pima_tr2', 'support2'])('agrees with multiple imputation on %s', async (name) => {
  const { dataset, reference } = await readReferenceData(name);
  const { formula, mice_default: matched, mice_norm: pooled = matched } = reference.models.logistic;
  const { estimates } = await run(dataset, QUICK, rolesOfFormula(formula));
  const errors = field(pooled.coefficients, 'se');
  expectClose(field(estimates, 'estimate'), field(pooled.coefficients, 'estimate'), 0.3, errors);
  expectRelative(field(estimates, 'se'), errors, 0.1);
});
