import { describe, expect, test } from 'vitest';
import { readDataset } from '../../../../core/table/read';
import { hasShared, sharedPath } from '../../../support/shared';
import { open } from './tables';

const run = (count, cell) => Array.from({ length: count }, (_, row) => cell(row));
const codesOf = (queries) => queries.flatMap(({ answers }) => answers[0].change.columns[0].missingCodes ?? []);
const ages = run(200, (row) => 20 + (row % 60));

test.each([
  ['-99 among ages', [...ages, -99], ['-99']],
  ['codes at both ends', [...ages, 999, 998, -9], ['-9', '999', '998']],
  ['-99 among changes', [...run(100, (row) => (row % 21) - 10), -99], ['-99']],
  ['9 in a yes or no', [...run(40, (row) => row % 2), 9, 9], ['9']],
  ['a spike of 999 inside the range', [...run(200, (row) => 500 + 7 * row), ...run(12, () => 999)], ['999']],
  ['a spike of zeros', [...run(200, (row) => 90 + (row % 70)), ...run(9, () => 0)], ['0']],
  ['one rare code in many rows', [...run(30_000, (row) => 20 + (row % 60)), 9999], ['9999']],
  ['unknown among levels', ['a', 'b', 'None', 'Unknown', 'a', 'b'], ['Unknown']],
  ['a placeholder date', ['2020-01-05', '1900-01-01', '2021-03-04'], ['1900-01-01']],
  ['a true 99', run(200, (row) => 40 + (row % 60)), []],
  ['a true 999', [...run(200, (row) => 500 + 7 * row), 999], []],
  ['true zeros', run(200, (row) => Math.max(0, (row % 50) - 10)), []],
  ['a true -1', run(60, (row) => (row % 3) - 1), []],
])('%s', async (_, x, codes) => {
  const read = await open({ x });
  expect(codesOf(read.queries)).toEqual(codes);
  expect(read).toMatchObject({ questions: [], column: { missingCount: 0 } });
});

test('one click makes the gap, in one column or in all', async () => {
  const read = await open({ x: [...ages, -99], y: [-99, ...ages] });
  const missing = ({ dataset }) => dataset.columns.map(({ missingCount }) => missingCount);
  expect(missing(read.choose(/^Missing$/))).toEqual([0, 1, 0]);
  expect(missing(read.choose('Missing, in all 2'))).toEqual([0, 1, 1]);
});

// SUPPORT2's notes name the zeros in meanbp, hrt and resp as dirt; one glucose is 0 too.
describe.skipIf(!hasShared)('real data', () => {
  test.each([
    ['support2.csv', ['meanbp', 'hrt', 'resp', 'glucose']],
    ['pbcseq.csv', []],
    ['actg175.csv', []],
    ['lung.csv', []],
    ['uci/concrete.csv', []],
  ])('%s', async (file, columns) => {
    const { queries } = await readDataset(sharedPath(`data/${file}`));
    expect(queries!.flatMap((query) => query.columns)).toEqual(columns);
  });
});
