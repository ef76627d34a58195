import { CHART_WIDTH, type ChartBlock } from '../document';
import { chartBlock, framed, pixels, textLayer, type Layer } from './chart';
import { wrap } from './text';

/** A box of the main line. `leftOut` lists what was lost on the way to it. The first line of each is its title. */
export interface FlowStage {
  lines: string[];
  leftOut?: string[];
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
  lines: { text: string; bold: boolean }[];
  aside: boolean;
}

const MAIN = { x: 1, width: 310 };
const ASIDE = { x: 350, width: CHART_WIDTH - 351 };
const LINE = 15;
const PADDING = 7;
const GAP = 8;
const PLAIN_ARROW = 22;

/** A flow diagram in the manner of CONSORT: those who remain down the left, those left out to the right. */
export function flowChart(title: string, caption: string, stages: FlowStage[]): ChartBlock {
  const spine = MAIN.x + MAIN.width / 2;
  const boxes: Box[] = [];
  const arrows: { x: number; y: number; x2: number; y2: number }[] = [];
  let y = 1;
  const place = (texts: string[], aside: boolean): Box => {
    const { x, width } = aside ? ASIDE : MAIN;
    const lines = texts.flatMap((line, index) => wrap(line, width - 30).map((text) => ({ text, bold: index === 0 })));
    const box = { x, y, width, height: lines.length * LINE + 2 * PADDING, lines, aside };
    boxes.push(box);
    y += box.height;
    return box;
  };
  stages.forEach(({ lines, leftOut }, stage) => {
    const from = y;
    if (leftOut) {
      y += GAP;
      const middle = y + place(leftOut, true).height / 2;
      arrows.push({ x: spine, y: middle, x2: ASIDE.x - 4, y2: middle });
      y += GAP;
    } else if (stage > 0) y += PLAIN_ARROW;
    if (stage > 0) arrows.push({ x: spine, y: from, x2: spine, y2: y - 4 });
    place(lines, false);
  });

  const texts = boxes.flatMap((box) =>
    box.lines.map((line, index) => ({ ...line, x: box.x + 12, y: box.y + PADDING + (index + 0.5) * LINE })),
  );
  const span = { x: pixels('x'), x2: { field: 'x2' }, y: pixels('y'), y2: { field: 'y2' } };
  return chartBlock(title, caption, (palette) => {
    const rectangles = (aside: boolean): Layer => ({
      data: {
        values: boxes
          .filter((box) => box.aside === aside)
          .map(({ x, y, width, height }) => ({ x, y, x2: x + width, y2: y + height })),
      },
      mark: {
        type: 'rect',
        cornerRadius: 3,
        fill: aside ? palette.surface : palette.accentTint,
        stroke: aside ? palette.line : palette.accent,
        strokeWidth: 0.75,
      },
      encoding: span,
    });
    const heads = (down: boolean): Layer => ({
      data: { values: arrows.filter(({ x, x2 }) => (x === x2) === down) },
      mark: {
        type: 'point',
        shape: down ? 'triangle-down' : 'triangle-right',
        filled: true,
        opacity: 1,
        size: 50,
        color: palette.neutral,
      },
      encoding: { x: pixels('x2'), y: pixels('y2') },
    });
    return framed({ left: 0, right: 0, top: 0, bottom: 0, height: y + 1 }, [
      { data: { values: arrows }, mark: { type: 'rule', color: palette.neutral }, encoding: span },
      heads(true),
      heads(false),
      rectangles(false),
      rectangles(true),
      textLayer(
        texts.filter(({ bold }) => bold),
        { align: 'left', fontWeight: 600 },
      ),
      textLayer(
        texts.filter(({ bold }) => !bold),
        { align: 'left' },
      ),
    ]);
  });
}
