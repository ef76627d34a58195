import type { Config, TopLevelSpec } from 'vega-lite';
import { isolatedText } from '../direction';
import { CHART_WIDTH, type ChartBlock } from '../document';
import { FONT_FAMILY, PALETTES, type Palette } from '../palette';
import { FONT_SIZE, LINE_HEIGHT, shorten, textWidth, widestOf } from './text';

/**
 * What all charts share. Marks are placed and grouped by number; users' text is only ever the value of a `text` field
 * or a title, so it cannot merge two rows or be read as a field name or an expression.
 */

export type Layer = Extract<TopLevelSpec, { layer: unknown }>['layer'][number];

export interface Frame {
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** Of the plotting area. */
  height: number;
}

/** Room under the plotting area for an axis with its title. */
export const AXIS_HEIGHT = 42;
/** The most that a row's label may take. */
export const LABEL_WIDTH = 230;
const LABEL_GAP = 10;

function configuration(palette: Palette): Config {
  return {
    font: FONT_FAMILY,
    background: 'transparent',
    // The caption is the text alternative; a label on each of thousands of marks would only bury it.
    aria: false,
    view: { stroke: null },
    text: { color: palette.text, fontSize: FONT_SIZE, lineHeight: LINE_HEIGHT },
    axis: {
      domainColor: palette.line,
      tickColor: palette.line,
      tickSize: 4,
      // Every axis lists its own ticks, which Vega would thin to this count.
      tickCount: 50,
      gridColor: palette.faintLine,
      labelColor: palette.quietText,
      labelFontSize: FONT_SIZE - 1,
      labelPadding: 3,
      labelExpr: "datum.label === '0e+0' ? '0' : datum.label",
      labelFlush: false,
      labelSeparation: 6,
      titleColor: palette.quietText,
      titleFontSize: FONT_SIZE,
      titleFontWeight: 400,
      titlePadding: 8,
    },
    axisY: { domain: false, ticks: false, labelPadding: 6 },
  };
}

/** Every `text` and `title` of a specification, with its right-to-left names set apart. */
function withIsolatedText<Part>(part: Part, key = ''): Part {
  if (typeof part === 'string') return (key === 'text' || key === 'title' ? isolatedText(part) : part) as Part;
  if (Array.isArray(part)) return part.map((item) => withIsolatedText(item, key)) as Part;
  if (typeof part !== 'object' || part === null) return part;
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, withIsolatedText(value, name)])) as Part;
}

export function chartBlock(title: string, caption: string, draw: (palette: Palette) => TopLevelSpec): ChartBlock {
  const themed = (palette: Palette): TopLevelSpec => ({
    ...withIsolatedText(draw(palette)),
    config: configuration(palette),
  });
  return {
    kind: 'chart',
    title,
    caption,
    specifications: { light: themed(PALETTES.light), dark: themed(PALETTES.dark) },
  };
}

/** Splits a chart that would not fit a page into parts of like size, each with its title. */
export function inParts<Item>(title: string, items: readonly Item[], most: number): { title: string; items: Item[] }[] {
  const parts = Math.ceil(items.length / most);
  const size = Math.ceil(items.length / parts);
  return Array.from({ length: parts }, (_, part) => ({
    title: parts > 1 ? `${title}, part ${part + 1} of ${parts}` : title,
    items: items.slice(part * size, (part + 1) * size),
  }));
}

export function plotWidth({ left, right }: Pick<Frame, 'left' | 'right'>): number {
  return CHART_WIDTH - left - right;
}

/** Layers in a plotting area with fixed margins, `CHART_WIDTH` wide in all. */
export function framed({ height, ...padding }: Frame, layer: Layer[]): Extract<TopLevelSpec, { layer: unknown }> {
  return { width: plotWidth(padding), height, padding, autosize: { type: 'none' }, layer };
}

/** A position in pixels from the plotting area's top left corner. */
export function pixels(field: string): { field: string; type: 'quantitative'; scale: null; axis: null } {
  return { field, type: 'quantitative', scale: null, axis: null };
}

export interface PlacedText {
  x: number;
  y: number;
  text: string;
}

export function textLayer(
  values: PlacedText[],
  style: { align: 'left' | 'center' | 'right'; color?: string; fontSize?: number; fontWeight?: 600; angle?: number },
): Layer {
  return {
    data: { values },
    mark: { type: 'text', baseline: 'middle', ...style },
    encoding: { x: pixels('x'), y: pixels('y'), text: { field: 'text' } },
  };
}

/** The left margin that these lines of row labels need. */
export function labelMargin(lines: readonly string[]): number {
  return widestOf(lines) + LABEL_GAP + 4;
}

/** Labels of one or more lines, left of rows that are `step` pixels apart from `top` down. */
export function rowLabels(labels: readonly (readonly string[])[], step: number, top = 0): Layer {
  const values = labels.flatMap((lines, row) =>
    lines.map((text, line) => ({
      x: -LABEL_GAP,
      y: top + (row + 0.5) * step + (line - (lines.length - 1) / 2) * LINE_HEIGHT,
      text,
    })),
  );
  return textLayer(values, { align: 'right' });
}

/** A tint behind every other row, to lead the eye from a label to its marks. */
export function rowStripes(rowCount: number, step: number, frame: Frame, palette: Palette, top = 0): Layer {
  const values = Array.from({ length: Math.ceil(rowCount / 2) }, (_, pair) => ({
    x: -frame.left,
    x2: CHART_WIDTH - frame.left,
    y: top + 2 * pair * step,
    y2: top + (2 * pair + 1) * step,
  }));
  return {
    data: { values },
    mark: { type: 'rect', color: palette.surface },
    encoding: { x: pixels('x'), x2: { field: 'x2' }, y: pixels('y'), y2: { field: 'y2' } },
  };
}

export interface LegendEntry {
  text: string;
  colour: string;
  shape: 'circle' | 'square' | 'diamond' | 'triangle-up' | 'line' | 'dashed line';
  opacity?: number;
}

const LEGEND_LINE = 18;

/** A legend that flows over as many lines as it needs, from `left` and ending `above` pixels over the plotting area. */
export function legend(
  entries: LegendEntry[],
  left: number,
  width: number,
  above = 6,
): { height: number; layers: Layer[] } {
  let [x, line] = [0, 0];
  const placed = entries.map((entry) => {
    const text = shorten(entry.text, width - 24);
    const length = 22 + textWidth(text);
    if (x > 0 && x + length > width) [x, line] = [0, line + 1];
    x += length + 16;
    return { ...entry, text, x: left + x - length - 16, line };
  });
  const height = entries.length > 0 ? (line + 1) * LEGEND_LINE + above : 0;
  const layers = placed.flatMap(({ text, colour, shape, opacity = 1, x, line }): Layer[] => {
    const y = (line + 0.5) * LEGEND_LINE - height;
    const isLine = shape === 'line' || shape === 'dashed line';
    const symbol: Layer = isLine
      ? {
          data: { values: [{ x, x2: x + 16, y }] },
          mark: { type: 'rule', color: colour, strokeWidth: 1.5, strokeDash: dashOf(shape) },
          encoding: { x: pixels('x'), x2: { field: 'x2' }, y: pixels('y') },
        }
      : {
          data: { values: [{ x: x + 10, y }] },
          mark: { type: 'point', shape, color: colour, filled: true, ...POINT, size: 60, opacity },
          encoding: { x: pixels('x'), y: pixels('y') },
        };
    return [symbol, textLayer([{ x: x + 22, y, text }], { align: 'left' })];
  });
  return { height, layers };
}

export const POINT = { size: 44, opacity: 1, strokeWidth: 1.25 };

export function dashOf(mark: string): number[] {
  return mark === 'dashed line' ? [4, 3] : [1, 0];
}
