import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { avLr } from '../../../../core/methods/av-lr/method';
import { takeRows } from '../../../../core/table/column';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, field } from '../../../support/expect';
import { RECORDED, LOGISTIC_ROLES, logisticDesign } from '../../../support/recording-design';

const QUICK = { steps: 10, draws: 2, folds: 0, sweep: false, intervals: 'scores' };
const run = (dataset, mechanism, options = {}, method = 'av-lr') =>
  runAnalysis(dataset, { method, mechanism, roles: LOGISTIC_ROLES, options, seed: 1 });
const masked = logisticDesign({ rows: 500, recorded: RECORDED.selfMasked, seed: 1 });
const changed = (dataset, name, change) => {
  const column = columnNamed(dataset, name);
  const values = column.values.map(change);
  return withColumns(dataset, column.levels.length > 0 ? factorColumn(name, values) : numberColumn(name, values));
};

describe('av-lr', () => {
  it('is ordinary logistic regression where nothing is missing', async () => {
    const complete = logisticDesign({ rows: 500, recorded: RECORDED.always, seed: 2 });
    const [own, ordinary] = [await run(complete, 'mnar'), await run(complete, 'mcar', {}, 'complete-case')];
    for (const name of ['estimate', 'se'])
      expectClose(field(own.estimates, name), field(ordinary.estimates, name), 1e-6);
  });

  it('reaches the exact fit with a stated slope of 0, however little the network was trained', async () => {
    const { estimates, comparisons } = await run(masked, 'mnar', { ...QUICK, slope: 0 });
    expectClose(field(estimates, 'estimate'), field(comparisons[1].estimates, 'estimate'), 0.1, field(estimates, 'se'));
  });

  it('stands beside complete cases and its twin under MAR, and says that the data cannot choose', async () => {
    const result = await run(masked, 'mnar', { ...QUICK, folds: 2, sweep: true });
    const twin = await run(masked, 'mar', { folds: 2 });
    expect(field(result.comparisons, 'label')).toEqual([expect.stringMatching(/^Complete/), 'Same model under MAR']);
    expect(result.comparisons[1].estimates).toEqual(twin.estimates);
    expect(result.statistics.aucUnderMar).toBe(twin.statistics.auc);
    expect(result.warnings[0]).toMatch(/data cannot choose/);
    expect(result.exhibits[0].rows[0][1]).toBe('High values are recorded less often');
    expect(field(result.exhibits, 'title')).toContain('Odds ratios under stated slopes');
  });

  it('sets aside rows without an outcome, and scores any patient alone as in the table', async () => {
    const withoutOutcome = changed(masked, 'y', (value, row) => (row < 20 ? NaN : value));
    const dataset = changed(withoutOutcome, 'x2', (value, row) => (row === 3 ? NaN : value));
    const { exclusions, rowOutputs, fitted } = await run(dataset, 'mnar', QUICK);
    expect(exclusions).toEqual([{ reason: 'outcome missing', rows: 20 }]);
    const rows = [40, 3, 41, 42, 43];
    const columns = fitted.inputs.map(({ name }) => takeRows(columnNamed(dataset, name), rows));
    const [risks] = avLr.apply(structuredClone(fitted.parameters), columns, { backend: plainBackend });
    expectClose(
      risks.values,
      rows.map((row) => rowOutputs[0].values[row]),
      1e-9,
    );
  });

  it('has bootstrap errors near those of the scores', async () => {
    const few = logisticDesign({ rows: 150, recorded: (_, j) => (j === 0 ? 0.8 : 1), seed: 3 });
    const options = { ...QUICK, slope: -1, resamples: 60 };
    const [scores, resampled] = [
      await run(few, 'mnar', options),
      await run(few, 'mnar', { ...options, intervals: 'bootstrap' }),
    ];
    expect(resampled.account).toMatch(/60 bootstrap samples/);
    expectClose(field(resampled.estimates, 'se'), field(scores.estimates, 'se'), 0.5, field(scores.estimates, 'se'));
  });

  it('refits separated data with a ridge, and says so', async () => {
    const [x2, x3] = ['x2', 'x3'].map((name) => columnNamed(masked, name).values);
    const separated = changed(masked, 'y', (_, row) => Number(x2[row] > x3[row]));
    for (const mechanism of ['mar', 'mnar']) {
      const { adjustments, warnings, estimates } = await run(separated, mechanism, QUICK);
      expect([adjustments.join(), warnings.join()]).toEqual([
        expect.stringMatching(/ridge/),
        expect.stringMatching(/separation/),
      ]);
      expect(estimates[2].lower).toBeGreaterThan(2);
    }
  });

  it('leaves a strongly skewed column ignorable unless asked, and then warns', async () => {
    const skewed = changed(masked, 'x5', (value, row) => (row % 10 ? Math.exp(1.5 * value) : NaN));
    const [plain, asked] = [
      await run(skewed, 'mnar', QUICK),
      await run(skewed, 'mnar', { ...QUICK, mnarColumns: 'x5' }),
    ];
    expect(plain.statistics['slope:x5']).toBeUndefined();
    expect(plain.warnings.join()).toMatch(/gaps in "x5" were taken to be at random/);
    expect(asked.warnings.join()).toMatch(/mistake skewness for selection.*"x5"/);
  });

  it('warns of columns whose gaps come together', async () => {
    const { values } = columnNamed(masked, 'x1');
    const { warnings } = await run(
      changed(masked, 'x2', (value, row) => value + 0 * values[row]),
      'mnar',
      QUICK,
    );
    expect(warnings.join()).toMatch(/Gaps come together among "x1" and "x2"/);
  });

  it.each([
    [
      'a category with gaps',
      withColumns(
        masked,
        factorColumn(
          'x2',
          masked.columns[0].values.map((_, row) => (row ? row % 2 : NaN)),
        ),
      ),
      'mnar',
      {},
      /"x2".*multiple imputation/,
    ],
    ['an outcome of one class', changed(masked, 'y', () => 1), 'mnar', {}, /"y"/],
    ['no outcome at all', changed(masked, 'y', () => NaN), 'mnar', {}, /"y"/],
    ['a slope under MAR', masked, 'mar', { slope: 1 }, /Choose MNAR/],
    ['a complete column as MNAR', masked, 'mnar', { mnarColumns: 'x2' }, /no gap in "x2"/],
    ['too few gaps', logisticDesign({ rows: 200, recorded: () => 0.99, seed: 4 }), 'mnar', {}, /State that slope/],
    ['too few rows', logisticDesign({ rows: 90, recorded: RECORDED.selfMasked, seed: 4 }), 'mnar', {}, /100 rows/],
  ])('refuses %s', (_, dataset, mechanism, options, message) =>
    expect(run(dataset, mechanism, options)).rejects.toThrow(message),
  );
});
