import { describe, expect, test } from 'vitest';
import { pageOfCells } from '../../../../core/table/page';
import { cellText } from '../../../../core/table/raw-table';
import { readSheet } from '../../../../core/table/read';
import { numberReader } from '../../../../core/table/workbook/number-formats';
import { cellsOf, fileWith, namesOf, read, refusalOf } from '../files';
import { formatted, odsCell, odsNumber, odsOf, odsRow, odsText, withPart, withSheetXml, workbook } from './workbooks';

async function textsOf(bytes) {
  const { columns, rowCount } = await readSheet(fileWith(bytes));
  return Array.from({ length: rowCount }, (_, row) => columns.map((column) => cellText(column, row)));
}

describe.each(['xlsx', 'xls', 'xlsb'])('%s', (bookType) => {
  test('each kind of cell', async () => {
    const rows = [
      [],
      [null, 'number', 'text', 'flag', 'code', 'time'],
      [null, formatted(0.125, '0%'), ' Zürich <&> ', true, formatted(7, '000'), formatted(0.4375, 'h:mm')],
      [null, '2.5', 'NA', false, formatted(12, '000'), null],
      [null, { t: 'e', v: 0x07 }, null, true, formatted(345, '000'), null],
    ];
    const dataset = await read(workbook({ Data: rows }, bookType));
    expect(namesOf(dataset)).toEqual(['number', 'text', 'flag', 'code', 'time']);
    expect(cellsOf(dataset)).toEqual([
      ['0.125', 'Zürich <&>', 'TRUE', '007', '10:30:00'],
      ['2.5', null, 'FALSE', '012', null],
      [null, null, 'TRUE', '345', null],
    ]);
    expect(pageOfCells(dataset, 2, 1)[0][0]).toMatchObject({ code: '#DIV/0!' });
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
});

// Dates as ECMA-376 part 1, 18.17.4 defines the serial numbers; codes as Excel shows them.
test.each([
  ['yyyy-mm-dd', 1, '1900-01-01'],
  ['yyyy-mm-dd', 59, '1900-02-28'],
  ['yyyy-mm-dd', 60, '1900-02-29'],
  ['yyyy-mm-dd', 61, '1900-03-01'],
  ['yyyy-mm-dd', 0, '1900-01-00'],
  ['yyyy-mm-dd', 2_958_465, '9999-12-31'],
  ['yyyy-mm-dd', 20_240_131, 20_240_131],
  ['yyyy-mm-dd', -99, -99],
  ['[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', 36526, '2000-01-01'],
  ['mmm-yy;@', 36526, '2000-01-01'],
  ['h:mm AM/PM', 0.75, '18:00:00'],
  ['h:mm', 36526.5, '2000-01-01 12:00:00'],
  ['[h]:mm', 1.5, '36:00:00'],
  ['mm:ss.0', 61.5 / 86_400, '00:01:01.5'],
  ['0.0 "days"', 12.34, 12.34],
  ['0.0\\ \\m\\g', 12.34, 12.34],
  ['0 mmHg', 120, 120],
  ['[Red]General', 3, 3],
  ['0.00E+00', 1234, 1234],
  ['#,##0_);\\(#,##0\\)', 1234, 1234],
  ['00000', 501, '00501'],
  ['00000;@', 123_456, 123_456],
  ['000\\-00\\-0000', 12_345_678, '012-34-5678'],
  ['"P"000', 7, 'P007'],
  ['000', 1.5, 1.5],
])('the format %s reads %d as %s', (format, value, expected) => {
  expect(numberReader(format, false)(value)).toBe(expected);
});

describe('xlsx as other programs write it', () => {
  const bytes = workbook({
    Data: [
      ['a', 'b'],
      [1, 77],
      [2, 3],
    ],
  });
  const withB2 = (cell) => withSheetXml(bytes, (xml) => xml.replace(/<c r="B2".*?<\/c>/, cell));
  const whole = [
    ['1', '77'],
    ['2', '3'],
  ];

  test.each([
    ['<c r="B2"><f>A2*2</f><v>2</v></c>', '2'],
    ['<c r="B2" t="str"><f>""</f><v></v></c>', ''],
    ['<c r="B2" t="e"><f>NA()</f><v>#N/A</v></c>', '#N/A'],
    ['<c r="B2" t="d"><v>2024-03-01T00:00:00.000Z</v></c>', '2024-03-01'],
    ["<c t = 'n' r='B2' ><!-- <v>5</v> --><v>1.5E-3</v></c>", '0.0015'],
    ['<c r="B2" t="inlineStr"><is><t><![CDATA[a<b &amp;]]></t></is></c>', 'a<b &amp;'],
    [
      '<c r="B2" t="inlineStr"><is><r><t>m</t></r><r><t>&#178;_x000A_&#x3b1;</t></r><rPh><t>x</t></rPh></is></c>',
      'm²\nα',
    ],
  ])('%s', async (cell, expected) => {
    expect((await textsOf(withB2(cell)))[0]).toEqual(['1', expected]);
  });

  test.each([
    ['an understated size', (xml) => xml.replace('A1:B3', 'A1:A2')],
    ['no addresses', (xml) => xml.replace(/ r="\w+"/g, '')],
    ['prefixed names', (xml) => xml.replace(/<(\/?)(\w)/g, '<$1x:$2')],
    ['indentation', (xml) => xml.replaceAll('><', '>\r\n  <')],
    [
      'a formatted last cell',
      (xml) => xml.replace('</sheetData>', '<row r="1048576"><c r="XFD1048576" s="0"/></row>$&'),
    ],
  ])('%s', async (_, change) => {
    expect(await textsOf(withSheetXml(bytes, change))).toEqual(whole);
  });

  test('a formula with no saved result is not taken for a gap or a zero', async () => {
    const unsaved = ['', '<v></v>', '<v/>'].map((result) => withB2(`<c r="B2"><f>A2*2</f>${result}</c>`));
    const zero = withB2('<c r="B2"><f>A2*2</f><v>0</v></c>');
    const placeholder = withPart(zero, 'xl/workbook.xml', (xml) =>
      xml.replace('</workbook>', '<calcPr fullCalcOnLoad="1"/>$&'),
    );
    for (const file of [...unsaved, placeholder]) {
      await expect(read(file)).rejects.toMatchObject(refusalOf(/B2 holds a formula/));
    }
    expect((await textsOf(zero))[0]).toEqual(['1', '0']);
  });
});

describe('ods', () => {
  const names = odsRow(['id', 'a', 'b'].map(odsText));

  test.each([
    [odsNumber(7, '007'), '007'],
    [odsNumber(1234.5, '1.234,50'), '1234.5'],
    [odsCell('office:value-type="percentage" office:value="0.125"', '13%'), '0.125'],
    [odsCell('office:value-type="boolean" office:boolean-value="true"', 'WAHR'), 'TRUE'],
    [odsCell('office:value-type="date" office:date-value="1899-12-01T08:30:00"', '01.12.99'), '1899-12-01 08:30:00'],
    [odsCell('office:value-type="time" office:time-value="PT36H05M00S"', '12:05'), '36:05:00'],
    [odsText('a<text:s text:c="2"/><text:span>b</text:span></text:p><text:p>c'), 'a  b\nc'],
    [odsText('x').replace('<text:p>', '<office:annotation><text:p>Check</text:p></office:annotation>$&'), 'x'],
  ])('%s', async (cell, expected) => {
    const rows = [names, odsRow([odsNumber(1), cell, odsNumber(2)])];
    expect(await textsOf(odsOf(rows))).toEqual([['1', expected, '2']]);
  });

  test('an error is a gap with its code, never the zero stored beside it', async () => {
    const errors = [
      odsNumber(0, '#DIV/0!', 'table:formula="of:=1/0"'),
      odsCell('office:value-type="string" office:string-value="" calcext:value-type="error"', 'Err:502'),
    ];
    const dataset = await read(
      odsOf([names, odsRow([odsNumber(1), ...errors]), odsRow([2, 3, 4].map((n) => odsNumber(n)))]),
    );
    expect(pageOfCells(dataset, 0, 1)).toMatchObject([['1', { code: '#DIV/0!' }, { code: 'Err:502' }]]);
  });

  test('filled cells repeat, and blank ones take no work however many there are', async () => {
    const blanks = odsCell('table:number-columns-repeated="16000"');
    const twice = odsNumber(5, 5, 'table:number-columns-repeated="2"');
    const bytes = odsOf([names, odsRow([odsNumber(1), twice, blanks], 2), odsRow([blanks], 1e12)]);
    expect(await textsOf(bytes)).toEqual(Array(2).fill(['1', '5', '5']));
  });

  test('repeats past the limit are refused before they are made', async () => {
    const bytes = odsOf([names, odsRow([odsNumber(5, 5, 'table:number-columns-repeated="16000"')], 1e6)]);
    await expect(read(bytes)).rejects.toMatchObject(refusalOf(/50 million filled cells/));
  });
});
