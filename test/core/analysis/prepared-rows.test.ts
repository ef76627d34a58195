import { describe, expect, it } from 'vitest';
import { applyModel, UnknownInputs } from '../../../core/analysis/apply';
import { portableModel } from '../../../core/analysis/apply-model';
import { rowsOfResult } from '../../../core/analysis/export-rows';
import { runAnalysis } from '../../../core/analysis/run';
import { buildDataset, readSheet } from '../../../core/table/read';
import { rowTable } from '../../../core/table/write/row-table';
import { parseStep } from '../../../electron/command/step-text';
import { expectClose } from '../../support/expect';
import { fileWith, refusalOf } from '../table/files';

const sheetOf = (text) => readSheet(fileWith(text));
const rowOf = ({ columns }, row) => columns.map(({ cell }) => cell(row)?.spelling ?? cell(row));

// Balanced, with residuals that cancel: y = 1 + 2 log2(dose) + 10 [site is a or b] + 100 [seen in 2021]. Site x is an outlier.
const STUDY = [
  'y,dose,site,seen',
  '9999,1,x,2020-01-01',
  ...[1, 2, 4].flatMap((dose) =>
    ['a', 'b', 'c', 'd'].flatMap((site, place) =>
      [0, 1].flatMap((late) =>
        [-0.5, 0.5].map((e) =>
          [1 + 2 * Math.log2(dose) + 10 * (place < 2) + 100 * late + e, dose, site, `202${late}-06-01`].join(),
        ),
      ),
    ),
  ),
].join('\n');
const STEPS = [
  'filter site != x',
  'make high if y > 50',
  'log dose as doublings base 2',
  'merge site a b into ab',
  'reference site d',
  'make late if seen >= 2021-01-01',
];

async function fit() {
  const raw = await sheetOf(STUDY);
  const columns = [{ name: 'dose', type: 'continuous', notApplicableCodes: ['-88'] }];
  const dataset = buildDataset(raw, { columns, steps: STEPS.map(parseStep) });
  const roles = { outcome: ['y'], predictors: ['doublings', 'site', 'late'] };
  return { raw, dataset, result: await runAnalysis(dataset, { method: 'complete-case', roles }) };
}

async function apply(rows, settings = {}) {
  const { dataset, result } = await fit();
  return applyModel(
    structuredClone(portableModel(result, dataset)),
    await sheetOf(`site,dose,seen\n${rows}`),
    settings,
  );
}

describe('an export of prepared data', () => {
  it('has the rows kept, the merged levels and the new columns, each beside its own prediction', async () => {
    const { raw, dataset, result } = await fit();
    const table = rowsOfResult(raw, dataset, result);
    expect(table.rowCount).toBe(48);
    expect(table.columns.slice(0, 8).map(({ name }) => name)).toEqual([
      'y',
      'dose',
      'site',
      'seen',
      'high',
      'doublings',
      'late',
      '.prediction',
    ]);
    expect(rowOf(table, 0).slice(0, 8)).toEqual([10.5, 1, 'ab', '2020-06-01', 'no', 0, 'no', expect.closeTo(11, 9)]);
    expect(rowOf(table, 47).slice(0, 8)).toEqual([
      105.5,
      4,
      'd',
      '2021-06-01',
      'yes',
      2,
      'yes',
      expect.closeTo(105, 9),
    ]);
  });

  it('writes cells as they were read, but leaves alone a column that is in question', async () => {
    const raw = await sheetOf(
      'kg;crp;day;smokes;doubt\n70,5;<0.5;31/01/2020;Yes;1,5\n-99;2;01/02/2020;YES;2,5\n1,25;3;02/02/2020;Yes;>9\n',
    );
    const columns = [
      { name: 'crp', type: 'continuous', replacements: [{ text: '<0.5', value: '0.25' }] },
      { name: 'smokes', type: 'categorical' },
      { name: 'doubt', type: 'continuous' },
    ];
    const table = rowTable(raw, buildDataset(raw, { missingCodes: ['-99'], columns }), { added: [], filled: [] });
    expect(rowOf(table, 0)).toEqual([70.5, 0.25, '2020-01-31', 'Yes', '1,5']);
    expect(rowOf(table, 1)).toEqual([-99, 2, '2020-02-01', 'Yes', '2,5']);
  });
});

describe('new patients', () => {
  it('get the steps that the inputs need, and need no outcome', async () => {
    const { outputs, table, warnings } = await apply('b,4,2021-03-01\nc,0.5,2019-01-01');
    expectClose([...outputs[0].values], [115, -1], 1e-9);
    expect(rowOf(table, 0).slice(0, 5)).toEqual(['b', 4, '2021-03-01', 2, 'yes']);
    expect(warnings).toEqual([expect.stringMatching(/filters are not applied/)]);
  });

  it('are not filtered: a level that the filter took from the study is one that the model never saw', async () => {
    await expect(apply('a,1,2020-01-01\nx,1,2020-01-01')).rejects.toBeInstanceOf(UnknownInputs);
    const { outputs, treatedAsMissing } = await apply('a,1,2020-01-01\nx,1,2020-01-01', { unknownAsMissing: true });
    expectClose([...outputs[0].values], [11, 6], 1e-9);
    expect(treatedAsMissing).toEqual([expect.stringMatching(/"site" .* 1 row: "x" \(first in data row 2\)/)]);
  });

  it('get no answer where an input is not applicable', async () => {
    const { outputs, warnings } = await apply('a,-88,2020-01-01\na,,2020-01-01', { unknownAsMissing: true });
    expect([...outputs[0].values]).toEqual([NaN, expect.closeTo(13, 9)]);
    expect(warnings).toContainEqual(expect.stringMatching(/no answer for 1 row/));
  });

  it.each([
    ['a,1,2020-01-01\na,0,2020-01-01', /"dose" is 0 or less in 1 row, first in data row 2/],
    ['a,1,01/02/2020', /"seen"/],
  ])('are refused for %j', async (rows, message) => {
    await expect(apply(rows)).rejects.toMatchObject(refusalOf(message));
  });
});
