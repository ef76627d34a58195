import { describe, expect, it } from 'vitest';
import { checkPlan } from '../../../../core/analysis/check';
import { runAnalysis } from '../../../../core/analysis/run';
import { Random } from '../../../../core/compute/random';
import { mean, observedMoments, range, sum } from '../../../../core/compute/vector';
import { adjustedRandIndex } from '../../../../core/models/agreement';
import { classifyRows } from '../../../../core/methods/mnar-clustering/classify';
import { takeRows } from '../../../../core/table/column';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { cluster, clusterPlan, outputOf, randIndexOf } from '../../../support/cluster-design';
import { completedColumn } from '../../../../core/table/filled-gaps';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative } from '../../../support/expect';
import { MIXED, simulateMixed } from './mixed-table';

const { dataset, truth, hidden } = simulateMixed(400, 1);
const QUICK = { k: 2, starts: 4 };
const made = (name, value, type?) =>
  numberColumn(
    name,
    truth.map((k, row) => value(k, row)),
    type,
  );
const fitWith = (column, options = {}) =>
  cluster(withColumns(dataset, column), { ...QUICK, ...options }, [...MIXED, column.name]);

describe('mixed types', () => {
  it('recovers the clusters, and both fitters reach the same likelihood', async () => {
    const options = { ...QUICK, model: 'MNARy', centre: false, iterations: 200 };
    const exact = await cluster(dataset, options, MIXED);
    const sem = await cluster(dataset, { ...options, algorithm: 'sem' }, MIXED);
    expect(randIndexOf(exact, truth)).toBeGreaterThan(0.9);
    const gap = exact.statistics.logLikelihood - sem.statistics.logLikelihood;
    expect(gap).toBeGreaterThanOrEqual(0);
    expect(gap).toBeLessThan(1);
    expect(exact.adjustments.join()).toMatch(/Gaps in "stage" depend on the subgroup alone/);
    expect(exact.exhibits.map(({ title }) => title)).toContain('Chance of a gap against the value');
  });

  it.each(['diagonal', 'full'])('stochastic EM ends beside EM with %s covariance', async (covariance) => {
    const options = { k: 2, starts: 1, model: 'MNARz', covariance, iterations: 100 };
    const [em, sem] = await Promise.all(
      ['auto', 'sem'].map((algorithm) => cluster(dataset, { ...options, algorithm }, MIXED)),
    );
    expectClose([sem.statistics.logLikelihood], [em.statistics.logLikelihood - 0.25], 0.25);
  });

  it('classifies new rows one by one as it did in the fit, and not at a level it never saw', async () => {
    const stage = { ...columnNamed(dataset, 'stage'), levels: ['I', 'II', 'III', 'IV'] };
    const table = withColumns(dataset, stage);
    const result = await cluster(table, QUICK, MIXED);
    const rows = [7, 3, 399, 5];
    const columns = result.fitted.inputs.map(({ name }) => takeRows(columnNamed(table, name), rows));
    columns.find(({ name }) => name === 'stage').values[3] = 3;
    for (const { name, values } of classifyRows(result.fitted.parameters, columns)) {
      expect([...values]).toEqual([...rows.slice(0, 3).map((row) => outputOf(result, name)[row]), NaN]);
    }
  });

  it('takes logs as if the column had been logged, with the Jacobian', async () => {
    const random = new Random(3);
    const logs = made('lab', (k) => k + 1.2 * random.normal());
    const [logged, raw] = [
      await fitWith(logs),
      await fitWith(
        made('lab', (_, row) => Math.exp(logs.values[row])),
        { logSkewed: true },
      ),
    ];
    expectClose([raw.statistics.logLikelihood], [logged.statistics.logLikelihood - sum(logs.values)], 1e-6);
    expect(raw.adjustments.join()).toMatch(/Logs were taken of "lab"/);
  });

  it('bootstraps the share of well separated clusters to its binomial standard error', async () => {
    const { statistics } = await cluster(dataset, { ...QUICK, bootstrap: 200 }, MIXED);
    expectRelative([statistics.share1Se], [Math.sqrt((0.6 * 0.4) / 400)], 0.15);
  });

  it('draws imputations with the spread of the hidden values, and leaves the rest alone', async () => {
    const { imputations } = await cluster(
      dataset,
      { ...QUICK, model: 'MNARy', centre: false, iterations: 20, m: 10 },
      MIXED,
    );
    expect(imputations.map((columns) => columns.map(({ name }) => name))).toEqual(
      Array(10).fill(['a', 'b', 'visits', 'stage']),
    );
    imputations[0].forEach(({ name }, j) => {
      const original = columnNamed(dataset, name).values;
      const draws = imputations.map((filled) => completedColumn(columnNamed(dataset, name), filled).values);
      expect(draws[0].map((value, row) => (Number.isNaN(original[row]) ? NaN : value))).toEqual(original);
      expect(draws[0]).not.toEqual(draws[1]);
      const { mean: centre, standardDeviation } = observedMoments(hidden[name]);
      expectClose([mean(draws.map(mean))], [centre], 0.2 * standardDeviation);
      expectRelative(
        [mean(draws.map((values) => observedMoments(values).standardDeviation))],
        [standardDeviation],
        0.15,
      );
      if (j >= 2) expect(draws[0].every(Number.isInteger)).toBe(true);
    });
  });
});

describe('the assumption', () => {
  it.each([
    ['MCAR', 'mcar'],
    ['MNARz', 'mnar'],
  ])('follows the model %s', async (model, mechanism) => {
    expect((await cluster(dataset, { ...QUICK, model }, MIXED)).plan.mechanism).toBe(mechanism);
  });

  it('picks the ignorable model under MAR', async () => {
    const result = await runAnalysis(dataset, { ...clusterPlan(QUICK, MIXED), mechanism: 'mar' });
    expect(result.statistics).toEqual((await cluster(dataset, { ...QUICK, model: 'MCAR' }, MIXED)).statistics);
  });
});

describe('before the run', () => {
  const random = new Random(4);
  const a = columnNamed(dataset, 'a').values;
  const table = withColumns(
    dataset,
    factorColumn(
      'code',
      range(400).map((row) => row % 200),
      Array.from(range(200), String),
    ),
    factorColumn('sex', truth),
    made('flat', () => 7),
    made('panel', (_, row) => a[row] * 0 + random.normal()),
    made('skewed', () => Math.exp(1.5 * random.normal())),
    made('spike', (k) => k * random.uniform()),
    made('days', () => random.integer(30), 'count'),
  );
  it.each([
    ['refusal', /"code" has 200 different values/, ['a', 'code'], {}],
    ['refusal', /same value of "flat"/, ['flat'], {}],
    ['refusal', /categorical columns/, ['stage', 'sex'], { model: 'MNARy' }],
    ['refusal', /assumes MNAR, but the assumption chosen is MAR/, MIXED, { model: 'MNARz' }, 'mar'],
    ['refusal', /assumes MCAR or MAR/, MIXED, { model: 'MCAR' }, 'mnar'],
    ['warning', /3 subgroups need at least 5 columns/, ['stage', 'sex'], { k: 3 }],
    ['warning', /missing together.*"a" and "panel"/, ['a', 'b', 'panel'], {}],
    ['warning', /"skewed" is strongly skewed.*Take logs/, ['a', 'skewed'], {}],
    ['warning', /share one value of "spike"/, ['a', 'spike'], {}],
    ['warning', /counts in "days" vary/, ['a', 'days'], {}],
  ])('gives the %s %s', (severity, message, features, options, mechanism?) => {
    const problems = checkPlan(table, { ...clusterPlan(options, features), mechanism });
    expect(problems).toMatchObject([{ severity, message: expect.stringMatching(message) }]);
  });

  it.each([
    [9, {}, /at least 10 rows/],
    [14, { k: 3 }, /14 rows are too few for 3 subgroups/],
  ])('refuses %s rows', (count, options, message) => {
    const few = datasetFromColumns(dataset.columns.map((column) => takeRows(column, range(count))));
    expect(checkPlan(few, clusterPlan(options, MIXED))[0].message).toMatch(message);
  });
});

describe('after the run', () => {
  it('warns when the chain wanders, as it does where only the shape of a column speaks of beta', async () => {
    const { warnings } = await cluster(dataset, { ...QUICK, model: 'MNARykzj', algorithm: 'sem' }, MIXED);
    expect(warnings.join()).toMatch(/did not settle/);
  });

  it('says that a constant column was left out', async () => {
    expect((await fitWith(made('flat', () => 7))).adjustments.join()).toMatch(/Left out.*"flat"/);
  });

  it('names a column whose ceiling collapses a variance', async () => {
    const { warnings } = await fitWith(made('spo2', (k, row) => (k ? 100 : 85 + (row % 9))));
    expect(warnings.join()).toMatch(/subgroup 2, there is almost no spread in "spo2"/);
  });

  it('warns where a cluster’s figure rests on a few of its patients', async () => {
    const { warnings } = await fitWith(made('lab', (k, row) => (k && row % 10 ? NaN : Math.sin(row))));
    expect(warnings.join()).toMatch(/subgroup 2, few patients .* have a value for "lab"/);
  });

  it.each([
    ['MNARzj', 'diagonal'],
    ['MNARzj', 'full'],
    ['MNARyz', 'diagonal'],
  ])(
    'fills a column that a cluster never has from the overall mean, and says so (%s, %s)',
    async (model, covariance) => {
      const lab = made('lab', (k, row) => (k ? NaN : Math.sin(row)));
      const apart = made('whole', (k, row) => 20 * k + Math.cos(row));
      const result = await cluster(withColumns(dataset, lab, apart), { ...QUICK, model, covariance, iterations: 20 }, [
        ...MIXED,
        'lab',
      ]);
      expect(result.warnings.join()).toMatch(/subgroup 2, every patient lacks "lab"/);
      expectClose([outputOf(result, 'lab')[truth.indexOf(1)]], [observedMoments(lab.values).mean], 1e-6);
    },
  );
});

it('has the adjusted Rand index of mclust', () => {
  // adjustedRandIndex(c(1, 1, 1, 2, 2, 2), c(1, 1, 2, 2, 3, 3))
  expectClose(
    [
      adjustedRandIndex([
        [2, 1, 0],
        [0, 1, 2],
      ]),
    ],
    [0.242424242424],
    1e-9,
  );
});
