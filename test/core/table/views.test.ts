import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { arqueroKey, toArquero } from '../../../core/table/arquero';
import { datasetFromColumns } from '../../../core/table/dataset';
import { findColumn } from '../../../core/table/find-column';
import { pageOfRows } from './files';
import { readSample, SAMPLE } from '../../../core/table/sample';
import { summariseDataset } from '../../../core/table/summary';

const sample = await readSample(fileURLToPath(new URL('../../../build/sample', import.meta.url)));

// Counts are from table() and range() on survival::pbc in R.
test('the sample is labelled, typed and credited', () => {
  const summary = summariseDataset(sample);
  expect(summary).toMatchObject({ rowCount: 418, warnings: [], source: { credit: SAMPLE.credit } });
  expect(summary.columns.filter(({ label }) => !label)).toEqual([]);
  expect(findColumn(summary, 'status')).toMatchObject({
    type: 'categorical',
    levels: ['0', '1', '2'],
    description: 'Censored (232), Transplant (25), Dead (161)',
  });
  expect(findColumn(summary, 'stage')).toMatchObject({
    type: 'ordinal',
    missingCount: 6,
    levelCounts: [21, 92, 155, 144],
  });
  expect(findColumn(summary, 'bili').description).toBe('0.3 to 28');
  expect(findColumn(summary, 'id')).toMatchObject({ levels: [], description: '418 distinct values' });
});

test('a page is cut to the edges of the table', () => {
  expect(pageOfRows(sample, 0, 1, 2, 4)).toEqual([['Dead', 'D-penicillamine', '58.76523', 'Female']]);
  expect(pageOfRows(sample, 416, 50, 0, 4).map((row) => [row[0], row[3]])).toEqual([
    ['417', null],
    ['418', null],
  ]);
  expect(pageOfRows(sample, 418, 10)).toEqual([]);
  expect(pageOfRows(sample, 0, 1, 19, 5)).toEqual([['4']]);
});

test('the Arquero table shares the arrays', () => {
  const table = toArquero(sample);
  expect([table.numRows(), table.numCols()]).toEqual([418, 20]);
  expect(table.column(arqueroKey(4))).toBe(sample.columns[4].values);
});

test('columns in memory need equal lengths and different names', () => {
  const [first, second] = sample.columns;
  expect(datasetFromColumns([first, second]).rowCount).toBe(418);
  expect(() => datasetFromColumns([first, first])).toThrow(/Two columns are named "id"/);
  expect(() => datasetFromColumns([first, { ...second, values: new Float64Array(3) }])).toThrow(/3 rows/);
});
