import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellText } from '../../../../core/table/raw-table';
import { readSheet } from '../../../../core/table/read';
import { fileWith } from '../files';

// Whatever is written must come back, so the expected values are the tables themselves.

const cellsOf = ({ rowCount, columns }) =>
  Array.from({ length: rowCount }, (_, row) => columns.map((column) => cellText(column, row)));

const ENCODERS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

const dialect = (encodings) =>
  fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom(...encodings),
    quotesAll: fc.boolean(),
    endsLine: fc.boolean(),
    declares: fc.boolean(),
    padding: fc.constantFrom('', ' '),
  });

function write(rows, { delimiter, lineEnd, encoding, quotesAll = false, endsLine, declares = false, padding }) {
  const quote = (cell) =>
    quotesAll || /["\r\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const lines = rows.map((row) => row.map(quote).join(delimiter + padding));
  const text = [...(declares ? [`sep=${delimiter}`] : []), ...lines, ...(endsLine ? [''] : [])].join(lineEnd);
  return fileWith(ENCODERS[encoding]?.(text) ?? Buffer.from(text, 'latin1'));
}

test('any cells, in any dialect, read back as written', async () => {
  const text = fc
    .string({ unit: fc.constantFrom(...'ab é,;\t|"\n\r01.-/😀'), maxLength: 6 })
    .map((cell) => cell.trim());
  const cell = fc.oneof(
    text.filter((cell) => !/^-0/.test(cell)),
    fc.integer().map(String),
    fc.tuple(fc.nat(1e9), fc.nat(99_999)).map((parts) => parts.join('.')),
    fc.constantFrom('250.10', '007', '', '5.', '-', '1234567890123456789'),
  );
  const rows = fc.array(fc.tuple(fc.nat().map(String), cell, cell), { minLength: 1, maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(rows, dialect(Object.keys(ENCODERS)), async (table, style) => {
      const raw = await readSheet(write([['a', 'b', 'c'], ...table], style));
      expect(cellsOf(raw)).toEqual(table);
    }),
    { seed: 1, numRuns: 400 },
  );
});

test.each(['\n', '\r\n', '\r'])('cells that straddle the blocks of a long file, with line end %j', async (lineEnd) => {
  const cell = fc.constantFrom('', '1', '-2.50', '007', '1.2.3', '1-2', 'NA', 'a "b"', 'c,\r\nd', '"', 'é'.repeat(40));
  const table = fc.sample(
    fc.tuple(
      fc.nat(3000).map((code) => `P${code}`),
      cell,
      cell,
    ),
    { seed: 3, numRuns: 20_000 },
  );
  table[5000][1] = 'long\n'.repeat(30_000) + 'end';
  const style = { delimiter: ',', lineEnd, encoding: 'UTF-8', padding: '', endsLine: true };
  const cells = cellsOf(await readSheet(write([['a', 'b', 'c'], ...table], style)));
  expect(table.findIndex((row, at) => row.join('|') !== cells[at].join('|'))).toBe(-1);
});

test('a registry reads back from among titles, spacers, repeated names, totals and notes', async () => {
  const orBlank = (cells) => fc.oneof({ weight: 3, arbitrary: cells }, fc.constantFrom('', 'NA'));
  const kinds = [
    fc.nat(120).map(String),
    fc.nat(9999).map((value) => (value / 100).toFixed(2)),
    fc.nat(9999).map((value) => (value / 100).toFixed(2).replace('.', ',')),
    fc.constantFrom('Zürich', 'Köln', 'Bern, Inselspital'),
    fc.constantFrom('2024-03-01', '2023-12-31'),
    fc.constantFrom('yes', 'no'),
  ];
  const table = fc
    .array(fc.constantFrom(...kinds), { minLength: 2, maxLength: 7 })
    .chain((columns) => fc.array(fc.tuple(...columns.map(orBlank)), { minLength: 6, maxLength: 130, size: 'medium' }));
  const lines = (...choices) => fc.subarray(choices);
  const clutter = fc.record({
    prefix: fc.constantFrom('', 'P'),
    titles: lines(['Liver registry, March 2024'], ['Exported by the data office'], []),
    between: lines('spacer', 'names'),
    total: fc.boolean(),
    notes: lines([], ['* measured at entry, before treatment'], ['Source: site files']),
    padsNotes: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(table, clutter, dialect([...Object.keys(ENCODERS), 'Windows']), async (cells, extra, style) => {
      const rows = cells.map((row, at) => [`${extra.prefix}${at + 1}`, ...row]);
      const names = rows[0].map((_, column) => (column ? `item ${column}` : 'id'));
      const pad = (row) => names.map((_, column) => row[column] ?? '');
      const note = (row) => (extra.padsNotes ? pad(row) : row);
      const file = [
        ...extra.titles.map(note),
        names,
        ...rows.slice(0, 3),
        ...extra.between.map((kind) => (kind === 'names' ? names : pad([]))),
        ...rows.slice(3),
        ...(extra.total ? [pad(['Total', '512'])] : []),
        ...extra.notes.map(note),
      ];
      const raw = await readSheet(write(file, style));
      expect(raw.columns.map(({ name }) => name)).toEqual(names);
      expect(cellsOf(raw)).toEqual(rows);
      // What was left out must not linger among a column's texts, where it would become a level.
      expect(raw.columns[0].texts.length).toBe(extra.prefix ? rows.length + 1 : 1);
    }),
    { seed: 2, numRuns: 300 },
  );
});
