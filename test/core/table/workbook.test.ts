import * as xlsx from '@e965/xlsx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDataset } from '../../../core/table/read';
import { hasShared, sharedPath } from '../../support/shared';
import { cellsOf, namesOf, read, refusalOf } from './files';

function workbook(sheets, bookType = 'xlsx', date1904 = false) {
  const book = xlsx.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet(rows), name);
  book.Workbook = { WBProps: { date1904 } };
  return xlsx.write(book, { type: 'buffer', bookType });
}

function withSheetXml(bytes, change) {
  const entries = unzipSync(bytes);
  entries['xl/worksheets/sheet1.xml'] = strToU8(change(strFromU8(entries['xl/worksheets/sheet1.xml'])));
  return zipSync(entries);
}

const formatted = (v, z) => ({ t: 'n', v, z });

describe.each(['xlsx', 'xls'])('%s', (bookType) => {
  test('each kind of cell', async () => {
    const rows = [
      [],
      [null, 'number', 'text', 'flag', 'code', 'time'],
      [null, formatted(0.125, '0%'), ' Zürich ', true, formatted(7, '000'), formatted(0.4375, 'h:mm')],
      [null, '2.5', 'NA', false, formatted(12, '000'), null],
      [null, { t: 'e', v: 0x07 }, null, true, formatted(345, '000'), null],
    ];
    const dataset = await read(workbook({ Data: rows }, bookType));
    expect(namesOf(dataset)).toEqual(['number', 'text', 'flag', 'code', 'time']);
    expect(cellsOf(dataset)).toEqual([
      ['0.125', 'Zürich', 'TRUE', '007', '10:30:00'],
      ['2.5', null, 'FALSE', '012', null],
      [null, null, 'TRUE', '345', null],
    ]);
    expect(dataset.warnings).toEqual([expect.stringMatching(/Excel error as missing: B5/)]);
  });

  // Excel shows 2000-01-01 for 36526 in the 1900 system, and for 35064 in the 1904 system.
  test.each([
    [false, 36526],
    [true, 35064],
  ])('dates, 1904 system %s', async (date1904, serial) => {
    const rows = [['seen'], [formatted(serial, 'dd/mm/yyyy')], [formatted(serial + 1.75, 'm/d/yy h:mm')]];
    const dataset = await read(workbook({ Data: rows }, bookType, date1904));
    expect(dataset.columns[0].type).toBe('date');
    expect(cellsOf(dataset)).toEqual([['2000-01-01'], ['2000-01-02 18:00:00']]);
  });

  test('choice of sheet', async () => {
    const bytes = workbook(
      {
        Blank: [],
        Cover: [['Registry'], ['Exported today']],
        One: [
          ['a', 'b'],
          [1, 2],
        ],
        Two: [['c'], [3]],
      },
      bookType,
    );
    const first = await read(bytes);
    expect(first.source).toMatchObject({ sheet: 'One', sheets: ['Blank', 'Cover', 'One', 'Two'] });
    expect(first.warnings).toEqual([expect.stringContaining('"One" was read')]);
    expect(await read(bytes, { sheet: 'Two' })).toMatchObject({ columns: [{ name: 'c' }], warnings: [] });
    await expect(read(bytes, { sheet: 'Blank' })).rejects.toMatchObject(refusalOf(/"Blank" is empty/));
    await expect(read(bytes, { sheet: 'Three' })).rejects.toMatchObject(refusalOf(/no sheet named "Three".*"Two"/));
  });

  test('a cut file is refused, unless all that it lost was padding', async () => {
    const bytes = workbook(
      { Data: [['a', 'b'], ...Array.from({ length: 300 }, (_, row) => [row, row / 7])] },
      bookType,
    );
    const whole = cellsOf(await read(bytes));
    for (let length = 128; length < bytes.length; length += 96) {
      const outcome = await read(bytes.subarray(0, length)).then(cellsOf, (error) => error);
      if (Array.isArray(outcome) && bytes.subarray(length).every((byte) => byte === 0)) expect(outcome).toEqual(whole);
      else expect(outcome).toMatchObject(refusalOf(/damaged/));
    }
  });
});

test('a formula with no saved result is not taken for a gap or a zero', async () => {
  const bytes = workbook({
    Data: [
      ['a', 'b'],
      [1, 77],
      [2, 3],
    ],
  });
  for (const cell of ['<f>A2*2</f>', '<f>A2*2</f><v></v>', '<f>A2*2</f><v/>']) {
    await expect(read(withSheetXml(bytes, (xml) => xml.replace('<v>77</v>', cell)))).rejects.toMatchObject(
      refusalOf(/B2 holds a formula/),
    );
  }
  const saved = withSheetXml(bytes, (xml) => xml.replace('<v>77</v>', '<f>A2*2</f><v>2</v>'));
  expect(cellsOf(await read(saved))[0]).toEqual(['1', '2']);
});

test('a sheet that understates its own size is read whole', async () => {
  const bytes = withSheetXml(
    workbook({
      Data: [
        ['a', 'b'],
        [1, 2],
        [3, 4],
      ],
    }),
    (xml) => xml.replace('A1:B3', 'A1:A2'),
  );
  expect(cellsOf(await read(bytes))).toEqual([
    ['1', '2'],
    ['3', '4'],
  ]);
});

test('an empty workbook, and an archive that is no workbook', async () => {
  await expect(read(workbook({ Blank: [] }))).rejects.toMatchObject(refusalOf(/workbook is empty/));
  await expect(read(zipSync({ 'word/document.xml': strToU8('<a/>') }))).rejects.toMatchObject(
    refusalOf(/not a workbook/),
  );
});

describe.skipIf(!hasShared)("other projects' workbooks, against readxl 1.4.2", () => {
  test.each([
    ['inline-strings.xlsx', 0],
    ['types-formulas-errors.xlsx', 0],
    ['types-formulas-errors.xlsx', 1],
    ['types-formulas-errors.xlsx', 2],
    ['unnamed-duplicated-columns.xlsx', 0],
  ])('%s, table %i', async (name, index) => {
    const { files } = JSON.parse(readFileSync(sharedPath('data/files/expected.json'), 'utf8'));
    const expected = files.find(({ file }) => file === name).tables[index];
    const dataset = await readDataset(sharedPath(`data/files/${name}`), { sheet: expected.sheet });
    expect(dataset.rowCount).toBe(expected.header ? expected.rows : expected.rows - 1);
    expect(dataset.columns.map(({ missingCount }) => missingCount)).toEqual(expected.missing_per_column);
  });
});
