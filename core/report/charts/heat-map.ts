import type { TopLevelSpec } from 'vega-lite';
import { formatPercent } from '../../common/words';
import type { HeatMapExhibit } from '../../models/exhibit';
import type { ChartBlock } from '../document';
import { ABSENT, formatNumber } from '../numbers';
import type { Palette } from '../palette';
import {
  LABEL_WIDTH,
  chartBlock,
  framed,
  inParts,
  labelMargin,
  pixels,
  plotWidth,
  rowLabels,
  textLayer,
  type Layer,
} from './chart';
import { LINE_HEIGHT, shorten, wrap } from './text';

const ROW_STEP = 19;
const ROWS_PER_CHART = 36;
const WIDEST_CELL = 110;
/** The strongest shade on which the text can still be read. */
const STRONGEST = 0.6;

export function heatMaps(exhibit: HeatMapExhibit): ChartBlock[] {
  return inParts(exhibit.title, exhibit.rows, ROWS_PER_CHART).map(({ title, items }) =>
    chartBlock(title, exhibit.caption, (palette) => draw(exhibit, items, palette)),
  );
}

function draw(exhibit: HeatMapExhibit, rows: HeatMapExhibit['rows'], palette: Palette): TopLevelSpec {
  const { shading, columns } = exhibit;
  const labels = rows.map(({ label }) => shorten(label, LABEL_WIDTH));
  const margins = { left: labelMargin(labels), right: 2 };
  const width = Math.min(WIDEST_CELL, plotWidth(margins) / columns.length);
  const headings = columns.map((heading) => wrap(heading, width - 4));
  const magnitudes = exhibit.rows.flatMap(({ cells }) => cells.map(({ value }) => Math.abs(value ?? 0)));
  const largest = shading === 'signed' ? magnitudes.reduce((a, b) => Math.max(a, b), 0) || 1 : 1;
  const write = shading === 'signed' ? formatNumber : formatPercent;

  const cells = rows.flatMap((row, i) =>
    row.cells.map(({ value, text }, j) => ({
      value: value ?? 0,
      text: shorten(text ?? (value === null ? ABSENT : write(value)), width - 2),
      x: j * width,
      y: i * ROW_STEP,
    })),
  );
  const shades = (shown: typeof cells, color: string, opacityOf: (value: number) => number): Layer => ({
    data: {
      values: shown.map(({ x, y, value }) => ({
        x,
        x2: x + width - 1,
        y,
        y2: y + ROW_STEP - 1,
        opacity: opacityOf(value),
      })),
    },
    mark: { type: 'rect', color },
    encoding: {
      x: pixels('x'),
      x2: { field: 'x2' },
      y: pixels('y'),
      y2: { field: 'y2' },
      opacity: { field: 'opacity', type: 'quantitative', scale: null, legend: null },
    },
  });
  const strength = (value: number): number => (STRONGEST * Math.abs(value)) / largest;
  const [positive, negative] = [cells.filter(({ value }) => value > 0), cells.filter(({ value }) => value < 0)];
  const headingLines = headings.flatMap((lines, j) =>
    lines.map((text, line) => ({ x: (j + 0.5) * width, y: (line - lines.length) * LINE_HEIGHT + 2, text })),
  );

  const top = 6 + LINE_HEIGHT * Math.max(...headings.map((lines) => lines.length));
  return framed({ ...margins, top, bottom: 2, height: rows.length * ROW_STEP }, [
    shades(cells, palette.surface, () => 1),
    shades(positive, shading === 'missing' ? palette.missing : palette.accent, strength),
    shades(negative, palette.series[1], strength),
    textLayer(
      cells.map(({ x, y, text }) => ({ x: x + width / 2, y: y + ROW_STEP / 2, text })),
      { align: 'center' },
    ),
    textLayer(headingLines, { align: 'center', fontWeight: 600, color: palette.quietText }),
    rowLabels(
      labels.map((label) => [label]),
      ROW_STEP,
    ),
  ]);
}
