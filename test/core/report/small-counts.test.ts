import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../core/analysis/run';
import { profileDataset } from '../../../core/profile/profile';
import { outlineReport } from '../../../core/report/outline';
import { Screen } from '../../../core/report/small-counts/screen';
import { Threshold } from '../../../core/report/small-counts/threshold';
import { parseStep } from '../../../electron/command/step-text';
import { read } from '../table/files';
import { plotOf, resultOf } from './fixtures';

const screen = new Screen(new Threshold(5, [418, 416, 300]), ['Stage: 3 vs 1']);

describe('sentences', () => {
  it.each([
    ['3 rows (1%) lack it.', '[<5] rows lack it.'],
    ['1 row was dropped.', '[<5] rows were dropped.'],
    ['Only two patients died.', 'Only [<5] patients died.'],
    ['A wording nobody foresaw: 4 of them, n=2.', 'A wording nobody foresaw: [<5] of them, n=[<5].'],
    ['It used 416 of 418 rows.', 'It used [414–417] of 418 rows.'],
    ['It loses 116 of 416 rows and keeps 300.', 'It loses [hidden] of [414–417] rows and keeps 300.'],
    ['Of 40 women, 38 recovered.', 'Of [hidden] women, [hidden] recovered.'],
    ['There, 38 (95%) recovered.', 'There, [hidden] recovered.'],
    ['It is missing in 0.5%. It is recorded in >99%.', 'It is missing in [hidden]. It is recorded in [hidden].'],
    ['The fit includes 2 patients.', 'The fit includes [<5] patients.'],
  ])('%s', (text, hidden) => expect(screen.text(text)).toBe(hidden));

  it.each([
    '5 rows (1%) lack it. 0 rows lack both.',
    'In 418 rows, the odds ratio for Stage: 3 vs 1 was 2.10 (95% CI 1.20 to 3.40); the interval excludes 1.',
    'Result 2 used 3 imputations of 4 columns, with “Visit 1” (Rubin (1987)).',
  ])('leaves alone: %s', (text) => expect(screen.text(text)).toBe(text));
});

it('hides what adds up to a small count in a table, and the means of so few', () => {
  const headings = ['Group', 'Patients', 'Share', 'Mean', 'Terms'];
  const columns = headings.map((heading, index) => ({ heading, align: index === 0 ? 'left' : 'right' }));
  const rows = [
    ['A', '200', '47.8%', '61.5', '2'],
    ['B', '215', '51.4%', '58.1', '2'],
    ['C', '3', '0.7%', '93.2', '2'],
  ];
  expect(screen.block({ kind: 'table', title: 'T', columns, rows }).rows).toEqual([
    ['A', '[hidden]', '[hidden]', '61.5', '2'],
    ['B', '[hidden]', '[hidden]', '58.1', '2'],
    ['C', '[<5]', '[hidden]', '[hidden]', '2'],
  ]);
});

describe('a whole report', () => {
  /** Of 1,237 rows, 23 are filtered out, 29 lack x, 31 lack y and 37 have a rare level. None overlap. */
  async function input() {
    const lines = Array.from({ length: 1237 }, (_, row) => [
      row < 23 ? 'York' : 'Leeds',
      row >= 100 && row < 129 ? '' : (50 + 9 * Math.sin(row)).toFixed(3),
      row >= 200 && row < 231 ? '' : (7 + Math.cos(2.3 * row)).toFixed(3),
      row >= 300 && row < 337 ? 'rare' : 'usual',
      row % 3 === 0 ? 'A' : 'B',
    ]);
    const dataset = await read(['site,x,y,kind,arm', ...lines].join('\n'), {
      steps: [parseStep('filter site = Leeds')],
    });
    const roles = { outcome: ['y'], predictors: ['x', 'kind', 'arm'] };
    const plans = [
      ...['complete-case', 'em-linear', 'mice'].map((method) => ({ method, roles })),
      { method: 'mice', roles, options: { m: 5 }, procedure: { kind: 'sensitivity', column: 'x' } },
      { method: 'mice', roles, options: { m: 5 }, procedure: { kind: 'compare' } },
    ];
    const results = [];
    for (const plan of plans) results.push(await runAnalysis(dataset, plan));
    return { dataset, profile: profileDataset(dataset), results, date: new Date(2025, 2, 4) };
  }
  /** Every text, including those within charts. */
  const textsOf = (value) =>
    typeof value === 'string'
      ? [value]
      : Object.values(typeof value === 'object' ? (value ?? {}) : {}).flatMap(textsOf);

  it('holds neither the small counts, nor their complements, nor their percentages', async () => {
    const given = await input();
    const secrets = ['23', '29', '31', '37', '1,237', '1,185', '1,183', '1,177', '2.4%', '2.6%'];
    const found = (hideCountsUnder) => {
      const texts = textsOf(outlineReport({ ...given, settings: { hideCountsUnder, groupBy: 'arm' } }));
      const words = new Set(texts.flatMap((text) => text.match(/[−+]?\w[\w.,]*\w%?/g) ?? []));
      return secrets.filter((secret) => words.has(secret));
    };
    expect(found(0)).toEqual(secrets.filter((secret) => secret !== '1,185'));
    expect(found(40)).toEqual([]);
  }, 60_000);

  it('withholds the chart of a method unless it is declared free of counts', async () => {
    const dataset = await read('a,b\n1.5,2.5\n2.5,\n');
    const exhibits = [
      plotOf(['Undeclared'], { title: 'First' }),
      plotOf(['Declared'], { title: 'Second', countFree: true }),
      plotOf(['Of 3 rows'], { title: 'Third', countFree: true }),
    ];
    const results = [resultOf({ exhibits })];
    const settings = { hideCountsUnder: 5, sections: ['results'] };
    const [{ blocks }] = outlineReport({
      dataset,
      profile: profileDataset(dataset),
      results,
      settings,
      date: new Date(),
    }).sections;
    const charts = blocks.filter(({ kind }) => kind === 'chart').map(({ title }) => title);
    expect(charts).toEqual(['Odds ratios for Died', 'Second']);
    expect(blocks.at(-1).text).toMatch(/^Withheld.*“First” and “Third”/);
  });
});
