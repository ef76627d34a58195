import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { previewFile } from '../../../../core/table/preview';
import { readSheet } from '../../../../core/table/read';
import { cellsOf, fileWith, namesOf, read, refusalOf } from '../files';
import { withPart, workbook } from './workbooks';

const NAMES = ['id', 'site', 'systolic', 'diastolic'];
const PATIENTS = Array.from({ length: 6 }, (_, row) => [row + 1, row < 3 ? 'Leeds' : 'York', 120.5 + row, 70.5 + row]);
const CELLS = PATIENTS.map((row) => row.map(String));

describe.each(['xlsx', 'xls', 'ods'])('%s', (bookType) => {
  const open = (rows, merges?, settings?) => read(workbook({ Data: { rows, merges } }, bookType), settings);
  const framed = [['Blood pressure audit'], [], NAMES, ...PATIENTS, [], ['Source: clinic letters, 2023']];

  test('a merged title, empty rows and a footnote', async () => {
    const dataset = await open(framed.toSpliced(6, 0, []), ['A1:D1', 'A12:D12']);
    expect([namesOf(dataset), cellsOf(dataset)]).toEqual([NAMES, CELLS]);
    expect(dataset.source.layout).toEqual({ headerRow: 3, firstRow: 4, lastRow: 10 });
  });

  test('the layout can be chosen, and the preview shows the rows as they stand', async () => {
    const layout = { headerRow: 3, firstRow: 5, lastRow: 7 };
    expect(cellsOf(await open(framed, [], { layout }))).toEqual(CELLS.slice(1, 4));
    const preview = await previewFile(fileWith(workbook({ Data: framed }, bookType)));
    expect(preview).toMatchObject({ sheet: 'Data', layout: { headerRow: 3, lastRow: 9 } });
    expect(preview.rows.slice(0, 3)).toEqual([['Blood pressure audit', '', '', ''], ['', '', '', ''], NAMES]);
  });

  test.each([
    [
      'two rows',
      [
        ['id', 'site', 'Pressure'],
        [null, null, 'systolic', 'diastolic'],
      ],
      ['A1:A2', 'B1:B2', 'C1:D1'],
      ['id', 'site', 'Pressure systolic', 'Pressure diastolic'],
    ],
    [
      'three rows under a title',
      [['Audit'], ['id', 'site', 'Visit 1'], [null, null, 'Pressure'], [null, null, 'high', 'low']],
      ['A1:D1', 'A2:A4', 'B2:B4', 'C2:D2', 'C3:D3'],
      ['id', 'site', 'Visit 1 Pressure high', 'Visit 1 Pressure low'],
    ],
    [
      'numbered parts',
      [
        ['id', 'site', 'Visit'],
        [null, null, 1, 2],
      ],
      ['A1:A2', 'B1:B2', 'C1:D1'],
      ['id', 'site', 'Visit 1', 'Visit 2'],
    ],
    [
      'two rows, merged only across',
      [
        [null, null, 'Pressure'],
        ['id', 'site', 'systolic', 'diastolic'],
      ],
      ['C1:D1'],
      NAMES,
    ],
    ['one name over two columns', [['id', 'site', 'Pressure']], ['C1:D1'], ['id', 'site', 'Pressure', 'Pressure (2)']],
  ])('merged names: %s', async (_, header, merges, names) => {
    const dataset = await open([...header, ...PATIENTS], merges);
    expect([namesOf(dataset), cellsOf(dataset)]).toEqual([names, CELLS]);
    // Choosing the layout that was detected changes nothing.
    const again = await open([...header, ...PATIENTS], merges, { layout: dataset.source.layout });
    expect([namesOf(again), cellsOf(again)]).toEqual([names, CELLS]);
  });

  test('a cell merged down a column belongs to each of its rows', async () => {
    const rows = PATIENTS.map((row, at) => (at % 3 === 0 ? row : row.with(1, null)));
    const dataset = await open([NAMES, ...rows], ['B2:B4', 'B5:B7']);
    expect(cellsOf(dataset)).toEqual(CELLS);
    expect(dataset.warnings).toEqual([expect.stringContaining('B2:B4 and B5:B7')]);
  });

  test('choice of sheet', async () => {
    const sheets = {
      Blank: [],
      Cover: [['Registry'], ['Exported today']],
      One: [NAMES, ...PATIENTS],
      Two: [['c'], [3]],
    };
    const bytes = workbook(sheets, bookType);
    const first = await read(bytes);
    expect(first.source).toMatchObject({ sheet: 'One', sheets: ['Blank', 'Cover', 'One', 'Two'] });
    expect(first.warnings).toEqual([expect.stringContaining('"One" was read')]);
    expect(await read(bytes, { sheet: 'Two' })).toMatchObject({ columns: [{ name: 'c' }], warnings: [] });
    await expect(read(bytes, { sheet: 'Blank' })).rejects.toMatchObject(refusalOf(/"Blank" is empty/));
    await expect(read(bytes, { sheet: 'Three' })).rejects.toMatchObject(refusalOf(/no sheet named "Three".*"Two"/));
    await expect(read(workbook({ Blank: [] }, bookType))).rejects.toMatchObject(refusalOf(/workbook is empty/));
  });

  test('random tables, written by SheetJS at any offset, read back equal', async () => {
    const number = fc.integer({ min: -1e9, max: 1e9 }).map((whole) => whole / 7);
    const text = fc.stringMatching(/^[a-zé<&"'α]{1,8}$/);
    const row = fc.tuple(fc.option(number), fc.option(text), fc.option(number));
    const table = fc.record({ rows: fc.array(row, { minLength: 1, maxLength: 20 }), top: fc.nat(5), left: fc.nat(30) });
    const readsBack = fc.asyncProperty(table, async ({ rows, top, left }) => {
      const written = rows.map((cells, at) => [at + 1, ...cells]);
      const placed = [NAMES, ...written].map((cells) => [...Array(left).fill(null), ...cells]);
      const raw = await readSheet(fileWith(workbook({ Data: [...Array(top).fill([]), ...placed] }, bookType)));
      const valueAt = ({ numbers, texts, marks }, at) =>
        Number.isNaN(numbers[at]) ? texts[marks[at]] || null : numbers[at];
      expect(namesOf(raw)).toEqual(NAMES);
      expect(Array.from({ length: raw.rowCount }, (_, at) => raw.columns.map((column) => valueAt(column, at)))).toEqual(
        written,
      );
    });
    await fc.assert(readsBack, { seed: 1, numRuns: 25 });
  });
});

test('a hidden sheet is passed over', async () => {
  const bytes = workbook({ Lists: [NAMES, ...PATIENTS], Data: [NAMES, ...PATIENTS] });
  const hidden = withPart(bytes, 'xl/workbook.xml', (xml) => xml.replace('name="Lists"', '$& state="hidden"'));
  expect((await read(hidden)).source.sheet).toBe('Data');
});
