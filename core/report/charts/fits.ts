import type { TopLevelSpec } from 'vega-lite';
import type { FitsExhibit } from '../../models/exhibit';
import { CHART_WIDTH, type Block, type TableBlock } from '../document';
import { ABSENT, formatEstimate, formatNumber, isRatio } from '../numbers';
import type { Palette } from '../palette';
import { capitalise } from '../phrases';
import { LABEL_WIDTH, POINT, chartBlock, framed, inParts, labelMargin, pixels, plotWidth } from './chart';
import { textLayer, type Layer } from './chart';
import { shorten } from './text';
import { linearTicks, ratioTicks } from './ticks';

type Term = FitsExhibit['terms'][number];

const ROW_STEP = 13;
const HEADING_ROOM = 17;
const TICK_ROOM = 18;
/** Two parts and their captions fit under a result's opening lines. */
const TALLEST = 330;
/** A plot that fits the page whole is not cut. */
const TALLEST_WHOLE = 710;
/** On the log scale. */
const LARGEST_RATIO = 30;

/** A forest plot with a panel for each term and a row for each fit, then the same figures as a table. */
export function fitsBlocks(exhibit: FitsExhibit): Block[] {
  const { terms, model } = exhibit;
  const ratio = isRatio(model.effect);
  const tallest = Math.max(...terms.map(heightOf));
  const caption =
    `${exhibit.caption} Points are ${model.effect}s and lines are 95% confidence intervals; the upright line at ` +
    (`${ratio ? 1 : 0} is no association. Each term has its own ${ratio ? 'log ' : ''}scale. A hollow point marks ` +
      'an interval that includes that line.');
  const perPart = terms.length * tallest <= TALLEST_WHOLE ? terms.length : Math.max(1, Math.floor(TALLEST / tallest));
  const parts = inParts(exhibit.title, terms, perPart);
  return [
    ...parts.map(({ title, items }) => chartBlock(title, caption, (palette) => draw(items, ratio, palette))),
    table(exhibit),
  ];
}

function heightOf({ fits }: Term): number {
  return HEADING_ROOM + fits.length * ROW_STEP + TICK_ROOM;
}

function table({ title, caption, model, terms }: FitsExhibit): TableBlock {
  return {
    kind: 'table',
    title,
    caption,
    columns: [
      { heading: 'Term', align: 'left' },
      { heading: 'Fit', align: 'left' },
      ...[capitalise(model.effect), '95% CI', 'p'].map((heading) => ({ heading, align: 'right' as const })),
    ],
    rows: terms.flatMap((term) =>
      term.fits.map(({ label, estimate }) => {
        const { value, interval = ABSENT, pValue = ABSENT } = formatEstimate(estimate, model.effect);
        return [term.label, label, value, interval, pValue];
      }),
    ),
  };
}

function draw(terms: Term[], ratio: boolean, palette: Palette): TopLevelSpec {
  const labels = terms.flatMap(({ fits }) => fits.map(({ label }) => shorten(label, LABEL_WIDTH)));
  const margins = { left: labelMargin(labels) + 12, right: 24 };
  let height = 0;
  const panels = terms.map((term) => {
    height += heightOf(term);
    return placePanel(term, ratio, height - heightOf(term), plotWidth(margins));
  });
  const rows = panels.flatMap((panel) => panel.rows);
  const box = { x: pixels('x'), x2: { field: 'x2' }, y: pixels('y'), y2: { field: 'y2' } };

  const marks = [false, true].flatMap((main): Layer[] => {
    const color = main ? palette.accent : palette.quietText;
    const own = rows.filter((row) => row.main === main);
    return [
      {
        data: { values: own.map(({ lower, upper, y }) => ({ x: lower, x2: upper, y, y2: y })) },
        mark: { type: 'rule', color, strokeWidth: main ? 1.75 : 1.1 },
        encoding: box,
      },
      ...[false, true].map((hollow): Layer => ({
        data: { values: own.filter((row) => row.hollow === hollow).map(({ x, y }) => ({ x, y })) },
        mark: {
          type: 'point',
          shape: main ? 'square' : 'circle',
          ...POINT,
          stroke: color,
          fill: hollow ? palette.surface : color,
        },
        encoding: { x: pixels('x'), y: pixels('y') },
      })),
    ];
  });
  return framed({ ...margins, top: 2, bottom: 2, height }, [
    {
      data: { values: panels.map(({ y, y2 }) => ({ x: -margins.left, x2: CHART_WIDTH - margins.left, y, y2 })) },
      mark: { type: 'rect', color: palette.surface },
      encoding: box,
    },
    {
      data: { values: panels.flatMap(({ ticks, y2 }) => ticks.map(({ x }) => ({ x, x2: x, y: y2, y2: y2 + 3 }))) },
      mark: { type: 'rule', color: palette.line },
      encoding: box,
    },
    {
      data: { values: panels.map(({ none, y, y2 }) => ({ x: none, x2: none, y, y2 })) },
      mark: { type: 'rule', color: palette.quietText },
      encoding: box,
    },
    ...marks,
    textLayer(
      panels.map(({ y }, index) => ({
        x: -margins.left,
        y: y - 9,
        text: shorten(terms[index].label, 0.9 * CHART_WIDTH),
      })),
      { align: 'left', fontWeight: 600 },
    ),
    textLayer(
      rows.map(({ y }, index) => ({ x: 8 - margins.left, y, text: labels[index] })),
      { align: 'left' },
    ),
    textLayer(
      panels.flatMap(({ ticks }) => ticks),
      { align: 'center', color: palette.quietText, fontSize: 10 },
    ),
  ]);
}

/** In pixels. */
interface Panel {
  y: number;
  y2: number;
  none: number;
  ticks: { x: number; y: number; text: string }[];
  rows: { x: number; lower: number; upper: number; y: number; main: boolean; hollow: boolean }[];
}

function placePanel({ fits }: Term, ratio: boolean, top: number, width: number): Panel {
  const bounded = (link: number): number => (ratio ? Math.max(-LARGEST_RATIO, Math.min(LARGEST_RATIO, link)) : link);
  const figures = fits.map(({ estimate: { estimate, lower = estimate, upper = estimate } }) =>
    [estimate, lower, upper].map(bounded),
  );
  const [least, most] = [Math.min(0, ...figures.flat()), Math.max(0, ...figures.flat())];
  const margin = 0.04 * (most - least) || 1;
  const [low, high] = [least - margin, most + margin];
  const place = (link: number): number => (width * (link - low)) / (high - low);
  const [y, y2] = [top + HEADING_ROOM, top + HEADING_ROOM + fits.length * ROW_STEP];
  return {
    y,
    y2,
    none: place(0),
    ticks: (ratio ? ratioTicks(Math.exp(low), Math.exp(high)) : linearTicks(low, high, 7)).map((tick) => ({
      x: place(ratio ? Math.log(tick) : tick),
      y: y2 + 10,
      text: Math.abs(tick) >= 1e4 ? formatNumber(tick) : String(tick).replace('-', '−'),
    })),
    rows: figures.map(([estimate, lower, upper], row) => ({
      x: place(estimate),
      lower: place(lower),
      upper: place(upper),
      y: y + (row + 0.5) * ROW_STEP,
      main: fits[row].main,
      hollow: lower <= 0 && upper >= 0,
    })),
  };
}
