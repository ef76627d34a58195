import { expect, it } from 'vitest';
import { checkPlan } from '../../../core/analysis/check';
import { runAnalysis } from '../../../core/analysis/run';
import { range } from '../../../core/compute/vector';
import { takeRows } from '../../../core/table/column';
import { datasetFromColumns } from '../../../core/table/dataset';
import { columnNamed, withColumns } from '../../support/columns';
import { expectClose, field } from '../../support/expect';
import { PREDICTORS, ROLES, simulateRegression } from '../../support/regression-design';

const base = simulateRegression({ rows: 400, seed: 1 });
const x1 = columnNamed(base, 'x1');
// The gaps of x1 in even rows are not applicable; those in odd rows are merely missing.
const gaps = {
  kinds: [{ code: '-7', notApplicable: true }, { code: '' }],
  kindOfRow: Uint8Array.from(x1.values, (_, row) => row % 2),
};
const dataset = withColumns(base, { ...x1, gaps });
const isLeftOut = (row) => Number.isNaN(x1.values[row]) && row % 2 === 0;
const kept = range(400).filter((row) => !isLeftOut(row));

it('gives the answer of the applicable rows alone, and counts the others', async () => {
  const plan = { method: 'richardson-sgd', roles: ROLES };
  const result = await runAnalysis(dataset, plan);
  const alone = await runAnalysis(datasetFromColumns(base.columns.map((column) => takeRows(column, kept))), plan);
  expect(result.estimates).toEqual(alone.estimates);
  expect(result.exclusions).toEqual([{ reason: 'a column not applicable', rows: 400 - kept.length }]);
  expect(result.warnings.join()).toContain('"x1" is not applicable');
  expect([...result.rowOutputs[0].values].map(Number.isNaN)).toEqual([...range(400)].map(isLeftOut));
});

it('never fills a value that is not applicable, and keeps what such a row has', async () => {
  const { rowOutputs } = await runAnalysis(dataset, {
    method: 'mnar-clustering',
    roles: { features: PREDICTORS },
    options: { k: 2 },
  });
  const filled = (name) => [...rowOutputs.find((output) => output.name === name).values];
  expect(filled('x1').map(Number.isNaN)).toEqual([...range(400)].map(isLeftOut));
  const x2 = [...columnNamed(base, 'x2').values];
  expect(filled('x2').filter((_, row) => isLeftOut(row))).toEqual(x2.filter((_, row) => isLeftOut(row)));
});

it('refuses a column with an open question, and only that one', () => {
  const asked = {
    ...base,
    queries: [{ kind: 'question', message: 'Is 1.234 a thousand?', columns: ['x2'], answers: [] }],
  };
  const refusals = (predictors) =>
    checkPlan(asked, { method: 'complete-case', roles: { outcome: ['y'], predictors } }).filter(
      ({ severity }) => severity === 'refusal',
    );
  expect(refusals(['x1', 'x2'])).toMatchObject([{ columns: ['x2'], message: expect.stringContaining('a thousand') }]);
  expect(refusals(['x1'])).toEqual([]);
});

it("takes the column's own event level, which reverses every log odds ratio", async () => {
  const plan = { method: 'complete-case', roles: ROLES };
  const reversed = await runAnalysis(withColumns(base, { ...columnNamed(base, 'y'), eventLevel: '0' }), plan);
  const usual = field((await runAnalysis(base, plan)).estimates, 'estimate');
  expectClose(
    field(reversed.estimates, 'estimate'),
    usual.map((value) => -value),
    1e-10,
  );
});
