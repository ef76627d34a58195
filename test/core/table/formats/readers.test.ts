// Expected values are those given to haven and pandas in fixtures/write.R and fixtures/write.py.
import { describe, expect, test } from 'vitest';
import { unpackRoss, unpackRuns } from '../../../../core/table/formats/sas/compression';
import { displayOf } from '../../../../core/table/formats/stata/displays';
import { buildSas, DELETED, ROWS, VARIANTS } from './sas-builder';
import { buildOldSpss } from './spss-builder';
import { cellsByName, fixture, gridOf, patched, rawCells } from './support';

const visits = (...tags) => ({
  id: ['007', '', 'Zoë', 'Łódź', 'x'],
  dose: [1.1, -2.5e-7, '', ...tags],
  arm: [1, 2, 3, 1, 0],
  seen: ['2020-02-29', '1899-12-31', '', '1960-01-01', '2020-02-29'],
  taken: ['2021-03-28 01:30:15', '', '1955-06-01 23:59:59', '1970-01-01', ''],
});

test('other files are left to other readers', () => {
  for (const text of ['', 'id,age\n1,2\n', 'PK\x03\x04', 'q\0,\0r\0'])
    expect(gridOf(Buffer.from(text))).toBeUndefined();
});

test.each([
  ['\x1c\0\0\0\0\0\0\0ENCRYPTEDSAV', /password/],
  ['**COMPRESSED** **COMPRESSED**', /CPORT/],
  [`${'\0'.repeat(12)}\xc2\xea\x81\x63`, /catalogue/],
  ['\x6e\x02\x01\0\0\0', /format 110/],
])('a related format is refused by name (%#)', (opening, message) => {
  expect(() => gridOf(Buffer.from(opening, 'latin1'))).toThrow(message);
});

describe('SPSS', () => {
  test.each(['plain.sav', 'bytecode.sav', 'zlib.zsav'])('%s', (name) => {
    const grid = gridOf(fixture(name));
    expect(cellsByName(grid)).toEqual({
      note: [`${'é'.repeat(300)}end`, '', 'short', '0123456789'.repeat(26)],
      a_name_of_over_eight_letters: [1.5, -9, 995, ''],
      site: ['north-east', 'unknown', 'south', 'south'],
      stage: [1, 3, 2, 1],
      seen: ['2020-02-29', '1899-12-31', '', '1960-01-01'],
      hour: ['00:00:00', '10:20:30', '', '25:00:00'],
    });
    const [, dose, site, stage] = grid.columns;
    expect(dose.missingCodes).toEqual(['-9']);
    expect(dose.declared).toEqual({
      label: 'Dose (µg)',
      valueLabels: [{ value: '-9', label: 'Refused' }],
      missingRanges: [{ low: 990, high: Number.MAX_VALUE }],
      numbersAreExact: true,
    });
    expect(site.missingCodes).toEqual(['unknown']);
    expect(site.declared.valueLabels).toEqual([{ value: 'north-east', label: 'North East' }]);
    expect(stage.declared.type).toBe('ordinal');
    expect(grid.warnings).toEqual([]);
  });

  test('an old big-endian file, whose weights are not applied', () => {
    const grid = gridOf(buildOldSpss());
    expect(cellsByName(grid)).toEqual({ DOSE: [2.5, 7, ''], WORD: ['€uro', '', '€uro'] });
    expect(grid.warnings).toEqual([expect.stringMatching(/weights/)]);
  });

  test('a row count must be right or absent', () => {
    expect(gridOf(buildOldSpss({ statedRows: -1 })).warnings[0]).toMatch(/Check that 3 is right/);
    expect(() => gridOf(buildOldSpss({ statedRows: 2 }))).toThrow(/should have 2 rows, but has 3/);
  });

  const russian = '\xe4\xe8\xe0\xe1\xe5\xf2';
  test.each([
    ['declared', { word: russian, codePage: 1251 }, undefined, 'диабет', undefined],
    ['detected', { word: russian, codePage: 2 }, undefined, 'диабет', /read as Cyrillic/],
    ['chosen', { word: russian }, 'windows-1251', 'диабет', undefined],
    ['mislabelled', { word: 'Zo\xc3\xab' }, undefined, 'Zoë', /some is UTF-8/],
    ['broken', { word: 'Zo\xc3', codePage: 65001 }, undefined, 'Zo\ufffd', /not valid/],
  ])('an encoding that is %s', (_, options, encoding, word, warning) => {
    const grid = gridOf(buildOldSpss(options), { layout: { encoding } });
    expect(cellsByName(grid).WORD[0]).toBe(word);
    expect(grid.warnings.slice(1)).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });
});

describe('Stata', () => {
  test.each([8, 10, 12, 13, 14, 15])('as version %i saves it', (version) => {
    const grid = gridOf(fixture(`stata-${version}.dta`));
    expect(cellsByName(grid)).toEqual(visits('.a', '.z'));
    const [, dose, arm] = grid.columns;
    expect(dose.missingCodes).toEqual(['.a', '.z']);
    expect(dose.declared).toMatchObject({ label: 'Dose (µg)', valueLabels: [{ value: '.a', label: 'Refused' }] });
    expect(arm.declared.valueLabels.map(({ label }) => label)).toEqual(['None', 'Low', 'Mittelgroß', 'High']);
    expect(arm.declared.type).toBe('categorical');
  });

  test.each([114, 117, 118, 119])('big-endian format %i, with every storage type and period', (release) => {
    const note = release > 117 ? 'Größe in €' : 'Größe';
    expect(cellsByName(gridOf(fixture(`big-${release}.dta`)))).toEqual({
      tiny: [-127, 100, 0],
      small: [-32767, 32740, 0],
      large: [-2147483647, 2147483620, 0],
      single: [1.1, -1234.567, ''],
      note: [note, '', note],
      week: ['1959-07-02', '2021-10-01', ''],
      month: ['1959-07-01', '2021-10-01', ''],
      quarter: ['1959-07-01', '2021-10-01', ''],
      half: ['1959-07-01', '2021-07-01', ''],
    });
  });

  test('tags in whole-number and float variables', () => {
    const row = '\x64\x7f\xe4\x7f\xff\xff\xe4\xc4\x9a\x52\x25';
    const tagged = '\x66\x7f\xff\x7f\xff\xff\xe5\x7f\x00\x10\x00';
    const { columns } = gridOf(patched(fixture('big-114.dta'), row, tagged));
    expect(columns.slice(0, 4).map((column) => rawCells(column)[1])).toEqual(['.a', '.z', '', '.b']);
  });

  test('%tC counts the 27 leap seconds up to 2017, and %05.0f keeps zeros', () => {
    const noon = Date.UTC(2020, 0, 1, 12) - Date.UTC(1960, 0, 1);
    expect(displayOf('%tC')(noon + 27_000)).toBe('2020-01-01 12:00:00');
    expect(displayOf('%05.0f')(42)).toBe('00042');
  });
});

describe('SAS', () => {
  test.each(['visits.sas7bdat', 'visits5.xpt', 'visits8.xpt'])('%s', (name) => {
    const grid = gridOf(fixture(name));
    expect(cellsByName(grid)).toMatchObject(visits('.A', '.Z'));
    expect(grid.columns[1]).toMatchObject({ missingCodes: ['.A', '.Z'], declared: { label: 'Dose (µg)' } });
    expect(grid.warnings).toEqual([]);
  });

  test('version 8 has long names and labels', () => {
    expect(gridOf(fixture('visits8.xpt')).columns[5]).toMatchObject({
      name: 'a_name_of_over_eight_letters',
      declared: { label: 'A long label.'.repeat(5) },
    });
  });

  test('a transport file that could have been cut after a row says so', () => {
    // Rows of 39 bytes: 80 of them end with a record, and leave no padding.
    const bytes = fixture('visits5.xpt');
    const start = bytes.indexOf('007');
    const rows = Array(16).fill(bytes.subarray(start, start + 5 * 39));
    const { warnings } = gridOf(Buffer.concat([bytes.subarray(0, start), ...rows]));
    expect(warnings).toEqual([expect.stringMatching(/Check that 80 is right/)]);
  });

  test('the data sets of a transport file are its sheets', () => {
    const first = fixture('visits5.xpt');
    const second = patched(patched(first, 'visits5', 'OTHER  '), '007', '008');
    const both = Buffer.concat([first, second.subarray(240)]);
    expect(gridOf(both)).toMatchObject({ sheets: ['visits5', 'OTHER'], warnings: [expect.stringMatching(/first/)] });
    expect(cellsByName(gridOf(both))).toEqual(visits('.A', '.Z'));
    expect(cellsByName(gridOf(both, { sheet: 'OTHER' })).id[0]).toBe('008');
    expect(() => gridOf(both, { sheet: 'none' })).toThrow(/no data set "none"/);
  });

  test("a format of the user's own is named, and its codes kept", () => {
    const grid = gridOf(patched(fixture('visits5.xpt'), 'DATE    ', 'VISITFMT'));
    expect(cellsByName(grid).seen[3]).toBe(0);
    expect(grid.warnings).toEqual([expect.stringMatching(/stored codes are shown for "seen"/)]);
  });

  test.each(VARIANTS)('%j', (variant) => {
    const rows = ROWS.filter((_, row) => !(variant.edited && DELETED.includes(row)));
    const grid = gridOf(buildSas(variant));
    expect(grid.columns.map(rawCells)).toEqual([0, 1, 2].map((column) => rows.map((row) => row[column])));
    expect(grid.warnings).toEqual(variant.edited ? [expect.stringMatching(/left out 2 rows/)] : []);
  });

  test.each([
    [unpackRuns, '\xc1x\xd0\xf0\x40\x01y', `xxxx@@\0\0${'y'.repeat(19)}`],
    [unpackRuns, `\x00\x01${'z'.repeat(65)}\x71\x00`, 'z'.repeat(65) + '\0'.repeat(273)],
    [unpackRoss, '\x18\x00abc\x30\x00\x23\x00\x02', 'abc'.repeat(8)],
  ])('a packed row, worked by hand from the description of its commands (%#)', (unpack, packed, expected) => {
    const row = Buffer.alloc(expected.length);
    expect(unpack(Buffer.from(packed, 'latin1'), row)).toBe(true);
    expect(row.toString('latin1')).toBe(expected);
    expect(unpack(Buffer.from(packed.slice(0, -1), 'latin1'), row)).toBe(false);
  });
});
