import { describe, expect, test } from 'vitest';
import { alignInput } from '../../../../core/analysis/apply-inputs';
import { isNotApplicable } from '../../../../core/table/column';
import { pageOfCells } from '../../../../core/table/page';
import { pageOfRows } from '../files';
import { applyChange } from '../../../../core/table/settings';
import { summariseDataset } from '../../../../core/table/summary';
import { declaredSheet, open, sheetOf, view } from './tables';

const cellsOf = ({ dataset }) => pageOfCells(dataset, 0, 99, 1, 1).flat();
const summaryOf = ({ dataset }) => summariseDataset(dataset).columns[1];

describe('strays', () => {
  const x = [1.5, '<0.5', 2, 'pending', 3, '', '<0.5'];

  test('are listed with their rows, shown as typed, and counted as neither gaps nor numbers', async () => {
    const read = await open({ x });
    expect(read.questions).toMatchObject([
      { replaceable: '<0.5', cells: [{ row: 2 }, { row: 7 }] },
      { replaceable: 'pending', cells: [{ row: 4, text: 'pending' }] },
    ]);
    expect(read.warnings).toMatch(/"<0.5" \(data row 2\) and "pending" \(data row 4\)/);
    expect(pageOfRows(read.dataset, 0, 9, 1).flat()).toEqual(['1.5', '<0.5', '2', 'pending', '3', null, '<0.5']);
    expect(summaryOf(read)).toMatchObject({ type: 'continuous', missingCount: 1, unreadCount: 3 });
  });

  test('each answer does what it says', async () => {
    const read = await open({ x });
    const settled = read.choose('Half the limit').choose('Not applicable');
    expect(settled).toMatchObject({ values: [1.5, 0.25, 2, NaN, 3, NaN, 0.25], questions: [], warnings: '' });
    expect([3, 5].map((row) => isNotApplicable(settled.column, row))).toEqual([true, false]);
    expect(cellsOf(read.choose('Missing'))[1]).toEqual({ code: '<0.5' });
    expect(read.choose('categories').column.levels).toEqual(['1.5', '2', '3', '<0.5', 'pending']);
  });

  test('a typed value may have either mark, and one that is no number leaves the question open', async () => {
    const typed = (value) => open({ x }, ',', { columns: [{ name: 'x', replacements: [{ text: '<0.5', value }] }] });
    expect((await typed('0,3')).values[1]).toBe(0.3);
    expect((await typed('low')).questions).toHaveLength(2);
  });

  test('many limits are one question, and each gets its own half', async () => {
    const limits = [1, 2, 3, 4, 5, 6, 7, 8];
    const read = await open({ x: [...limits.map((limit) => `<${limit}`), ...limits.map((value) => value + 40), 50] });
    expect(read.questions).toHaveLength(1);
    expect(read.choose('Half').values.slice(0, 8)).toEqual(limits.map((limit) => limit / 2));
  });

  test('a column that is mostly "not done" is still numeric, and codes are not', async () => {
    expect((await open({ x: [1.5, 2, 3, 'nd', 'nd', 'nd', 'nd'] })).questions).toHaveLength(1);
    expect(await open({ x: ['007', '012', 'A13', '007'] })).toMatchObject({
      questions: [],
      column: { levels: ['007', '012', 'A13'] },
    });
  });
});

test('one leading zero among measurements keeps them as codes, but not in silence', async () => {
  const ages = Array.from({ length: 30 }, (_, row) => 40 + row);
  expect((await open({ x: ['05', ...ages] })).choose('as numbers').values).toEqual([5, ...ages]);
  expect((await open({ x: ['05', 'pending', ...ages] })).questions[0].replaceable).toBe('pending');
});

describe('levels', () => {
  const x = ['yes ', 'Yes', 'YES', 'Yes', 'No', 'no', 'No'];

  test('capitals and spacing make no new level; that is said, and can be undone', async () => {
    const read = await open({ x });
    expect(read).toMatchObject({ column: { type: 'binary', levels: ['No', 'Yes'] }, values: [1, 1, 1, 1, 0, 0, 0] });
    expect(read.warnings).toMatch(/"YES" and "yes" as "Yes"/);
    expect(read.choose('apart').column.levels).toHaveLength(5);
  });

  test('nor do non-breaking spaces or decomposed accents, but None and "1 2" stay', async () => {
    const { column } = await open({ x: ['a b', 'a\u00a0 b', 'a b', 'é', 'é', 'e\u0301', 'None', 'T1 2', 'T12'] });
    expect(column).toMatchObject({ levels: ['a b', 'None', 'T1 2', 'T12', 'é'], missingCount: 0 });
  });

  test('nor does a full stop, or full-width letters', async () => {
    expect((await open({ x: ['Male', 'Male', 'Male.', 'Ｍａｌｅ', 'Female'] })).column.levels).toEqual([
      'Female',
      'Male',
    ]);
  });

  test('a missing code covers every spelling of its level', async () => {
    const read = await open({ x: ['a', 'b', 'Unknown', 'UNKNOWN'] }, ',', { missingCodes: ['unknown'] });
    expect(cellsOf(read)).toEqual(['a', 'b', { code: 'Unknown' }, { code: 'UNKNOWN' }]);
  });
});

describe('gaps', () => {
  test('keep their codes and reasons', async () => {
    const columns = [
      { name: 'x', missingCodes: ['-99'], notApplicableCodes: ['N/A'], reasons: [{ code: '-99', reason: 'Refused' }] },
    ];
    const read = await open({ x: ['1.5', '-99.0', 'N/A', '', '#DIV/0!', '2', '3'] }, ',', { columns });
    expect(cellsOf(read).slice(1, 5)).toEqual([
      { code: '-99.0', reason: 'Refused' },
      { code: 'N/A', notApplicable: true },
      { code: '' },
      { code: '#DIV/0!', reason: 'Spreadsheet error' },
    ]);
    expect(summaryOf(read)).toMatchObject({ missingCount: 4, notApplicableCount: 1 });
  });

  test('a later answer about a code takes the place of an earlier one', () => {
    const settings = { columns: [{ name: 'x', missingCodes: ['9', '8'], label: 'X' }] };
    expect(applyChange(settings, { columns: [{ name: 'x', notApplicableCodes: ['9'] }] })).toEqual({
      columns: [{ name: 'x', missingCodes: ['8'], notApplicableCodes: ['9'], label: 'X' }],
    });
  });
});

describe('what the file declares', () => {
  const labels = (entries) => entries.map(([value, label]) => ({ value: String(value), label }));

  test('labelled values are levels in their order, and the label of a code is its reason', async () => {
    const valueLabels = labels([
      [3, 'Low'],
      [1, 'High'],
      [2, 'Unused'],
      [-1, 'Refused'],
    ]);
    const declared = { label: 'Dose', valueLabels, missingRanges: [{ low: 90, high: 99 }] };
    const read = view(await declaredSheet([1, 3, -1, 95, 3], declared, ['-1']));
    expect(read.column).toMatchObject({
      label: 'Dose',
      type: 'binary',
      levels: ['3', '1'],
      levelLabels: ['Low', 'High'],
    });
    expect(cellsOf(read)).toEqual(['High', 'Low', { code: '-1', reason: 'Refused' }, { code: '95' }, 'Low']);
  });

  test('a measurement with one labelled code stays a number, and the code is suggested', async () => {
    const read = view(await declaredSheet([41, 52, 63, 0], { valueLabels: labels([[0, 'Unknown']]) }));
    expect(read.column.type).toBe('continuous');
    expect(read.choose('Missing').values).toEqual([41, 52, 63, NaN]);
  });

  test('a labelled NA is a value', async () => {
    const read = view(
      await declaredSheet(['NA', 'EU'], {
        valueLabels: labels([
          ['NA', 'North America'],
          ['EU', 'Europe'],
        ]),
      }),
    );
    expect(cellsOf(read)).toEqual(['North America', 'Europe']);
  });

  test('only a blank is not applicable in a row that was not asked', async () => {
    const notApplicable = [{ rows: Uint8Array.of(1, 1, 0, 1), reason: 'Not asked' }];
    const read = view(await declaredSheet(['', 2.5, '', 'NA'], { notApplicable }));
    expect(cellsOf(read)).toEqual([
      { code: '', reason: 'Not asked', notApplicable: true },
      '2.5',
      { code: '' },
      { code: 'NA' },
    ]);
  });

  test('a type that the cells do not bear out gives way, and the analyst overrules any', async () => {
    const raw = await declaredSheet([1, 2, -3], { type: 'count' });
    expect(view(raw).column.type).toBe('continuous');
    expect(view(raw, { columns: [{ name: 'x', type: 'ordinal' }] }).column.type).toBe('ordinal');
  });
});

describe("a model's new file", () => {
  const input = (settings, levels: string[] = []) => ({
    name: 'x',
    type: levels.length > 0 ? ('categorical' as const) : ('continuous' as const),
    levels,
    knownLevels: levels.map((_, position) => position),
    settings: { name: 'x', ...settings },
  });
  const align = async (x, expected) => alignInput(await sheetOf({ x }, ';'), expected);

  test("is read by the study's answers, in its own notation", async () => {
    const settings = { decimalMark: 'point', missingCodes: ['-99'], replacements: [{ text: '<1', value: '0.5' }] };
    expect([...(await align(['1,5', '<1', '-99'], input(settings))).column.values]).toEqual([1.5, 0.5, NaN]);
    expect([...(await align(['YES', 'no'], input({}, ['No', 'Yes']))).column.values]).toEqual([1, 0]);
    expect([...(await align(['0,5', '1,0'], input({}, ['0', '0.5', '1']))).column.values]).toEqual([1, 2]);
  });

  test('is not guessed at, and its not-applicable cells are not filled in unasked', async () => {
    await expect(align(['1.216'], input({}))).rejects.toThrow(/decimals or thousands/);
    expect((await align(['1', 'n'], input({ notApplicableCodes: ['n'] }))).unknown?.finding).toMatch(
      /not applicable in 1 row/,
    );
  });
});
