import { expect, test } from 'vitest';
import { cellsOf, read } from '../files';
import { withSheetXml, workbook } from './workbooks';

const columnOf = (name, cells) => workbook({ Data: [['id', name], ...cells.map((cell, row) => [row + 1, cell])] });

// Excel shows 45382 as 2024-03-31.
test('dates that have lost their format are pointed out, and can be read as dates', async () => {
  const bytes = columnOf('visit_date', [45382, 45383, 45413]);
  const { queries } = await read(bytes);
  expect(queries).toMatchObject([{ message: expect.stringMatching(/may be dates/) }]);
  const dataset = await read(bytes, queries[0].answers[0].change);
  expect(cellsOf(dataset).map(([, date]) => date)).toEqual(['2024-03-31', '2024-04-01', '2024-05-01']);
});

test.each(['inf', 'about 58.8', '<0.5'])('"%s" among stored numbers is a question', async (stray) => {
  const { columns, queries } = await read(columnOf('age', [56.4, stray, 70.1, 54.7, 38.1]));
  expect(columns[1].type).toBe('continuous');
  expect(queries).toMatchObject([{ kind: 'question', cells: [{ row: 2, text: stray }] }]);
});

test('a stored 1.234 is never taken for a thousand, whatever was typed beside it', async () => {
  const { columns } = await read(columnOf('dose', [1.234, '2,5', 3.456, '4,75']));
  expect([...columns[1].values]).toEqual([1.234, 2.5, 3.456, 4.75]);
});

test('a stray note far below the table adds no patients', async () => {
  const note = '<row r="50000"><c r="A50000" t="inlineStr"><is><t>checked</t></is></c></row>';
  const bytes = withSheetXml(columnOf('age', [56.4, 70.1, 54.7]), (xml) => xml.replace('</sheetData>', `${note}$&`));
  expect(await read(bytes)).toMatchObject({ rowCount: 3, warnings: [expect.stringMatching(/row 50,000/)] });
});
