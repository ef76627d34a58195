import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { describeHazardsTests, HAZARDS_TITLE } from '../../../../core/models/survival/hazards-findings';
import { loadSample } from '../../../support/sample';

const pbc = await loadSample();
const withTimes = (change) => ({
  ...pbc,
  columns: pbc.columns.map((column) =>
    column.name === 'time' ? { ...column, values: column.values.map(change) } : column,
  ),
});

async function fit(dataset, predictors, method = 'complete-case', options = {}) {
  const roles = { time: ['time'], event: ['status'], predictors };
  const result = await runAnalysis(dataset, { method, roles, options: { eventLevel: '2', ...options } });
  return { ...result, table: result.exhibits.find(({ title }) => title === HAZARDS_TITLE) };
}

function expectRows({ rows }, expected) {
  expect(rows).toHaveLength(expected.length);
  rows.forEach(([, ...figures], row) =>
    figures.forEach((figure, at) => expect(figure).toBeCloseTo(expected[row][at], 6)),
  );
}

// R 4.2.2, survival 3.5-3: cox.zph(coxph(Surv(time, status == 2) ~ ...))$table, with stage as a factor.
describe('the test of proportional hazards', () => {
  const PREDICTORS = ['age', 'bili', 'copper', 'stage'];

  it('gives cox.zph for numbers, a factor and the whole model, and warns', async () => {
    const { table, warnings } = await fit(pbc, PREDICTORS);
    expectRows(table, [
      [0.9487286538, 1, 0.33004311879],
      [4.4981698939, 1, 0.03393114966],
      [0.1205827632, 1, 0.72840329345],
      [8.7495771625, 3, 0.03281251299],
      [14.483199024, 6, 0.02468047613],
    ]);
    expect(warnings.join()).toMatch(/not look proportional for “[^”]*ilirubin[^”]*” and “[^”]*tage”/);
  });

  it('gives it under heavy ties, with time in whole years', async () => {
    const { table } = await fit(
      withTimes((days) => Math.ceil(days / 365)),
      PREDICTORS,
    );
    expectRows(table, [
      [0.8118790292, 1, 0.36756529767],
      [4.99120752, 1, 0.02547642468],
      [0.1093624853, 1, 0.74087110765],
      [8.4949937237, 3, 0.03681626471],
      [14.2664702728, 6, 0.02679712603],
    ]);
  });

  it('is the same after imputing nothing, and then raises no doubt', async () => {
    const { table, warnings } = await fit(pbc, ['age', 'sex'], 'mice', { m: 5 });
    expectRows(table, [
      [0.06824842649, 1, 0.7939043503],
      [1.42238343511, 1, 0.2330114994],
      [1.48697969795, 2, 0.475451762],
    ]);
    expect(table.columns.at(-1).heading).toBe('Median p');
    expect(warnings.join()).not.toContain('proportional');
  });

  it('takes the median over imputations', () => {
    const fits = [0.9, 0.1, 0.2, 0.4].map((pValue) => Array(2).fill({ statistic: 1 - pValue, df: 1, pValue }));
    expectRows(describeHazardsTests([{ name: 'a' }], fits).exhibits[0], Array(2).fill([0.7, 1, 0.3]));
  });

  it('says that nothing was tested where all events share one time', async () => {
    const { table, notes } = await fit(
      withTimes(() => 1),
      ['age'],
    );
    expect(table).toBeUndefined();
    expect(notes.join()).toContain('not tested');
  });
});
