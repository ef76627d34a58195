import type { Together } from '../../profile/types';
import { columnLabel } from '../../table/column';
import type { ChartBlock } from '../document';
import { boxLayer, outlineLayer, type Box } from './boxes';
import { LABEL_WIDTH, chartBlock, framed, labelMargin, legend, plotWidth, textLayer, type LegendEntry } from './chart';
import { shorten } from './text';

const WIDEST_CELL = 30;
/** From this width, a square has room for its correlation. */
const WRITTEN_CELL = 24;
const NUMBER_WIDTH = 20;
/** Weaker correlations are left blank. */
const WEAKEST = 0.05;
/** The strongest shade on which the text can still be read. */
const STRONGEST = 0.7;

/** A clustered map of correlations. Its lines are numbered, so that the names need be written only once. */
export function togetherMap({ columns, groups, map: { lines, correlations } }: Together, caption: string): ChartBlock {
  const labels = lines.map(([first, ...rest]) => {
    const more = rest.length > 0 ? ` and ${rest.length} more` : '';
    return shorten(columnLabel(columns[first]), LABEL_WIDTH - (more ? 90 : 20)) + more;
  });
  const margins = { left: labelMargin(labels) + NUMBER_WIDTH, right: 2 };
  const width = Math.min(WIDEST_CELL, plotWidth(margins) / lines.length);
  const height = Math.min(width, lines.length > 20 ? 14 : 20);
  const written = width >= WRITTEN_CELL;
  const boxOf = (row: number, column: number, span = 1): Box => ({
    x: column * width,
    x2: (column + span) * width - 1,
    y: row * height,
    y2: (row + span) * height - 1,
  });
  const cells = correlations
    .flatMap((values, row) => values.map((value, column) => ({ value, row, column })))
    .filter(({ value, row, column }) => Math.abs(value) >= WEAKEST && (row !== column || lines[row].length > 1));
  const shades = (sign: number): Box[] =>
    cells
      .filter(({ value }) => Math.sign(value) === sign)
      .map(({ value, row, column }) => ({
        ...boxOf(row, column),
        opacity: (written ? STRONGEST : 1) * Math.abs(value),
      }));
  const outlines = groups.flatMap(({ positions }) => {
    const inside = lines.flatMap(([first], line) => (positions.includes(first) ? [line] : []));
    return inside.length > 0 ? [boxOf(inside[0], inside[0], inside.length)] : [];
  });
  const diagonal = lines.flatMap((line, index) => (line.length === 1 ? [boxOf(index, index)] : []));
  const figures = cells.map(({ value, row, column }) => ({
    x: (column + 0.5) * width - 0.5,
    y: (row + 0.5) * height,
    text: value.toFixed(1).replace('-', '−'),
  }));
  const middleOf = (line: number): number => (line + 0.5) * height;

  return chartBlock('Columns that go missing together', caption, (palette) => {
    const opacity = written ? STRONGEST : 1;
    const entries: LegendEntry[] = [
      { text: 'Missing together', colour: palette.missing, shape: 'square', opacity },
      { text: 'One missing when the other is recorded', colour: palette.accent, shape: 'square', opacity },
    ];
    const key = legend(shades(-1).length > 0 ? entries : entries.slice(0, 1), 0, plotWidth(margins), 20);
    const quiet = { color: palette.quietText, fontSize: lines.length > 24 ? 8 : 10 };
    return framed({ ...margins, top: key.height, bottom: 2, height: lines.length * height }, [
      boxLayer([boxOf(0, 0, lines.length)], palette.surface),
      boxLayer(diagonal, palette.observed),
      boxLayer(shades(1), palette.missing),
      boxLayer(shades(-1), palette.accent),
      outlineLayer(outlines, palette.text),
      textLayer(written ? figures : [], { align: 'center', fontSize: 10 }),
      textLayer(
        labels.map((text, line) => ({ x: -NUMBER_WIDTH - 6, y: middleOf(line), text })),
        { align: 'right' },
      ),
      textLayer(
        lines.map((_, line) => ({ x: -6, y: middleOf(line), text: String(line + 1) })),
        { align: 'right', ...quiet },
      ),
      textLayer(
        lines.map((_, line) => ({ x: (line + 0.5) * width, y: -8, text: String(line + 1) })),
        { align: 'center', ...quiet },
      ),
      ...key.layers,
    ]);
  });
}
