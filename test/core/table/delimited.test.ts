import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NumberScanner } from '../../../core/table/numbers';
import { readDataset, readSheet } from '../../../core/table/read';
import { cellText } from '../../../core/table/raw-table';
import { cellsOf, fileWith, folder, namesOf, read, refusalOf } from './files';

describe('dialects', () => {
  test.each([
    ['line feeds', 'a,b\n1,x\n2.5,\n'],
    ['no last line end', 'a,b\n1,x\n2.5,'],
    ['Windows line ends and a byte-order mark', '\ufeffa,b\r\n1,x\r\n2.5,\r\n'],
    ['carriage returns', 'a,b\r1,x\r2.5,\r'],
    ['tabs', 'a\tb\n1\tx\n2.5\t\n'],
    ['semicolons', 'a;b\n1;x\n2.5;\n'],
    ['quotes', '"a","b"\n"1","x"\n"2.5",""\n'],
    ['padding and empty lines', '\na , b\n 1 , "x" \n\n2.5, \n\n'],
    ['a delimiter after the last cell', 'a,b,\n1,x,\n2.5,,\n'],
  ])('%s', async (_, content) => {
    const dataset = await read(content);
    expect(namesOf(dataset)).toEqual(['a', 'b']);
    expect(cellsOf(dataset)).toEqual([
      ['1', 'x'],
      ['2.5', null],
    ]);
    expect(dataset.warnings).toEqual([]);
  });

  test('any table written with quotes where needed reads back cell for cell', async () => {
    const text = fc
      .string({ unit: fc.constantFrom(...'ab é,;\t|"\n\r01.-😀'), maxLength: 6 })
      .map((cell) => cell.trim());
    const cell = fc.oneof(
      text.filter((cell) => !/^-0/.test(cell)),
      fc.integer().map(String),
      fc.constantFrom('250.10', '007', ''),
    );
    const rows = fc.array(fc.tuple(fc.nat().map(String), cell, cell), { minLength: 1, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(
        rows,
        fc.constantFrom(',', ';', '\t', '|'),
        fc.constantFrom('\n', '\r\n', '\r'),
        async (table, delimiter, end) => {
          const quote = (cell) =>
            /["\r\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
          const raw = await readSheet(
            fileWith([['a', 'b', 'c'], ...table].map((row) => row.map(quote).join(delimiter)).join(end)),
          );
          expect(
            Array.from({ length: raw.rowCount }, (_, row) => raw.columns.map((column) => cellText(column, row))),
          ).toEqual(table);
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });

  test('more distinct texts than a byte can number', async () => {
    const cells = Array.from({ length: 700 }, (_, row) => [`w${row % 600}`, String(row)]);
    expect(cellsOf(await read(`a,b\n${cells.join('\n')}`))).toEqual(cells);
  });

  test('in a single column an empty line is a missing value', async () => {
    expect(cellsOf(await read('age\n50\n\n61\n70\n'))).toEqual([['50'], [null], ['61'], ['70']]);
  });

  test('blank and repeated names are made unique, and any text can be a name', async () => {
    const dataset = await read(',a,a,a (2),__proto__,<b>[0].x\n1,2,3,4,5,6\n');
    expect(namesOf(dataset)).toEqual(['Column 1', 'a', 'a (3)', 'a (2)', '__proto__', '<b>[0].x']);
    expect(cellsOf(dataset)).toEqual([['1', '2', '3', '4', '5', '6']]);
    expect(dataset.warnings).toEqual([expect.stringContaining('"Column 1" and "a (3)"')]);
  });

  test.each([
    ['a,b\n1,2\n,\n3,4\n', /1 empty row as missing in every column \(data row 2\)/],
    ['a,b\n1,2\n,\n,\n', /left out 2 empty rows/],
    ['a,b\nx,2\ny,3\nTotal,5\n', /note or a total/],
    ['a,b\nx,y\na,b\nx,y\n', /names also appear/],
    ['a,b\n1,"\n2,x\n3,"\n', /swallowed/],
  ])('warns about %j', async (content, warning) => {
    expect((await read(content)).warnings.join()).toMatch(warning);
  });
});

test('numbers scanned from bytes equal those of Number(), to the last bit', () => {
  const digits = (most) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength: most, size: 'max' });
  const written = fc.oneof(
    fc.tuple(fc.integer(), digits(14)).map((parts) => parts.join('.')),
    fc.tuple(fc.integer({ min: -9, max: 9 }), digits(25)).map((parts) => parts.join('.')),
    fc.double({ min: -1e14, max: 1e14, noNaN: true }).map((value) => value.toExponential(16)),
    // Exactly halfway between two doubles.
    fc.constantFrom('562949953421312.0625', '562949953421312.1875'),
  );
  fc.assert(
    fc.property(written, (text) => {
      const scanner = new NumberScanner(Buffer.from(text));
      return scanner.scan(0) === text.length && scanner.value === Number(text);
    }),
    { seed: 1, numRuns: 20_000 },
  );
});

describe('refusals', () => {
  test.each([
    ['an empty file', '', /is empty/],
    ['only white space', '\ufeff \r\n', /is empty/],
    ['only names', 'a,b\n', /no rows of data/],
    ['a short last row', 'a,b,c\n1,2,3\n4,5', /Line 3 has 2 cells.*cut short/],
    ['an open quote', 'a,b\n1,2\n3,"unfini', /line 3 is never closed/],
    ['text after a quote', 'a,b\n1,"5" tall\n', /line 2 starts with a quotation mark/],
    ['a short row', 'a,b,c\r\n1,2\r\n4,5,6\r\n', /Line 2 has 2 cells.*3 column names/],
    ['a long row', 'a,b\n1,2\n3,4,5\n6,7\n', /Line 3 has 3 cells.*double quotes/],
    ['a title', 'Registry\na;b\n1;2\n3;4\n', /title/],
    ['a padded title', 'Registry,,\na,b,c\n1,2,3\n', /title/],
    ['no names', '5,1.5,f\n6,2.5,m\n', /holds values/],
    ['columns split by spaces', 'a b c\n1 2 3\n4 5 6\n', /not a table/],
    [
      'prose',
      'Dear all, the data that you asked for will follow.\nWe are sorry for the delay, which was ours.\n',
      /not a table/,
    ],
    ['a PDF', '%PDF-1.7\n1 0 obj', /PDF/],
    ['an image', Buffer.from('89504e470d0a1a0a0000000d', 'hex'), /image/],
    ['JSON', '[\n {"a": 1, "b": 2},\n {"a": 3, "b": 4}\n]', /JSON/],
    ['a web page', '<!DOCTYPE html><table>', /web page/],
    ['binary data', Buffer.from([31, 139, 8, 0, 200, 7]), /not a table/],
    ['UTF-16', Buffer.from('\ufeffa,b\n1,2\n', 'utf16le'), /UTF-16.*CSV UTF-8/],
    ['a Windows code page', Buffer.from('a,b\n1,Zürich\n', 'latin1'), /not in UTF-8/],
  ])('%s', async (_, content, message) => {
    await expect(read(content)).rejects.toMatchObject(refusalOf(message));
  });

  test('a folder, a missing file and a sheet of a text file', async () => {
    await expect(readDataset(folder)).rejects.toMatchObject(refusalOf(/is a folder/));
    await expect(readDataset(join(folder, 'absent.csv'))).rejects.toMatchObject(refusalOf(/no file at/));
    await expect(read('a,b\n1,2\n', { sheet: 'One' })).rejects.toMatchObject(refusalOf(/no sheet "One"/));
  });
});
