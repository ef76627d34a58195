import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pageOfRows } from '../files';
import { summariseDataset } from '../../../../core/table/summary';
import { declaredSheet, open, view } from './tables';

const day = (iso) => Date.parse(iso) / 86_400_000;

describe('numbers', () => {
  test('a padded 100.000 among other values with three decimals is not taken for a bare hundred', async () => {
    const { values, questions } = await open({ x: ['98.125', '100.000', '87.311', '112.407'] });
    expect([values, questions]).toEqual([[98.125, 100, 87.311, 112.407], []]);
  });

  test('serial numbers of recent days are offered as dates under any name', async () => {
    const read = await open({ seen: [45382, 45001, 44210] });
    expect(read.choose('dates').values[0]).toBe(day('2024-03-31'));
  });

  test.each([
    [['1,5', '2,25', '3'], ';', [1.5, 2.25, 3]],
    [['1.234,5', '1.216', '987'], ';', [1234.5, 1216, 987]],
    [['0,435', '1,216', '2'], ';', [0.435, 1.216, 2]],
    [['1,234.5', '1,216', '12,34,567'], ',', [1234.5, 1216, 1234567]],
    [['987', '1,216', '12,500'], ',', [987, 1216, 12500]],
    [['1\u00a0234,5', '1\u202f216', '9 000'], ';', [1234.5, 1216, 9000]],
    [["1'234.5", '1’216', '3'], ';', [1234.5, 1216, 3]],
    [['\u22121.5', '\u20132', '1e\u22123'], ',', [-1.5, -2, 0.001]],
    [['1,5E-3', '2', '\u00a07\u00a0'], ';', [0.0015, 2, 7]],
    [['1.216', '2.345', '3.100'], ',', [1.216, 2.345, 3.1]],
    [['７２．５', '1.5', '2'], ',', [72.5, 1.5, 2]],
    [['72.5 kg', '80 kg', '64kg', '91 kg', '59.9 kg'], ',', [72.5, 80, 64, 91, 59.9]],
    [['12%', '7.5 %', '100%'], ',', [12, 7.5, 100]],
    [['$1,200.50', '-$30.00', '$5.00'], ',', [1200.5, -30, 5]],
    [['1,5 €', '2 €', '7 €'], ';', [1.5, 2, 7]],
  ])('%j with "%s" is %j', async (x, delimiter, expected) => {
    expect(await open({ x }, delimiter)).toMatchObject({ values: expected, questions: [] });
  });

  test.each([
    [['1.216', '987', '1.100'], ';', [1216, 987, 1100]],
    [['1.216', '987', '1.100'], ',', [1216, 987, 1100]],
    [['5.000', '12.000', '3.000'], ';', [5000, 12000, 3000]],
    [['7,459', '7,250', '7,100'], '\t', [7459, 7250, 7100]],
  ])('%j with "%s" is a question, and is shown as typed meanwhile', async (x, delimiter, thousands) => {
    const asked = await open({ x }, delimiter);
    expect(asked.questions[0].message).toMatch(/decimals or thousands/);
    expect(asked.warnings).toMatch(/decimals or thousands/);
    expect(asked.column.missingCount).toBe(0);
    expect(pageOfRows(asked.dataset, 0, 3, 1).flat()).toEqual(x);
    expect(asked.choose('Thousands')).toMatchObject({ values: thousands, questions: [] });
    expect(asked.choose('Decimals').values).toEqual(x.map((cell) => Number(cell.replace(',', '.'))));
  });

  test('the other columns settle what a column cannot, but never overrule it', async () => {
    const x = ['1.216', '2.345', '1.100'];
    const thousands = await open({ x, y: ['1,5', '2', '3'] }, ';');
    expect(thousands).toMatchObject({ values: [1216, 2345, 1100], warnings: expect.stringMatching(/read as 1216/) });
    expect(summariseDataset(thousands.dataset).columns[1].decimalMark).toBe('comma');
    expect((await open({ x, y: ['1.5', '2', '3'] }, ';')).values).toEqual([1.216, 2.345, 1.1]);
    expect((await open({ x, y: ['1.5', '2', '3'], z: ['1,5', '2', '3'] }, ';')).questions).toHaveLength(1);
    expect((await open({ x: ['1.216', '0.5', '3'], y: ['1,5', '2', '3'] }, ';')).values).toEqual([1.216, 0.5, 3]);
  });

  test('a slip of the mark is a stray, not a thousand', async () => {
    expect((await open({ x: ['1,5', '2,25', '1.216', '3'] }, ';')).choose('point marks decimals').values).toEqual([
      1.5, 2.25, 1.216, 3,
    ]);
    expect((await open({ x: ['1.5', '2.25', '2,5', '3'] })).choose('comma marks decimals').values).toEqual([
      1.5, 2.25, 2.5, 3,
    ]);
    expect((await open({ x: ['0.12', '0.5', '30%', '0.7'] })).questions[0].replaceable).toBe('30%');
  });

  test.each(['(1.5)', '1.5-'])('%s is offered as a negative number', async (cell) => {
    expect((await open({ x: [cell, 2.5, 3, 4] })).choose('negative').values[0]).toBe(-1.5);
  });

  test('a few doses stay categories until the type says otherwise', async () => {
    const x = ['5 mg', '10 mg', '20 mg', '5 mg'];
    expect((await open({ x })).column.levels).toHaveLength(3);
    expect((await open({ x }, ',', { columns: [{ name: 'x', type: 'continuous' }] })).values).toEqual([5, 10, 20, 5]);
  });

  test('stored numbers keep their value beside text with decimal commas', async () => {
    expect(view(await declaredSheet([1.216, '2,5', 3], {})).values).toEqual([1.216, 2.5, 3]);
  });

  test('one answer settles all the columns with the same doubt', async () => {
    const asked = await open({ x: ['1.216', '2.345', '1.100'], y: ['3.456', '4.567', '5.678'] }, ';');
    expect(asked.choose('Decimals, in all 2').dataset.queries).toEqual([]);
  });

  // The expected values are those that were written.
  test('numbers in any notation are read back, or asked about and then read back', async () => {
    const notations = [
      ['.', ''],
      ['.', ','],
      ['.', "'"],
      [',', ''],
      [',', '.'],
      [',', ' '],
      [',', '\u00a0'],
    ];
    const column = fc.record({
      notation: fc.constantFrom(...notations),
      minus: fc.constantFrom('-', '\u2212'),
      decimals: fc.integer({ min: 0, max: 4 }),
      digits: fc
        .integer({ min: 2, max: 9 })
        .chain((size) =>
          fc.uniqueArray(fc.integer({ min: -(10 ** size), max: 10 ** size }), { minLength: 6, maxLength: 6 }),
        ),
      delimiter: fc.constantFrom(',', ';', '\t', '|'),
    });
    const property = fc.asyncProperty(
      column,
      async ({ notation: [mark, separator], minus, decimals, digits, delimiter }) => {
        const values = digits.map((whole) => whole / 10 ** decimals);
        const write = (value) => {
          const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.');
          return (
            (value < 0 ? minus : '') + whole.replace(/\B(?=(\d{3})+$)/g, separator) + (fraction ? mark + fraction : '')
          );
        };
        let read = await open({ x: values.map(write), y: values.map((_, row) => `${row}${mark}5`) }, delimiter);
        if (read.questions.length > 0) {
          expect(decimals === 0 || decimals === 3 || separator !== '').toBe(true);
          read = read.choose(decimals === 3 ? 'Decimals' : 'housands');
        }
        expect(read.values).toEqual(values);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('dates', () => {
  test.each([
    ['31/03/2024', '2024-03-31'],
    ['3/31/2024', '2024-03-31'],
    ['31.3.2024', '2024-03-31'],
    ['2024/3/31', '2024-03-31'],
    ['31-Mar-24', '2024-03-31'],
    ['31MAR2024:14:30:00', '2024-03-31T14:30Z'],
    ['31. März 2024', '2024-03-31'],
    ['Sunday, March 31st, 2024', '2024-03-31'],
    ['3/31/45 12:05 AM', '1945-03-31T00:05Z'],
    ['3/31/2024 2:30:15 PM', '2024-03-31T14:30:15Z'],
  ])('%s is %s', async (cell, iso) => {
    expect(await open({ x: [cell, cell] })).toMatchObject({
      column: { type: 'date' },
      values: [day(iso), day(iso)],
      questions: [],
    });
  });

  const x = ['01/02/2024', '03/04/2024'];

  test('an order that nothing shows is a question', async () => {
    const asked = await open({ x });
    expect(asked.questions[0].message).toMatch(/order of day and month.*2024-02-01 or 2024-01-02/);
    expect(asked.column).toMatchObject({ type: 'text', missingCount: 0 });
    expect(asked.choose('Day first').values).toEqual([day('2024-02-01'), day('2024-04-03')]);
    expect(asked.choose('Month first').values).toEqual([day('2024-01-02'), day('2024-03-04')]);
  });

  test('another column can show it, and that is said', async () => {
    const read = await open({ x, y: ['12/31/2023', ''] });
    expect(read.values[0]).toBe(day('2024-01-02'));
    expect(read.warnings).toMatch(/month first, as in the file's other dates/);
    expect((await open({ x, y: ['12/31/2023', ''], z: ['31/12/2023', ''] })).questions).toHaveLength(1);
  });

  test('dates in both orders are a question, and those that do not fit the answer are strays', async () => {
    const { questions } = (await open({ x: ['13/01/2024', '01/13/2024', '14/01/2024'] })).choose('Day first');
    expect(questions[0].cells).toEqual([{ row: 2, text: '01/13/2024' }]);
  });

  test('a day that never was, or a bare number, is a stray', async () => {
    const { column, questions } = await open({ x: ['2023-02-28', '2023-02-30', '2023-03-01', 45000, '2023-03-02'] });
    expect(column.type).toBe('date');
    expect(questions.map(({ replaceable }) => replaceable)).toEqual(['2023-02-30', '45000']);
  });

  // Excel shows 45382 as 31 March 2024.
  test('serial numbers under the name of a date are offered as dates', async () => {
    const read = await open({ visit_date: [45382, 45383.5, 45384] });
    expect(read.choose('as dates').values.slice(0, 2)).toEqual([day('2024-03-31'), day('2024-04-01T12:00Z')]);
  });

  test('20240331 is a date once the type says so', async () => {
    const { values } = await open({ x: [20240331, ''] }, ',', { columns: [{ name: 'x', type: 'date' }] });
    expect(values).toEqual([day('2024-03-31'), NaN]);
  });

  test('dates in any spelling are read back, or asked about and then read back', async () => {
    const column = fc.record({
      days: fc.array(fc.integer({ min: day('1930-01-01'), max: day('2029-12-31') }), { minLength: 2, maxLength: 5 }),
      order: fc.constantFrom('dmy', 'mdy'),
      separator: fc.constantFrom('/', '-'),
      yearDigits: fc.constantFrom(2, 4),
      isPadded: fc.boolean(),
    });
    const property = fc.asyncProperty(column, async ({ days, order, separator, yearDigits, isPadded }) => {
      const write = (value) => {
        const [y, m, d] = new Date(value * 86_400_000).toISOString().slice(0, 10).split('-');
        const figures = { y: y.slice(-yearDigits), m: isPadded ? m : +m, d: isPadded ? d : +d };
        return [...order].map((part) => figures[part]).join(separator);
      };
      const read = await open({ x: days.map(write) });
      expect((read.questions.length > 0 ? read.choose(order === 'dmy' ? 'Day' : 'Month') : read).values).toEqual(days);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
