import { describe, expect, test } from 'vitest';
import { previewFile } from '../../../../core/table/preview';
import { readSheet } from '../../../../core/table/read';
import { fileWith, namesOf } from '../files';

const NAMES = 'id,age,sex,bili\n';
const ROWS = '1,50,f,1.5\n2,61,m,\n3,,f,0.7\n4,44,m,2.2\n5,70,f,3.1\n';
const open = (content, settings?) => readSheet(fileWith(content), settings);

describe('what is left out is reported, without quoting it, and can be brought back', () => {
  test.each([
    ['a padded title', `Secret registry,,,\n,,,\n${NAMES}${ROWS}`, /row 1, above/, { headerRow: 1 }],
    [
      'lines of metadata',
      `Study,Secret\nExported,2024-03-01\n\n${NAMES}${ROWS}`,
      /rows 1 and 2, above/,
      { headerRow: 1 },
    ],
    [
      'a comment as wide as the table',
      `# Secret, liver, entry, final\n${NAMES}${ROWS}`,
      /row 1, above/,
      { headerRow: 1 },
    ],
    ['units', `${NAMES},years,,mg/dL\n${ROWS}`, /row 2, between/, { firstRow: 2 }],
    ['dashes for units', `${NAMES},-,,-\n${ROWS}`, /row 2, between/, { firstRow: 2 }],
    ['a closing code fence', `${NAMES}${ROWS}\`\`\`\n`, /row 7, below/, { lastRow: 7 }],
    ['a total', `${NAMES}${ROWS}Total,225,,7.5\n`, /row 7, below/, { lastRow: 7 }],
    [
      'a footnote with commas',
      `${NAMES}${ROWS}Secret values were taken at entry, fasting, twice\n`,
      /row 7, below/,
      { lastRow: 7 },
    ],
    ['a row count', `${NAMES}${ROWS}\n(5 rows affected)\n`, /row 8, below/, { lastRow: 8 }],
    [
      'repeated names',
      NAMES + ROWS.replace('3,', `${NAMES}3,`),
      /repeats the column names/,
      { keepRepeatedNames: true },
    ],
    ['a spacer', NAMES + ROWS.replace('3,', ',,,\n3,'), /1 empty row/, { keepEmptyRows: true }],
    ['empty rows at the end', `${NAMES}${ROWS},,,\n,,,\n`, /2 empty rows/, { keepEmptyRows: true }],
  ])('%s', async (_, content, fact, undo) => {
    const raw = await open(content);
    expect(namesOf(raw)).toEqual(['id', 'age', 'sex', 'bili']);
    expect([...raw.columns[0].numbers]).toEqual([1, 2, 3, 4, 5]);
    expect(raw.warnings).toEqual([expect.stringMatching(fact)]);
    expect(raw.warnings[0]).not.toMatch(/Secret/);
    expect(raw.queries![0].answers[0].change.layout).toEqual(undo);
  });

  test.each([
    [`${NAMES}${ROWS}Total,225,,7.5\n`, { lastRow: 7 }, 6],
    [`${NAMES}${ROWS}6,"cut sh`, { lastRow: 4 }, 3],
    [`${NAMES},years,,mg/dL\n${ROWS}`, { firstRow: 2 }, 6],
    [`${NAMES}${ROWS},,,\n,,,\n`, { keepEmptyRows: true }, 7],
    [NAMES + ROWS + NAMES + ROWS, { keepRepeatedNames: true }, 11],
    [NAMES + ROWS, { headerRow: 0 }, 6],
    [ROWS, { headerRow: 1 }, 4],
  ])('%j under %j has %i rows', async (content, layout, rows) => {
    expect((await open(content, { layout })).rowCount).toBe(rows);
  });
});

describe('patients are not mistaken for clutter', () => {
  test.each([
    ['a last patient with only a number', `${NAMES}${ROWS}6,,,\n`, 6],
    [
      'a last patient with only a code, before a note',
      `${NAMES}${ROWS.replace(/^(?=\d)/gm, 'P')}P6,,,\nNote: final\n`,
      6,
    ],
    ['a last patient with only a name', 'name,age,bili\nAnn,50,1\nBo,60,2\nCy,,\n', 3],
    ['a last patient with only a comment', 'comment,age,bili\nseen at home today,50,1\nlost to follow up,,\n', 2],
    ['a first patient whose results are pending', `${NAMES}A1,pending,f,pending\n${ROWS}`, 6],
    ['a first patient with two results lacking', 'id,crp,alt\nA,pending,haemolysed\nB,3,4\nC,5,6\n', 3],
    ['a last patient with one word', 'age,sex,crp,alt\n50,f,1,2\n60,f,3,4\n,m,,\n', 3],
    ['a level called Total', 'operation,age\nTotal,50\nPartial,60\nTotal,70\n', 3],
    ['a patient with every value missing', 'a,b,c\n1,,3\n,2,3\n1,2,\n,,\n1,2,3\n4,5,6\n', 6],
    ['a table of words with a blank name', ',site,arm\nAnn,York,drug\nBo,Hull,placebo\n', 2],
  ])('%s', async (_, content, rows) => {
    expect((await open(content)).rowCount).toBe(rows);
  });

  test.each([
    [`${NAMES}${ROWS},225,,7.5\n`, /sums of the rows above/],
    [`${NAMES}${ROWS}Subtotal,225,,7.5\n${ROWS}`, /row 6 may hold totals/],
  ])('a total that is kept is pointed out: %j', async (content, fact) => {
    expect((await open(content)).warnings.join()).toMatch(fact);
  });
});

test.each([
  ['no names', ROWS, ['Column 1', 'Column 2', 'Column 3', 'Column 4'], 5],
  ['no names under a title', `Registry\n${ROWS}`, ['Column 1', 'Column 2', 'Column 3', 'Column 4'], 5],
  ['years as names', 'site,2019,2020\nYork,5,6\nHull,7,8\n', ['site', '2019', '2020'], 2],
  ['dates as names', 'id,01/02/2024,01/03/2024\nP1,3,4\nP2,5,6\n', ['id', '01/02/2024', '01/03/2024'], 2],
  ['visits as names', 'id,0,6,12\n1,5,6,7\n2,7,8,9\n', ['id', '0', '6', '12'], 2],
  [
    'groups over names',
    'id,Entry,,Exit,\n,sbp,dbp,sbp,dbp\n1,2,3,4,5\n2,3,4,5,6\n',
    ['id', 'Entry sbp', 'Entry dbp', 'Exit sbp', 'Exit dbp'],
    2,
  ],
  ['parts under names', 'id,age,BP,\n,,high,low\n1,2,3,4\n2,3,4,5\n', ['id', 'age', 'BP high', 'BP low'], 2],
])('%s', async (_, content, names, rows) => {
  const raw = await open(content);
  expect([namesOf(raw), raw.rowCount]).toEqual([names, rows]);
});

test.each(['yes,no,f\nno,no,m\nyes,yes,f\n', 'Ann,50,170\nBo,60,180\nCy,70,175\n'])(
  'names that may be a patient are pointed out: %j',
  async (content) => {
    const [{ answers }] = (await open(content)).queries!;
    expect((await open(content, answers[0].change)).rowCount).toBe(3);
  },
);

test('a title as wide as the table can be put right by one answer', async () => {
  const content = 'Study,Liver\nid,age\n1,50\n2,60\n';
  const [{ answers }] = (await open(content)).queries!;
  expect(namesOf(await open(content, answers[1].change))).toEqual(['id', 'age']);
});

test('the preview shows the lines as they are, even of a file that is refused', async () => {
  const path = fileWith(Buffer.from('Zürich\n\na;b\n1;2\n3;4;5\n6;7\n', 'latin1'));
  await expect(readSheet(path)).rejects.toThrow(/Line 5 has 3 cells/);
  expect(await previewFile(path)).toEqual({
    format: 'CSV with semicolons',
    sheets: [],
    layout: { encoding: 'windows-1252', delimiter: ';', headerRow: 3, firstRow: 4 },
    rows: [['Zürich'], [''], ['a', 'b'], ['1', '2'], ['3', '4', '5'], ['6', '7']],
  });
  expect((await previewFile(path, { layout: { delimiter: ',' } })).rows[2]).toEqual(['a;b']);
});
