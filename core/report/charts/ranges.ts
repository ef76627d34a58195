import type { TopLevelSpec } from 'vega-lite';
import type { RangesExhibit } from '../../models/exhibit';
import type { ChartBlock } from '../document';
import type { Palette } from '../palette';
import {
  AXIS_HEIGHT,
  LABEL_WIDTH,
  POINT,
  chartBlock,
  framed,
  inParts,
  labelMargin,
  pixels,
  rowLabels,
  rowStripes,
  type Layer,
} from './chart';
import { scaleOf } from './scale';
import { shorten } from './text';

const ROW_STEP = 20;
const ROWS_PER_CHART = 32;
const X = { field: 'x', type: 'quantitative' } as const;

export function rangeCharts(exhibit: RangesExhibit): ChartBlock[] {
  return inParts(exhibit.title, exhibit.rows, ROWS_PER_CHART).map(({ title, items }) =>
    chartBlock(title, exhibit.caption, (palette) => draw(exhibit, items, palette)),
  );
}

function draw(exhibit: RangesExhibit, rows: RangesExhibit['rows'], palette: Palette): TopLevelSpec {
  const { rules = [] } = exhibit;
  const labels = rows.map(({ label }) => shorten(label, LABEL_WIDTH));
  const frame = { left: labelMargin(labels), right: 24, top: 2, bottom: AXIS_HEIGHT, height: rows.length * ROW_STEP };
  const extent = exhibit.rows.flatMap(({ value, whiskers = [], box = [] }) => [value, ...whiskers, ...box]);
  const { scale, axis } = scaleOf(exhibit.x, [...extent, ...rules], 8);
  const placed = rows.map((row, index) => ({ ...row, y: (index + 0.5) * ROW_STEP }));

  return framed(frame, [
    rowStripes(rows.length, ROW_STEP, frame, palette),
    {
      data: { values: rules.map((x) => ({ x })) },
      mark: { type: 'rule', color: palette.neutral, strokeDash: [2, 3] },
      encoding: { x: { ...X, scale, axis: { ...axis, title: exhibit.x.title, grid: false } } },
    },
    ...marks(
      placed.filter((row) => row.muted),
      palette.neutral,
    ),
    ...marks(
      placed.filter((row) => !row.muted),
      palette.accent,
    ),
    rowLabels(
      labels.map((label) => [label]),
      ROW_STEP,
    ),
  ]);
}

function marks(rows: (RangesExhibit['rows'][number] & { y: number })[], color: string): Layer[] {
  const span = { x: X, x2: { field: 'x2' }, y: pixels('y') };
  return [
    {
      data: { values: rows.flatMap(({ whiskers, y }) => (whiskers ? [{ x: whiskers[0], x2: whiskers[1], y }] : [])) },
      mark: { type: 'rule', color, strokeWidth: 1.25 },
      encoding: span,
    },
    {
      data: { values: rows.flatMap(({ box, y }) => (box ? [{ x: box[0], x2: box[1], y: y - 5, y2: y + 5 }] : [])) },
      mark: { type: 'rect', color, opacity: 0.35 },
      encoding: { ...span, y2: { field: 'y2' } },
    },
    {
      data: { values: rows.map(({ value, y }) => ({ x: value, y })) },
      mark: { type: 'point', filled: true, color, ...POINT },
      encoding: { x: X, y: pixels('y') },
    },
  ];
}
