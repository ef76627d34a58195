import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NumberScanner } from '../../../../core/table/numbers';
import { readDataset, readSheet } from '../../../../core/table/read';
import { cellText } from '../../../../core/table/raw-table';
import { cellsOf, fileWith, folder, namesOf, read, refusalOf } from '../files';

describe('dialects', () => {
  test.each([
    ['line feeds', 'a,b\n1,x\n2.5,\n'],
    ['no last line end', 'a,b\n1,x\n2.5,'],
    ['Windows line ends and a byte-order mark', '\ufeffa,b\r\n1,x\r\n2.5,\r\n'],
    ['doubled carriage returns', 'a,b\r\r\n1,x\r\r\n2.5,\r\r\n'],
    ['a sep= line', 'sep=;\r\na;b\r\n1;x\r\n2.5;\r\n'],
    ['an end-of-file mark', 'a,b\r\n1,x\r\n2.5,\r\n\x1a'],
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
    ['decimal commas between semicolons, under a title with commas', 'Site A, B, C\na;b\n1,5;2,5\n3,5;4,5\n', ';'],
    ['semicolons inside a column', 'id,drugs\n1,a;b\n2,c;d\n', ','],
    ['a declared delimiter that detection would not try', 'sep=:\na:b\n1:2\n', ':'],
  ])('%s', async (_, content, delimiter) => {
    const { source, columns } = await readSheet(fileWith(content));
    expect([source.layout?.delimiter, columns.length]).toEqual([delimiter, 2]);
  });

  test('a single column keeps its decimal commas', async () => {
    const { columns } = await readSheet(fileWith('bili\n1,5\n2,25\n3\n'));
    expect([0, 1, 2].map((row) => cellText(columns[0], row))).toEqual(['1,5', '2,25', '3']);
  });

  test('a quotation mark that encloses no cell is text', async () => {
    expect(cellsOf(await read('a\tb\n1\t"5" tall\n2\t6" tall\n')).map((row) => row[1])).toEqual([
      '"5" tall',
      '6" tall',
    ]);
  });

  test("the row names of R's write.table get a column", async () => {
    expect(namesOf(await read('"a"\t"b"\n"1"\t5\t"x"\n"2"\t6\t"y"\n'))).toEqual(['Column 1', 'a', 'b']);
  });

  test('NULs that pad a cell are dropped, with a warning', async () => {
    const dataset = await read('id,note\n1,seen at home\0\0\n2,well\n3,well\n');
    expect([cellsOf(dataset)[0][1], dataset.warnings]).toEqual(['seen at home', [expect.stringMatching(/NUL/)]]);
  });

  test('the hash of a large file, made on another thread, is that of its bytes', async () => {
    const content = `a,b\n${`1,${'x'.repeat(997)}\n`.repeat(17_000)}`;
    const { source } = await readSheet(fileWith(content));
    expect(source.sha256).toBe(createHash('sha256').update(content).digest('hex'));
  });

  test('stray quotes that swallow rows are pointed out', async () => {
    expect((await read('a,b\n1,"\n2,x\n3,"\n')).warnings.join()).toMatch(/swallowed/);
  });
});

describe('short lines', () => {
  const questionsOf = ({ queries }) => queries.filter(({ kind }) => kind === 'question');

  test('are padded where the writer never writes a last blank', async () => {
    const raw = await readSheet(fileWith('a,b,c\n1,2\n3,4,5\n6\n7,8,9\n10,11\n'));
    expect([...raw.columns[2].numbers]).toEqual([NaN, 5, NaN, 9, NaN]);
    expect([raw.warnings.length, questionsOf(raw).length]).toEqual([1, 0]);
  });

  test.each([
    ['a,b,c\r\n1,2\r\n4,5,6\r\n', /Line 2 has 2 cells.*wrong columns/],
    ['a,b,c\n1,one\ntwo,3\n4,x,6\n', /line break inside a cell/],
  ])('otherwise raise a question, which an answer settles: %j', async (content, cause) => {
    const [question] = questionsOf(await readSheet(fileWith(content)));
    expect(question).toMatchObject({ message: expect.stringMatching(cause), columns: ['a', 'b', 'c'] });
    expect(questionsOf(await readSheet(fileWith(content), question.answers[0].change))).toEqual([]);
  });
});

test('numbers scanned from bytes equal those of Number(), to the last bit', async () => {
  const digits = (most) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength: most, size: 'max' });
  const written = fc.oneof(
    fc.tuple(fc.integer(), digits(14)).map((parts) => parts.join('.')),
    fc.tuple(fc.integer({ min: -9, max: 9 }), digits(25)).map((parts) => parts.join('.')),
    fc.double({ min: -1e14, max: 1e14, noNaN: true }).map((value) => value.toExponential(16)),
    fc.double({ min: 0.001, max: 1e6, noNaN: true }).map(String),
    // Exactly halfway between two doubles.
    fc.constantFrom('562949953421312.0625', '562949953421312.1875'),
  );
  const texts = fc.sample(written, { seed: 1, numRuns: 20_000 });
  const scan = (text) => {
    const scanner = new NumberScanner(Buffer.from(text));
    return scanner.scan(0) === text.length ? scanner.value : NaN;
  };
  expect(texts.filter((text) => scan(text) !== Number(text))).toEqual([]);
  // A file of several blocks, which goes through the row kernel.
  const [{ numbers }] = (await readSheet(fileWith(`x\n${texts.join('\n')}\n`))).columns;
  expect(texts.filter((text, row) => numbers[row] !== Number(text))).toEqual([]);
});

describe('refusals', () => {
  test.each([
    ['an empty file', '', /is empty/],
    ['only white space', '\ufeff \r\n', /is empty/],
    ['only names', 'a,b\n', /no rows of data/],
    ['a short last row', 'a,b,c\n1,2,3\n4,5', /Line 3 has 2 cells.*cut short/],
    ['half a UTF-16 character', Buffer.from('\ufeffa,b\n1,2\n', 'utf16le').subarray(0, -1), /cut short/],
    ['too many columns', `${'a,'.repeat(20_000)}a\n`, /20,001 columns.*up to 20,000/],
    ['too many rows', `a\n${'1\n'.repeat(10_000_001)}`, /10,000,001 rows.*up to 10,000,000/],
    [
      'a copy that ends in zeros',
      `a,b\n1,2\n3,4${'\0'.repeat(4096)}`.replace('1,2\n', '1,2\n'.repeat(9000)),
      /Line 9,002 has NUL/,
    ],
    ['an open quote', 'a,b\n1,2\n3,"unfini', /line 3 is never closed/],
    ['a long row', 'a,b\n1,2\n3,4,5\n6,7\n', /Line 3 has 3 cells.*double quotes/],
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
  ])('%s', async (_, content, message) => {
    await expect(read(content)).rejects.toMatchObject(refusalOf(message));
  });

  test('a file of over 2 GB, without reading it', async () => {
    const path = fileWith('a,b\n');
    truncateSync(path, 2e9 + 1);
    await expect(readDataset(path)).rejects.toMatchObject(refusalOf(/larger than 2 GB/));
  });

  test('a folder, a missing file and a sheet of a text file', async () => {
    await expect(readDataset(folder)).rejects.toMatchObject(refusalOf(/is a folder/));
    await expect(readDataset(join(folder, 'absent.csv'))).rejects.toMatchObject(refusalOf(/no file at/));
    await expect(read('a,b\n1,2\n', { sheet: 'One' })).rejects.toMatchObject(refusalOf(/no sheet "One"/));
  });
});
