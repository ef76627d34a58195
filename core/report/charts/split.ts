import { formatPercent } from '../../common/words';
import type { SplitDistribution } from '../../profile/split';
import type { NamedColumn } from '../../profile/types';
import { columnLabel } from '../../table/column';
import { CHART_WIDTH, type ChartBlock } from '../document';
import { boxLayer, type Box } from './boxes';
import { chartBlock, framed, legend, textLayer, type PlacedText } from './chart';
import { LINE_HEIGHT, shorten, widestOf, wrap } from './text';
import { linearTicks } from './ticks';

const AXIS_ROOM = 38;
const PITCH = { x: CHART_WIDTH / 2, y: 140 };
const WIDTH = PITCH.x - AXIS_ROOM - 22;
const TITLE_ROOM = 24;
const HEIGHT = 80;

interface Panel {
  title: PlacedText;
  others: Box[];
  lacking: Box[];
  gridLines: Box[];
  shareTicks: PlacedText[];
  valueTicks: PlacedText[];
}

/** A small chart for each column, with a pair of bars for each bin or level. */
export function splitChart(
  title: string,
  caption: string,
  distributions: SplitDistribution[],
  by: NamedColumn,
): ChartBlock {
  const panels = distributions.map((distribution, index) =>
    panelOf(distribution, (index % 2) * PITCH.x, Math.floor(index / 2) * PITCH.y),
  );
  const name = shorten(columnLabel(by), 200);
  return chartBlock(title, caption, (palette) => {
    const key = legend(
      [
        { text: `Rows with ${name}`, colour: palette.neutral, shape: 'square' },
        { text: 'Rows without it', colour: palette.missing, shape: 'square' },
      ],
      -6,
      CHART_WIDTH - AXIS_ROOM,
    );
    const quiet = { color: palette.quietText, fontSize: 10 };
    const frame = {
      left: AXIS_ROOM,
      right: 2,
      top: key.height,
      bottom: 0,
      height: Math.ceil(panels.length / 2) * PITCH.y,
    };
    return framed(frame, [
      boxLayer(
        panels.flatMap((panel) => panel.gridLines),
        palette.faintLine,
      ),
      boxLayer(
        panels.flatMap((panel) => panel.others),
        palette.neutral,
      ),
      boxLayer(
        panels.flatMap((panel) => panel.lacking),
        palette.missing,
      ),
      textLayer(
        panels.map((panel) => panel.title),
        { align: 'left', fontWeight: 600 },
      ),
      textLayer(
        panels.flatMap((panel) => panel.shareTicks),
        { align: 'right', ...quiet },
      ),
      textLayer(
        panels.flatMap((panel) => panel.valueTicks),
        { align: 'center', ...quiet },
      ),
      ...key.layers,
    ]);
  });
}

function panelOf({ contrast, bins, lacking, others }: SplitDistribution, left: number, top: number): Panel {
  const base = top + TITLE_ROOM + HEIGHT;
  const slot = WIDTH / lacking.length;
  const tallest = Math.max(...lacking, ...others);
  const yOf = (share: number): number => base - (HEIGHT * share) / tallest;
  const barWidth = Math.min(0.42 * slot, 28);
  const bars = (shares: number[], side: number): Box[] =>
    shares.map((share, bin) => {
      const middle = left + (bin + 0.5) * slot;
      return { x: middle, x2: middle + side * barWidth, y: yOf(share), y2: base };
    });
  const shares = linearTicks(0, tallest, 4, 0.01);
  const valueTicks =
    'labels' in bins
      ? bins.labels.flatMap((label, bin) => wrap(label, slot).map((text, line) => ({ at: bin + 0.5, text, line })))
      : numberTicks(bins, lacking.length);
  return {
    title: { x: left, y: top + 10, text: shorten(columnLabel(contrast.column), 0.94 * WIDTH) },
    others: bars(others, -1),
    lacking: bars(lacking, 1),
    gridLines: shares.map((share) => ({ x: left, x2: left + WIDTH, y: yOf(share), y2: yOf(share) + 1 })),
    shareTicks: shares.map((share) => ({ x: left - 5, y: yOf(share), text: formatPercent(share) })),
    valueTicks: valueTicks.map(({ at, text, line }) => ({
      x: left + at * slot,
      y: base + 10 + line * LINE_HEIGHT,
      text,
    })),
  };
}

/** `at` counts bins. A whole number stands under its own bars, any other at their edge. */
function numberTicks(
  { start, width, whole }: { start: number; width: number; whole: boolean },
  count: number,
): { at: number; text: string; line: number }[] {
  const end = start + (whole ? count - 1 : count) * width;
  const write = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 12 });
  const room = Math.max(2, Math.min(8, Math.floor(WIDTH / (widestOf([write(start), write(end)]) + 14))));
  return linearTicks(start, end, room, width).map((value) => ({
    at: (value - start) / width + (whole ? 0.5 : 0),
    text: write(value + 0).replace('-', '−'),
    line: 0,
  }));
}
