import type { TopLevelSpec } from 'vega-lite';
import type { PlotExhibit, Series } from '../../models/exhibit';
import { CHART_WIDTH, type ChartBlock } from '../document';
import type { Palette } from '../palette';
import { POINT, chartBlock, dashOf, inParts, legend, textLayer, type Layer, type LegendEntry } from './chart';
import { scaleOf } from './scale';
import { shorten, wrap } from './text';

/** Room left of each plotting area for the y axis's labels, and left of those for its title. */
const TICK_ROOM = 52;
const TITLE_ROOM = 18;
const RIGHT_ROOM = 16;
const PANELS_PER_CHART = 12;
/** With more intervals than this along a line, they are drawn as a band. */
const MOST_BARS = 12;

type Panel = string | undefined;

export function plotCharts(exhibit: PlotExhibit): ChartBlock[] {
  const named = new Set(exhibit.series.flatMap(({ points }) => points.map((point) => point.panel)));
  named.delete(undefined);
  const panels: Panel[] = named.size > 0 ? [...named] : [undefined];
  const columns = panels.length === 4 ? 2 : Math.min(3, panels.length);
  return inParts(exhibit.title, panels, PANELS_PER_CHART).map(({ title, items }) =>
    chartBlock(title, exhibit.caption, (palette) => draw(exhibit, items, columns, palette)),
  );
}

function draw(exhibit: PlotExhibit, panels: Panel[], columns: number, palette: Palette): TopLevelSpec {
  const width = Math.floor((CHART_WIDTH - TITLE_ROOM - RIGHT_ROOM) / columns) - TICK_ROOM;
  // A trace needs only to show whether it levels off.
  const height = [exhibit.trace ? 120 : 190, 130, 78][columns - 1];
  const names = [...new Set(exhibit.series.map((series) => series.name))];
  const colourOf = (name: string): string => palette.series[names.indexOf(name) % palette.series.length];
  const entries = names.map((name): LegendEntry => {
    const mark = exhibit.series.find((series) => series.name === name)?.mark;
    return {
      text: name,
      colour: colourOf(name),
      shape: mark === 'line' || mark === 'dashed line' ? mark : mark === 'bars' ? 'square' : 'circle',
    };
  });
  const allPoints = exhibit.series.flatMap((series) => series.points);
  const bars = exhibit.series.filter((series) => series.mark === 'bars').flatMap(({ points }) => barsOf(points));
  const xValues = [...allPoints.map((point) => point.x), ...bars.flatMap(({ x, x2 }) => [x, x2])];
  const rulesOn = (axis: 'x' | 'y'): number[] =>
    (exhibit.rules ?? []).filter((rule) => rule.axis === axis).map((rule) => rule.value);
  const x = scaleOf(exhibit.x, [...xValues, ...rulesOn('x')], columns === 1 ? 9 : 5);

  const titles = panels.map((panel) => (panel === undefined ? [] : wrap(panel, 0.94 * (width + RIGHT_ROOM))));

  const views = panels.map((panel, index) => {
    // A point without a panel belongs to all of them.
    const inPanel = (point: Series['points'][number]): boolean => point.panel === undefined || point.panel === panel;
    const yValues = allPoints.filter(inPanel).flatMap(({ y, lower = y, upper = y }) => [y, lower, upper]);
    const y = scaleOf(exhibit.y, [...yValues, ...rulesOn('y'), ...(bars.length > 0 ? [0] : [])], columns === 1 ? 7 : 5);
    const axes: Layer = {
      data: { values: [] },
      mark: { type: 'point' },
      encoding: {
        x: { ...X, scale: x.scale, axis: { ...x.axis, grid: false } },
        y: { ...Y, scale: y.scale, axis: { ...y.axis, labelLimit: TICK_ROOM + 2 } },
      },
    };
    const series = exhibit.series.flatMap((one) =>
      seriesLayers({ ...one, points: one.points.filter(inPanel) }, colourOf(one.name), exhibit),
    );
    return {
      width,
      height,
      layer: [axes, ...ruleLayers(exhibit, x.scale.domain, width, palette), ...series, panelTitle(titles[index])],
    };
  });

  // Panels sit on a grid of fixed pitch. The first carries the legend and the axis titles, which all of them share.
  const titleRoom = 6 + 13 * Math.max(...titles.map((lines) => lines.length));
  const rowGap = 28 + titleRoom;
  const gridWidth = Math.min(columns, panels.length) * (width + TICK_ROOM) - TICK_ROOM;
  const gridHeight = Math.ceil(panels.length / columns) * (height + rowGap) - rowGap;
  const key = legend(names.length > 1 ? entries : [], 0, CHART_WIDTH - TICK_ROOM - TITLE_ROOM - 4, titleRoom + 6);
  const quiet = { align: 'center', color: palette.quietText } as const;
  const shared: Layer[] = [
    ...key.layers,
    textLayer([{ x: gridWidth / 2, y: gridHeight + 32, text: shorten(exhibit.x.title, gridWidth) }], quiet),
    textLayer([{ x: -TICK_ROOM - 10, y: gridHeight / 2, text: shorten(exhibit.y.title, gridHeight + 70) }], {
      ...quiet,
      angle: 270,
    }),
  ];
  views[0].layer.push(...shared);
  return { concat: views, columns, bounds: 'flush', spacing: { row: rowGap, column: TICK_ROOM }, padding: 1 };
}

function panelTitle(lines: string[]): Layer {
  const values = lines.map((text, line) => ({ x: 0, y: 13 * (line - lines.length) + 1, text }));
  return textLayer(values, { align: 'left', fontWeight: 600 });
}

const X = { field: 'x', type: 'quantitative' } as const;
const Y = { field: 'y', type: 'quantitative' } as const;

function barsOf(points: Series['points']): { x: number; x2: number; y: number; y2: number }[] {
  const places = [...new Set(points.map((point) => point.x))].sort((a, b) => a - b);
  const gaps = places.slice(1).map((place, index) => place - places[index]);
  const half = 0.46 * (gaps.length > 0 ? Math.min(...gaps) : 1);
  return points.map(({ x, y }) => ({ x: x - half, x2: x + half, y, y2: 0 }));
}

function seriesLayers({ mark, points }: Series, color: string, exhibit: PlotExhibit): Layer[] {
  if (points.length === 0) return [];
  const clip = Boolean(exhibit.x.domain ?? exhibit.y.domain);
  if (mark === 'bars') {
    const encoding = { x: X, x2: { field: 'x2' }, y: Y, y2: { field: 'y2' } };
    return [{ data: { values: barsOf(points) }, mark: { type: 'rect', color, opacity: 0.7, clip }, encoding }];
  }
  const data = { values: points.map(({ x, y }, order) => ({ x, y, order })) };
  const intervals = points.flatMap(({ x, lower, upper }) =>
    lower === undefined || upper === undefined ? [] : [{ x, y: lower, y2: upper }],
  );
  const layers: Layer[] = [];
  if (intervals.length > 0) {
    const band = mark !== 'points' && intervals.length > MOST_BARS;
    layers.push({
      data: { values: intervals },
      mark: band ? { type: 'area', color, opacity: 0.16, clip } : { type: 'rule', color, strokeWidth: 1.25, clip },
      encoding: { x: X, y: Y, y2: { field: 'y2' } },
    });
    if (!band) {
      layers.push({
        data: {
          values: intervals.flatMap(({ x, y, y2 }) => [
            { x, y },
            { x, y: y2 },
          ]),
        },
        mark: { type: 'point', shape: 'stroke', color, ...POINT, clip },
        encoding: { x: X, y: Y },
      });
    }
  }
  if (mark !== 'points') {
    layers.push({
      data,
      mark: { type: 'line', color, strokeWidth: 1.5, strokeDash: dashOf(mark), strokeJoin: 'round', clip },
      encoding: { x: X, y: Y, order: { field: 'order', type: 'quantitative' } },
    });
  }
  if (mark === 'points' || mark === 'line and points') {
    const crowded = points.length > 200 ? { size: 12, opacity: 0.55 } : { size: mark === 'points' ? 50 : 30 };
    layers.push({
      data,
      mark: { type: 'point', filled: true, color, ...POINT, ...crowded, clip },
      encoding: { x: X, y: Y },
    });
  }
  return layers;
}

function ruleLayers({ rules = [] }: PlotExhibit, [low, high]: number[], width: number, palette: Palette): Layer[] {
  return rules.flatMap(({ axis, value, label }): Layer[] => {
    const data = { values: [{ [axis]: value, text: shorten(label ?? '', width / 2) }] };
    const encoding = axis === 'x' ? { x: X } : { y: Y };
    const line: Layer = { data, mark: { type: 'rule', color: palette.neutral, strokeDash: [2, 3] }, encoding };
    if (!label) return [line];
    const inward =
      value > (low + high) / 2 ? ({ dx: -4, align: 'right' } as const) : ({ dx: 4, align: 'left' } as const);
    const place =
      axis === 'x'
        ? ({ y: 2, ...inward, baseline: 'top' } as const)
        : ({ x: width, dy: -3, align: 'right', baseline: 'bottom' } as const);
    const mark = { type: 'text', color: palette.quietText, fontSize: 10, ...place } as const;
    return [line, { data, mark, encoding: { ...encoding, text: { field: 'text' } } }];
  });
}
