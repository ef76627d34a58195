import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { profileDataset } from '../../../core/profile/profile';
import { blockHtml } from '../../../core/report/block-html';
import { renderReport } from '../../../core/report/html';
import { outlineReport } from '../../../core/report/outline';
import { readDataset } from '../../../core/table/read';
import { AWKWARD_NAMES, plotOf, resultOf, term } from './fixtures';

const MARKUP = '<script>alert("x")</script>';
const patients = Array.from({ length: 60 }, (_, row) => ({
  id: `NHS-${70001 + row}`,
  name: `Patient Surname${row}x`,
  admitted: new Date(Date.UTC(1987, 0, 1 + 3 * row)).toISOString().slice(0, 10),
  weight: row % 4 === 0 ? '' : (61.0137 + ((row * 37) % 41)).toFixed(4),
  height: (151.0291 + ((row * 11) % 43)).toFixed(4),
  // One stray word, which the reader quotes in a warning.
  dose: row === 7 ? 'ask Dr Who' : String(4001.25 + row),
}));

let input;
let html;

beforeAll(async () => {
  const folder = await mkdtemp(join(tmpdir(), 'lacuna-test-'));
  const path = join(folder, 'registry.csv');
  await writeFile(path, [Object.keys(patients[0]), ...patients.map(Object.values)].join('\n'));
  const read = await readDataset(path, { missingCodes: [MARKUP], columns: [{ name: 'weight', label: MARKUP }] });
  await rm(folder, { recursive: true });

  const dataset = { ...read, source: { ...read.source, fileName: `</title>${MARKUP}.csv`, credit: MARKUP } };
  const table = { kind: 'table', title: MARKUP, caption: MARKUP, columns: [{ heading: MARKUP, format: 'text' }] };
  const result = resultOf({
    model: { name: 'Logistic regression', outcome: MARKUP, effect: 'odds ratio' },
    estimates: AWKWARD_NAMES.map((name) => term(name, 0.2, 0.1)),
    exhibits: [
      { ...table, rows: [[MARKUP]] },
      { ...table, rows: patients.map(({ id }) => [id]), patientLevel: true },
      plotOf([MARKUP], { caption: `"><img src=x>` }),
      plotOf(
        patients.map(({ name }) => name),
        { patientLevel: true, leading: true },
      ),
    ],
    details: [{ label: MARKUP, value: MARKUP }],
    warnings: [MARKUP],
    rowOutputs: dataset.columns,
  });
  input = {
    dataset,
    profile: profileDataset(dataset),
    results: [result],
    notes: [MARKUP],
    commands: [MARKUP],
    settings: { title: `</title>${MARKUP}`, notes: MARKUP, fields: { reasons: MARKUP }, groupBy: 'id' },
    date: new Date(2025, 2, 4),
  };
  html = await renderReport(input);
}, 60_000);

describe('the report', () => {
  it('keeps users’ text as text', () => {
    expect(html).toContain('&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt;');
    expect(html).not.toMatch(/<(script|img)/i);
    const count = (text) => html.split(text).length - 1;
    expect([count('</title>'), count('</style>'), count('</svg>')]).toEqual([1, 1, count('<svg')]);
  });

  it('needs nothing but itself', () => {
    expect(html).toContain(`content="default-src 'none';`);
    const tags = html.match(/<[a-z][^>]*>/gi).map((tag) => tag.replace(/"[^"]*"/g, '""'));
    expect(tags.filter((tag) => /\s(src|href|xlink:href|on\w+)=|^<(link|iframe|object|image)/i.test(tag))).toEqual([]);
    expect(html).not.toMatch(/url\((?!data:font\/woff2;base64,d09GMg|#)|@import/);
    // One column has gaps, so there is no chart of patterns.
    expect(html.match(/<svg/g).length).toBe(3);
  });

  it('embeds the alphabets that it uses and no others', () => {
    const [latin, cyrillic, greekExtended] = ['U+0000-00FF', 'U+0400-045F', 'U+1F00-1FFF'];
    expect([latin, cyrillic, greekExtended].map((range) => html.includes(range))).toEqual([true, true, false]);
  });

  it('holds no cell of any patient, in its text or in the data of its charts', () => {
    expect(input.dataset.warnings.join()).toContain('ask Dr Who');
    const everything = html + JSON.stringify(outlineReport(input));
    const cells = patients.flatMap(Object.values).filter(Boolean);
    expect(cells.filter((cell) => everything.includes(cell))).toEqual([]);
  });

  it('states the data, the assumption, the method and how to repeat it', () => {
    for (const text of [
      '4 March 2025',
      input.dataset.source.sha256,
      'Missing at random (MAR)',
      'Outcome missing (20)',
      'Seed: 7',
    ]) {
      expect(html).toContain(text);
    }
    expect(html).toContain('<h2>Result 1: Example</h2>');
  });

  it('is a profile alone when there are no results', async () => {
    const headings = (await renderReport({ ...input, results: [] })).match(/(?<=<h2>).*?(?=<\/h2>)/g);
    expect(headings).toEqual([
      'Summary',
      'Amount and pattern',
      'Interpretation',
      'Analyst’s notes',
      'Supplement',
      'Question and plan',
      'Flow of participants',
      'Complete against incomplete rows',
      'Assumption',
      'Reproducibility',
      'Checklist',
    ]);
  });
});

it('splits a table that is too wide for the page, repeating its first column and losing no cell', async () => {
  const cells = Array.from({ length: 30 }, (_, index) => `1,000,0${10 + index}`);
  const columns = ['Term', ...cells].map(() => ({ heading: 'Heading', align: 'right' }));
  const table = await blockHtml({ kind: 'table', title: 'Wide', columns, rows: [['Age', ...cells]] }, { tables: 0 });
  const parts = table.split('<table').slice(1);
  expect(parts.length).toBeGreaterThan(2);
  expect(parts.every((part) => part.includes('>Age<'))).toBe(true);
  expect(table.match(/1,000,0\d\d/g)).toEqual(cells);
});
