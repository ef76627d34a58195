import { expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { Random } from '../../../../core/compute/random';
import { validationError } from '../../../../core/methods/opt-impute/validation';
import { rowNotes } from '../../../../core/report/row-blocks';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { rowTable } from '../../../../core/table/write/row-table';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose, expectRelative } from '../../../support/expect';
import { correlatedColumns } from '../../../support/opt-impute';
import { expectFilled } from '../common-imputation';

const [x0, x1, x2, x3] = correlatedColumns(60, [0.2, 0.2, 0.2, 0.2], new Random(6));
const recoded = ({ values }, code) => values.map((value) => (Number.isNaN(value) ? NaN : code(value)));
const table = [
  x0,
  x1,
  numberColumn(
    'visits',
    recoded(x2, (value) => Math.max(0, Math.round(2 * value))),
    'count',
  ),
  factorColumn(
    'stage',
    recoded(x3, (value) => (value < -0.4 ? 0 : value < 0.4 ? 2 : 3)),
    ['a', 'unused', 'c', 'd'],
  ),
];
const namesOf = (columns) => columns.map(({ name }) => name);
const run = (columns, options = {}) =>
  runAnalysis(datasetFromColumns(columns), { method: 'opt-impute', roles: { features: namesOf(columns) }, options });

it.each([
  { variant: 'knn' },
  { variant: 'svm', trainOnImputed: true },
  { variant: 'svm', kernel: 'linear', start: 'ridge' },
  { variant: 'tree', descent: 'cd', trainOnImputed: true, start: 'all' },
])('fills validly, and rescales only the rescaled column, with %o', async (options) => {
  const result = await run(table, options);
  expectFilled(datasetFromColumns(table), namesOf(table), result);
  const [first, second, visits, stage] = result.rowOutputs.map(({ values }) => values);
  expect(first.map((value, row) => (Number.isNaN(x0.values[row]) ? NaN : value))).toEqual(x0.values);
  expect(visits.every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
  expect(stage).not.toContain(1);

  const { rowOutputs } = await run(
    table.with(
      0,
      numberColumn(
        'x0',
        recoded(x0, (value) => 37 * value),
      ),
    ),
    options,
  );
  expectRelative(
    rowOutputs[0].values,
    first.map((value) => 37 * value),
    1e-9,
  );
  expect(rowOutputs.slice(1).map(({ values }) => values)).toEqual([second, visits, stage]);
});

it('ranks the whole grid, the other starts of its winner and the mean', async () => {
  const { exhibits, details } = await run([x0, x1]);
  const { rows } = exhibits.find(({ title }) => title.startsWith('Candidates'));
  const fromRidge = rows.filter(([name, start]) => start === 'Ridge' && !name.includes('coordinate'));
  expect(fromRidge).toHaveLength(5 + 9 + 3 + 4);
  expect(rows.map(([, start]) => start)).toEqual(expect.arrayContaining(['Means', 'Neighbours', '']));
  rows.slice(1).forEach((row, index) => expect(row[2]).toBeGreaterThan(rows[index][2] - 1e-6));
  expect(details).toContainEqual({ label: 'Model', value: rows.find((row) => row[1] !== '')[0] });
});

it('scores numbers in SDs and adds the share of wrong levels, as worked by hand', () => {
  const columns = [numberColumn('a', [0, 2, 4]), factorColumn('b', [0, 1, 1])];
  const hidden = [numberColumn('a', [NaN, NaN, 4]), factorColumn('b', [NaN, NaN, 1])];
  const imputation = [
    ['a', [1, 5]],
    ['b', [1, 1]],
  ].map(([name, fills]) => ({ name, rows: Int32Array.of(0, 1), fills }));
  const errors = ['mae', 'rmse'].map((criterion) => validationError(columns, hidden, imputation, criterion));
  expectClose(errors, [1 + 0.5, Math.sqrt(1.25 + 0.5)], 1e-12);
});

it("keeps the ensemble from Rubin's rules, in the result and in its export", async () => {
  const result = await run([x0, x1], { variant: 'ensemble', members: 2, c: 1, gamma: 1 });
  expect(result.imputations).toBeUndefined();
  expect(result.warnings.join()).toMatch(/prediction ensemble.*do not pool/);
  const [filled, added] = [result.rowOutputs.slice(0, 2), result.rowOutputs.slice(2)];
  expectClose(
    filled[0].values,
    added[0].values.map((value, row) => (value + added[2].values[row]) / 2),
    1e-12,
  );

  const exported = rowTable({ columns: [] }, datasetFromColumns([x0, x1]), { added, filled });
  expect(namesOf(exported.columns)).toEqual(['x0', 'x1', '.member1.x0', '.member1.x1', '.member2.x0', '.member2.x1']);
  expect(rowNotes(exported).join()).toMatch(/prediction ensemble.*Rubin/);
});

it('says what it capped, filled with a constant, or cannot be trusted on', async () => {
  const draw = (value) => Array.from({ length: 40 }, (_, row) => (row === 0 ? NaN : value(row)));
  const { warnings, adjustments, rowOutputs } = await run(
    [
      numberColumn(
        'same',
        draw(() => 7),
      ),
      numberColumn(
        'spike',
        draw((row) => (row === 1 ? 1000 : row / 7)),
      ),
      factorColumn(
        'rare',
        draw((row) => Number(row === 2)),
      ),
    ],
    { variant: 'knn', k: 100, c: 2 },
  );
  expect(rowOutputs[0].values[0]).toBe(7);
  for (const words of [/In 1 row every/, /skew in "spike"/, /Rare levels of "rare"/, /no use of "Weight/]) {
    expect(warnings.join()).toMatch(words);
  }
  expect(adjustments.join()).toMatch(/one value is observed in "same".*lowered to 39/);
});

it.each(['cv', 'knn', 'svm', 'tree', 'ensemble'])('%s copes with a lone column of three rows', async (variant) => {
  const { rowOutputs, warnings } = await run([numberColumn('a', [1.5, NaN, 2.5])], { variant });
  expectClose(rowOutputs[0].values, [1.5, 2, 2.5], 0.5);
  expect(warnings.join()).toMatch(/nothing to be predicted from/);
});

it('refuses neighbours past its limit', async () => {
  await expect(run(correlatedColumns(50_001, [0.1, 0], new Random(1)), { variant: 'knn' })).rejects.toThrow(
    /up to 50,000 rows/,
  );
});
