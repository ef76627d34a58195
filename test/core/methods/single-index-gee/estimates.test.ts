import { describe, expect, it } from 'vitest';
import { sum } from '../../../../core/compute/vector';
import { takeRows } from '../../../../core/table/column';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { hasShared } from '../../../support/shared';
import {
  independentRows,
  mainFit,
  pbcVisits,
  repeatedVisits,
  runSingleIndex,
} from '../../../support/single-index-design';
import { figuresOf, ROWS, VISITS, withoutX } from '../../../support/single-index-reference';

const withX = (columns, change) => {
  const [x, ...others] = columns.predictors;
  return { ...columns, predictors: [numberColumn('x', x.values.map(change)), ...others] };
};
const everyFit = ({ estimates, comparisons }) => [estimates, ...field(comparisons, 'estimates')];

describe.each([
  ['independent rows', ROWS],
  ['repeated visits', VISITS],
])('%s', (_, reference) => {
  it.each(['fitted', 'published'])('agrees with R for the %s index', async (index) => {
    expectClose(figuresOf((await runSingleIndex(reference.columns, { index })).estimates), reference[index], 1e-6);
  });

  it('agrees with R for the weighted comparators', async () => {
    const [weighted, augmented] = (await runSingleIndex(reference.columns)).comparisons.slice(-2);
    expectClose(figuresOf(weighted.estimates), reference.weighted, 1e-6);
    expectClose(figuresOf(augmented.estimates), reference.augmented, 1e-6);
  });

  it('is least squares with robust errors where nothing is missing', async () => {
    expectClose(figuresOf((await runSingleIndex(withoutX(reference.columns))).estimates), reference.noGaps, 1e-8);
  });

  it.each(['fitted', 'published'])('does not depend on the origin of X in any fit, %s index', async (index) => {
    const slopes = async (columns) =>
      everyFit(await runSingleIndex(columns, { index })).flatMap((estimates) => figuresOf(estimates.slice(1)));
    expectClose(await slopes(withX(reference.columns, (x) => x + 200)), await slopes(reference.columns), 1e-6);
  });
});

describe('repeated visits', () => {
  it('allows for patients in the complete cases, as geepack does', async () => {
    const { comparisons } = await runSingleIndex(VISITS.columns);
    expect(field(comparisons.slice(0, 2), 'label')).toEqual(['Complete cases', 'Patients with no gap']);
    expectClose(figuresOf(comparisons[0].estimates), VISITS.complete, 1e-8);
    expectClose(figuresOf(comparisons[1].estimates), VISITS.whole, 1e-8);
  });

  it('weights by the variance over time as R does, and draws it', async () => {
    const { estimates, exhibits } = await runSingleIndex(VISITS.columns, { variance: 'by-time' });
    expectClose(figuresOf(estimates), VISITS.byTime, 1e-6);
    expect(field(exhibits, 'title')).toContain('Variance over time');
  });

  it('does not depend on the order of the rows', async () => {
    const order = [...VISITS.columns.outcome.values.keys()].reverse();
    const reversed = Object.entries(VISITS.columns).map(([role, given]) => [
      role,
      [given].flat().map((column) => takeRows(column, order)),
    ]);
    const figures = async (columns) => everyFit(await runSingleIndex(columns)).flatMap(figuresOf);
    expectClose(await figures(Object.fromEntries(reversed)), await figures(VISITS.columns), 1e-7);
  });

  it('resamples whole patients, for the weighted comparators too', async () => {
    // Four copies of a row say no more than one, and a bootstrap of rows would halve the errors.
    const single = independentRows({ rows: 80, a: [1.5, -0.3, 0] });
    const rows = Array.from({ length: 320 }, (_, row) => row % 80);
    const copied = {
      outcome: takeRows(single.outcome, rows),
      predictors: single.predictors.map((column) => takeRows(column, rows)),
      patient: numberColumn('id', rows),
    };
    const errors = (result) => everyFit(result).flatMap((estimates) => field(estimates, 'se'));
    const [resampled, sandwich] = [
      await runSingleIndex(copied, { intervals: 'bootstrap', resamples: 150 }),
      await runSingleIndex(copied),
    ];
    expectRelative(errors(resampled), errors(sandwich), 0.3);
    expect(resampled.comparisons.at(-1).estimates[1].se).not.toBe(sandwich.comparisons.at(-1).estimates[1].se);
  });

  it('takes the time of a visit as a predictor too', async () => {
    const { columns } = VISITS;
    const figures = async (time) =>
      figuresOf((await runSingleIndex({ ...columns, predictors: [...columns.predictors, time] })).estimates);
    expect(await figures(columns.visit)).toEqual(await figures({ ...columns.visit, name: 'time' }));
  });

  it('models the first visits too where some of them lack X', async () => {
    const firstWeight = async (columns) =>
      (await runSingleIndex(columns)).rowOutputs.find(({ name }) => name === '.weight').values[0];
    const ids = VISITS.columns.patient.values;
    expect(await firstWeight(VISITS.columns)).toBe(1);
    expect(await firstWeight(withX(VISITS.columns, (x, row) => (ids[row] % 4 === 3 ? NaN : x)))).toBeGreaterThan(1);
  });

  it('gives a fit without the weighted comparators where only first visits have X', async () => {
    const columns = repeatedVisits({ patients: 40, a: [-50, 0, 0] });
    const { estimates, comparisons } = await runSingleIndex(columns);
    expect(estimates).toHaveLength(4);
    expect(comparisons.at(-1).unavailable).toMatch(/No visit after the first/);
  });
});

it('gives the same coefficients binned as by direct sums', () => {
  const columns = independentRows({ rows: 1200 });
  const coefficients = (exact) => field(mainFit(columns, { exact, intervals: false }), 'estimate');
  expect(coefficients(false)).not.toEqual(coefficients(true));
  expectClose(coefficients(false), coefficients(true), 1e-4);
});

it('gives the same estimates without intervals', async () => {
  const [bare, full] = [await runSingleIndex(ROWS.columns, { intervals: 'none' }), await runSingleIndex(ROWS.columns)];
  expect(field(everyFit(bare).flat(), 'estimate')).toEqual(field(everyFit(full).flat(), 'estimate'));
  expect(bare.estimates[1].se).toBeUndefined();
  expect(bare.account).not.toMatch(/Standard errors/);
});

it('treats a yes/no X as the numbers 0 and 1', async () => {
  const columns = independentRows({ rows: 150, binary: true });
  const [asFactor, asNumber] = [await runSingleIndex(columns), await runSingleIndex(withX(columns, (x) => x))];
  expectClose(figuresOf(asFactor.estimates), figuresOf(asNumber.estimates), 1e-8);
});

it('refuses a flat fitted index, and the published one then serves', async () => {
  // Each outcome is recorded once with each X, so X is unrelated to it and the slope is exactly 0.
  const rows = [...Array(90).keys()];
  const outcome = numberColumn(
    'y',
    rows.map((row) => Math.sin(Math.floor(row / 3))),
  );
  const columns = {
    outcome,
    predictors: [
      factorColumn(
        'x',
        rows.map((row) => [0, 1, NaN][row % 3]),
      ),
    ],
  };
  await expect(runSingleIndex(columns)).rejects.toThrow(/the fitted index is flat/);
  const { estimates, comparisons } = await runSingleIndex(columns, { index: 'published' });
  expect(estimates[1].estimate).toBeCloseTo(0, 8);
  // The gaps say nothing about the slope, so its error is that of the complete rows.
  expectRelative([estimates[1].se], [comparisons[0].estimates[1].se], 0.05);
});

it('says whose weights it shows, and exports them', async () => {
  const result = await runSingleIndex(independentRows({ rows: 300, a: [0, -1.5, -0.5] }));
  expect(field(result.exhibits, 'title')).toContain('Weights (inverse-weighted comparisons)');
  expect(result.warnings.join('\n')).toMatch(/^For the inverse-weighted comparisons: .*poor positivity/m);
  const { values } = result.rowOutputs.find(({ name }) => name === '.weight');
  expect(result.statistics.effectiveSampleSize).toBeCloseTo(sum(values) ** 2 / sum(values.map((w) => w * w)), 8);
});

it('warns where gaps lie beyond the recorded rows', async () => {
  const warnings = async (a) => (await runSingleIndex(independentRows({ rows: 200, a }))).warnings.join();
  expect(await warnings([0, -8, 0])).toMatch(/beyond every recorded row/);
  expect(await warnings([1, 0, 0])).not.toMatch(/beyond every recorded row/);
});

it('warns that the published index is biased where X goes with Z', async () => {
  const warnings = async (correlation) =>
    (
      await runSingleIndex(independentRows({ rows: 200, correlation, a: [1, 0, 0] }), { index: 'published' })
    ).warnings.join();
  expect(await warnings(0.7)).toMatch(/likely to be biased/);
  expect(await warnings(0)).not.toMatch(/likely to be biased/);
});

describe.skipIf(!hasShared)('the PBC visits, against an independent calculation', () => {
  it('has the published index’s coefficients', () => {
    const fit = (variance) =>
      field(mainFit(pbcVisits(), { index: 'published', variance, intervals: false }), 'estimate');
    expectClose(fit('constant'), [-6.3246, 1.1308, 0.0531, -0.0006], 0.002);
    expectClose([fit('by-time')[1]], [1.1157], 0.002);
  });

  it('has the fitted index’s coefficient and error', () => {
    const [, { estimate, se }] = mainFit(pbcVisits());
    expectClose([estimate], [1.119], 0.002);
    expectClose([se], [0.225], 0.005);
  });
});
