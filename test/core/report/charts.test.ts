import { parse, View } from 'vega';
import { expressionInterpreter } from 'vega-interpreter';
import { compile } from 'vega-lite';
import { describe, expect, it } from 'vitest';
import { renderSvg } from '../../../core/report/charts/svg';
import { CHART_WIDTH } from '../../../core/report/document';
import { PALETTES } from '../../../core/report/palette';
import { profileBlocks } from '../../../core/report/profile-blocks';
import { resultBlocks } from '../../../core/report/result-blocks';
import { AWKWARD_NAMES, numberedNames, plotOf, profileOf, resultOf, scattered, term } from './fixtures';

const charts = (blocks) => blocks.filter((block) => block.kind === 'chart');
const plots = (exhibit) => resultBlocks(resultOf({ estimates: [], exhibits: [exhibit] }));
/** An A4 page less its margins and a caption, in CSS pixels. */
const PAGE_HEIGHT = 900;

/** The marks of a chart as the window draws it: by the interpreter, with no generated code. */
async function marksOf(specification) {
  const view = new View(parse(compile(specification).spec, undefined, { ast: true }), { expr: expressionInterpreter });
  await view.runAsync();
  const flatten = (mark) =>
    mark.marktype === 'group' ? mark.items.flatMap((group) => group.items.flatMap(flatten)) : mark.items;
  return flatten(view.scenegraph().root);
}

const CAPTIONED = { title: 'Title', caption: 'Caption.' };

const CASES = {
  '4 columns': () => profileBlocks(profileOf(150, numberedNames(4), scattered)),
  '48 columns': () => profileBlocks(profileOf(200, numberedNames(48), scattered)),
  '500 columns': () => profileBlocks(profileOf(100, numberedNames(500), scattered)),
  'one gap in three rows': () => profileBlocks(profileOf(3, ['a'], (row) => row === 1)),
  'awkward column names': () => profileBlocks(profileOf(50, AWKWARD_NAMES, (row, column) => (row + column) % 3 === 0)),
  'awkward terms': () => resultBlocks(resultOf({ estimates: AWKWARD_NAMES.map((name) => term(name, 0.2, 0.1)) })),
  '70 terms': () => resultBlocks(resultOf({ estimates: numberedNames(70).map((name) => term(name, 0.2, 0.1)) })),
  'no intervals': () => resultBlocks(resultOf({ estimates: [term('Age', 0)], comparisons: [] })),
  'a wild estimate': () => resultBlocks(resultOf({ estimates: [term('Rare', 900, 5000), term('Age', 0.1, 0.1)] })),
  'a plot': () => plots(plotOf([undefined], { y: { title: AWKWARD_NAMES[4], domain: [0, 5000] } })),
  'a plot in panels': () => plots(plotOf(AWKWARD_NAMES)),
  'an empty plot': () => plots(plotOf([])),
  bars: () =>
    plots(plotOf([], { series: [{ name: 'Rows', mark: 'bars', points: [1, 2, 4].map((x) => ({ x, y: 9 - x })) }] })),
  'a heat map': () =>
    plots({
      ...CAPTIONED,
      kind: 'heat map',
      shading: 'signed',
      columns: AWKWARD_NAMES,
      rows: numberedNames(50).map((label, i) => ({
        label,
        cells: AWKWARD_NAMES.map((_, j) => ({ value: j ? i - 9 * j : null })),
      })),
    }),
  'box plots': () =>
    plots({
      ...CAPTIONED,
      kind: 'ranges',
      x: { title: 'Coefficient' },
      rules: [-1, 1],
      rows: AWKWARD_NAMES.map((label, i) => ({
        label,
        value: i,
        box: [i - 1, i + 1],
        whiskers: [i - 3, i + 2],
        muted: i < 2,
      })),
    }),
};

describe.each(Object.keys(CASES))('the charts of %s', (name) => {
  it.each(['light', 'dark'])('compile without a warning and fit a page in the %s theme', async (theme) => {
    const blocks = charts(CASES[name]());
    expect(blocks.length).toBeGreaterThan(0);
    for (const { specifications, caption } of blocks) {
      const specification = JSON.parse(JSON.stringify(specifications[theme]));
      const warnings = [];
      compile(specification, { logger: { level() {}, info() {}, debug() {}, warn: (text) => warnings.push(text) } });
      expect(warnings).toEqual([]);

      const svg = await renderSvg(specification);
      const [width, height] = svg
        .match(/viewBox="0 0 ([\d.]+) ([\d.]+)"/)
        .slice(1)
        .map(Number);
      expect(width).toBeLessThanOrEqual(CHART_WIDTH);
      expect(height).toBeLessThanOrEqual(PAGE_HEIGHT);
      expect(svg + caption).not.toMatch(/NaN|undefined|Infinity/);
      expect(svg).toContain(PALETTES[theme].quietText);
      expect(svg).not.toContain(PALETTES[theme === 'light' ? 'dark' : 'light'].quietText);
    }
  });
});

describe('the forest plot', () => {
  const forestMarks = (result) => marksOf(charts(resultBlocks(result))[0].specifications.light);
  const points = (marks, shape) => marks.filter((mark) => mark.shape === shape && mark.y > 0);

  it('puts every fit on a log axis, per a round increase, without the intercept', async () => {
    const marks = await forestMarks(resultOf());
    const origin = marks.find((mark) => mark.mark.marktype === 'rule' && mark.datum.x === 1).x;
    const distances = [...points(marks, 'square'), ...points(marks, 'circle')].map(({ x }) => x - origin);
    // Age is 0.05 and 0.04 a year with a standard deviation of 10; smoking is 0.7 and 0.5.
    expect(distances.map((distance) => (0.5 * distance) / distances[0])).toEqual(
      [0.5, 0.7, 0.4, 0.5].map((logOdds) => expect.closeTo(logOdds, 9)),
    );
    // exp(10 (0.05 ± 1.96 × 0.01)), by hand.
    expect(marks.map(({ text }) => text)).toContain('1.65 (1.36 to 2.01) per 10');
    expect(marks.map(({ text }) => text)).not.toContain('Intercept');
  });

  it('keeps two terms with one label apart', async () => {
    const estimates = [term('a', 0.2, 0.1, { label: 'Dose' }), term('b', 0.4, 0.1, { label: 'Dose' })];
    const marks = await forestMarks(resultOf({ estimates }));
    expect(new Set(marks.filter(({ text }) => text === 'Dose').map(({ y }) => y)).size).toBe(2);
    expect(new Set(points(marks, 'square').map(({ y }) => y)).size).toBe(2);
  });

  it('marks an interval that it cuts', async () => {
    const comparisons = [{ label: 'Complete cases', rowsUsed: 20, estimates: [term('Smoker', 0.5, 40)] }];
    const marks = await forestMarks(resultOf({ comparisons }));
    expect([points(marks, 'triangle-left').length, points(marks, 'triangle-right').length]).toEqual([1, 1]);
  });

  it('shows awkward names as they are', async () => {
    const names = AWKWARD_NAMES.slice(0, 6);
    const marks = await forestMarks(resultOf({ estimates: names.map((name) => term(name, 0.2, 0.1)) }));
    expect(marks.map(({ text }) => text)).toEqual(expect.arrayContaining(names));
  });
});

it('marks in the UpSet plot the columns that each pattern lacks', async () => {
  // Five complete rows, three that lack a and c, and two that lack c.
  const profile = profileOf(10, ['a', 'b', 'c'], (row, column) => (column === 0 ? row >= 7 : column === 2 && row >= 5));
  const marks = await marksOf(charts(profileBlocks(profile)).at(-1).specifications.light);
  const texts = marks.filter(({ text }) => text);
  const dots = marks.filter((mark) => mark.mark.marktype === 'symbol' && mark.fill === PALETTES.light.missing);
  const read = dots.map((dot) => [texts.find(({ x }) => x === dot.x).text, texts.find(({ y }) => y === dot.y).text]);
  expect(read).toEqual([
    ['3', 'c'],
    ['3', 'a'],
    ['2', 'c'],
  ]);
});

it('draws a key for each series of a plot', async () => {
  const marks = await marksOf(charts(plots(plotOf([undefined])))[0].specifications.light);
  const keys = marks.filter(({ y, text }) => y < 0 && text === undefined);
  expect(keys.map(({ stroke, fill }) => stroke ?? fill)).toEqual(PALETTES.light.series.slice(0, 3));
});

it('keeps the colour of missing values out of results', () => {
  const blocks = JSON.stringify(resultBlocks(resultOf({ exhibits: [plotOf(['a', 'b'])] })));
  for (const { missing, series } of Object.values(PALETTES)) {
    expect(blocks).not.toContain(missing);
    expect(series).not.toContain(missing);
  }
});
