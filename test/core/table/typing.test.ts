import { describe, expect, test } from 'vitest';
import { buildDataset, readSheet } from '../../../core/table/read';
import { columnFile, fileWith, read, refusalOf } from './files';

const twelve = (cell) => Array.from({ length: 12 }, (_, row) => cell(row));
const columnOf = async (cells, settings = {}, name = 'x') =>
  (await read(columnFile(cells, name), { columns: [{ name, ...settings }] })).columns[0];

describe('inferred types', () => {
  test.each([
    ['x', [10, 9, '10.0'], 'binary', ['9', '10']],
    ['x', ['Yes', 'no', ' no '], 'binary', ['no', 'Yes']],
    ['x', [0, 3, 30], 'count', []],
    ['x', [0, 3, 31], 'continuous', []],
    ['x', [-1, 0, 1], 'continuous', []],
    ['x', ['1e-04', '.5', '+2'], 'continuous', []],
    ['x', ['Severe', 'None', 'Mild', 'None'], 'categorical', ['Mild', 'None', 'Severe']],
    ['x', ['01', '02', '10', '01'], 'categorical', ['01', '02', '10']],
    ['x', ['007', '012', '345'], 'identifier', ['007', '012', '345']],
    [
      'x',
      ['12345678901234567', '12345678901234568', '12345678901234569'],
      'identifier',
      ['12345678901234567', '12345678901234568', '12345678901234569'],
    ],
    ['x', twelve((row) => `P${row}`), 'identifier', twelve((row) => `P${row}`)],
    ['x', twelve((row) => 100 + row), 'continuous', []],
    ['PatientID', [5, 5, 6, 7], 'identifier', ['5', '6', '7']],
    ['lipid', [150, 160, 170], 'continuous', []],
    ['x', ['2024-02-29', '2024-03-01T12:00'], 'date', []],
    ['x', ['', 'NA'], 'continuous', []],
    ['x', ['same', 'same'], 'categorical', ['same']],
  ])('%s = %j is %s', async (name, cells, type, levels) => {
    expect(await columnOf(cells, {}, name)).toMatchObject({ type, levels });
  });

  test('dates are days since 1970', async () => {
    const { values } = await columnOf(['1970-01-02', '1969-12-31 12:00', '', '1970-01-01T06:00+06:00']);
    expect([...values]).toEqual([1, -0.5, NaN, 0]);
  });

  test.each([
    [['low', 'high', 'mid'], 'ordinal', /alphabetical order: high, low and mid/],
    [['250.1', '250.10', '401.9'], 'categorical', /one level: "250.1" and "250.10"/],
  ])('warns about the levels of %j', async (cells, type, warning) => {
    expect((await read(columnFile(cells), { columns: [{ name: 'x', type }] })).warnings.join()).toMatch(warning);
  });
});

describe('missing codes', () => {
  test('the defaults', async () => {
    const column = await columnOf(['', ' ', 'NA', 'N/A', 'NaN', '?', '.', 'NULL', 'n/a', 'nan', 0, 1.5, 2]);
    expect(column).toMatchObject({ type: 'continuous', missingCount: 10 });
    expect(await columnOf(['Na', 'K', 'None', 'K'])).toMatchObject({ missingCount: 0 });
  });

  test('codes of the file and of a column add up, and numbers match by value', async () => {
    const { columns } = await read('a,b\n-99.0,-99\nunknown,999\n999,1\n4.5,2\n5,3\n6,4\n', {
      missingCodes: ['-99'],
      columns: [
        { name: 'a', missingCodes: ['unknown'] },
        { name: 'a', missingCodes: ['999.00'] },
      ],
    });
    expect([...columns[0].values]).toEqual([NaN, NaN, NaN, 4.5, 5, 6]);
    expect([...columns[1].values]).toEqual([NaN, 999, 1, 2, 3, 4]);
  });
});

describe('settings', () => {
  test('every change can be taken back, and leaves the other columns alone', async () => {
    const raw = await readSheet(fileWith(columnFile(['250.10', '250.1', '-99', '007'])));
    const before = structuredClone(buildDataset(raw));
    const other = buildDataset(raw).columns[1];
    const asNumbers = buildDataset(raw, { columns: [{ name: 'x', type: 'continuous', missingCodes: ['-99'] }] });
    expect([...asNumbers.columns[0].values]).toEqual([250.1, 250.1, NaN, 7]);
    expect(asNumbers.columns[1]).toBe(other);
    expect(buildDataset(raw, { columns: [{ name: 'x', type: 'text' }] }).columns[0].levels).toEqual([
      '250.10',
      '250.1',
      '-99',
      '007',
    ]);
    expect(buildDataset(raw)).toEqual(before);
  });

  test.each([
    ['continuous', ['', 'two'], /"x".*"two" \(data row 2\)/],
    ['count', [1, 2, -3, 0.5], /"-3" \(data row 3\) and "0.5" \(data row 4\)/],
    ['binary', [0, 1, 1, 9], /exactly two.*"9" \(data row 4\)/],
    ['date', ['', 2.5], /"2.5" \(data row 2\)/],
    ['number', [1, 2], /not a column type/],
  ])('%s is refused for %j', async (type, cells, message) => {
    await expect(columnOf(cells, { type })).rejects.toMatchObject({ ...refusalOf(message), columns: ['x'] });
  });

  test('an unknown column is refused with the nearest names', async () => {
    const settings = (name) => ({ columns: [{ name }] });
    await expect(read('age,sex\n1,2\n', settings('Aeg'))).rejects.toMatchObject(refusalOf(/Did you mean "age"\?/));
    await expect(read('age,sex\n1,2\n', settings('weight'))).rejects.toMatchObject(refusalOf(/are "age" and "sex"/));
  });
});
