import { expect, it } from 'vitest';
import { sourceBlocks } from '../../../core/report/data-blocks';
import { parseStep } from '../../../electron/command/step-text';
import { read } from '../table/files';

const TABLE = `id,psa,crp
P01,-88,<0.37
P02,-88,<0.37
P03,-99,1.5
P04,,2.5
P05,431.7,3.5
P06,4.5,4.5
P07,-88,5.5
`;

it('reports the steps, codes and replacements, and no patient’s cell', async () => {
  const dataset = await read(TABLE, {
    columns: [
      { name: 'id', type: 'identifier' },
      {
        name: 'psa',
        type: 'continuous',
        missingCodes: ['-99', '431.7'],
        notApplicableCodes: ['-88'],
        reasons: [{ code: '-88', reason: 'Female' }],
      },
      { name: 'crp', type: 'continuous', replacements: [{ text: '<0.37', value: '0.2' }] },
    ],
    steps: ['filter id != P07', 'log crp as log_crp'].map(parseStep),
  });
  const blocks = sourceBlocks(dataset);
  const rowsOf = (title) => blocks.find((block) => block.title === title).rows;
  expect(Object.fromEntries(blocks[0].items.map(({ label, value }) => [label, value]))).toMatchObject({
    Read: '7 rows and 3 columns',
    'Counted as missing': expect.stringContaining('in psa also “-99” and 1 single cell'),
    'Not applicable': 'In psa “-88”',
  });
  expect(rowsOf('Preparation')).toEqual([
    ['1. Kept the rows where id is not a chosen value. Dropped 1 row.', '7', '6'],
    ['2. Made log_crp: the natural log of crp.', '6', '6'],
  ]);
  const gaps = rowsOf('Missing codes and their reasons').map((row) =>
    row
      .slice(1)
      .filter((cell) => /\w/.test(cell))
      .join(' '),
  );
  expect(gaps.toSorted()).toEqual(['Blank 1', 'Single cells 1', '“-88” Female 2', '“-99” 1']);
  expect(rowsOf('Missing codes and their reasons')[0][4]).toBe('2');
  expect(JSON.stringify(blocks)).not.toMatch(/P0\d|431\.7|0\.37/);
});

it.each([
  [2, '2 cells in crp'],
  [undefined, '1 distinct entry in crp'],
])('counts the replacements of a column whose count of cells is %s', async (replacedCount, value) => {
  const dataset = await read(TABLE, {
    columns: [{ name: 'crp', type: 'continuous', replacements: [{ text: '<0.37', value: '0.2' }] }],
  });
  const columns = dataset.columns.map((column) => ({ ...column, replacedCount }));
  expect(sourceBlocks({ ...dataset, columns })[0].items).toContainEqual({ label: 'Replaced by a chosen value', value });
});
