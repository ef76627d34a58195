import { countOf, formatCount, formatPercent } from '../../common/words';
import type { MatrixBin, Profile } from '../../profile/types';
import { columnLabel } from '../../table/column';
import type { ChartBlock } from '../document';
import { incompleteColumns, notApplicableCells } from '../gaps';
import { sentences } from '../phrases';
import {
  AXIS_HEIGHT,
  LABEL_WIDTH,
  chartBlock,
  framed,
  labelMargin,
  legend,
  pixels,
  plotWidth,
  rowLabels,
} from './chart';
import { shorten } from './text';
import { linearTicks } from './ticks';

const MOST_STRIPS = 48;
const SHADES = 8;
/** So that a single gap in a large band still shows. */
const FAINTEST = 0.14;

/** One or more of the profile's columns, drawn as a line of the matrix. */
interface Strip {
  label: string;
  positions: number[];
}

/** The file lies on its side, so that column names read across. */
export function missingnessMatrix(profile: Profile): ChartBlock {
  const strips = stripsOf(profile);
  const step = strips.length > 24 ? 13 : 16;
  const labels = strips.map(({ label }) => shorten(label, LABEL_WIDTH));
  const margins = { left: labelMargin(labels), right: 24 };
  const extent = (strip: number): { top: number; bottom: number } => ({
    top: strip * step + 1,
    bottom: (strip + 1) * step - 1,
  });
  const runs = strips.flatMap((strip, index) =>
    runsOf(strip, profile.matrix).map((run) => ({ ...run, ...extent(index) })),
  );
  const x = { field: 'from', type: 'quantitative' } as const;
  const box = { x, x2: { field: 'to' }, y: pixels('top'), y2: { field: 'bottom' } };
  const axis = { title: 'Row of the file', format: ',d', grid: false, values: linearTicks(0, profile.rows, 7, 1) };

  return chartBlock('Where the gaps lie', captionOf(profile), (palette) => {
    const key = legend(
      [
        {
          text: notApplicableCells(profile) > 0 ? 'Observed or not applicable' : 'Observed',
          colour: palette.observed,
          shape: 'square',
        },
        { text: 'Some missing', colour: palette.missing, shape: 'square', opacity: 0.4 },
        { text: 'All missing', colour: palette.missing, shape: 'square' },
      ],
      0,
      plotWidth(margins),
      3,
    );
    return framed({ ...margins, top: key.height, bottom: AXIS_HEIGHT, height: strips.length * step + 2 }, [
      {
        data: { values: strips.map((_, index) => ({ from: 0, to: profile.rows, ...extent(index) })) },
        mark: { type: 'rect', color: palette.observed },
        encoding: { ...box, x: { ...x, scale: { domain: [0, profile.rows], nice: false }, axis } },
      },
      {
        data: { values: runs },
        mark: { type: 'rect', color: palette.missing },
        encoding: { ...box, opacity: { field: 'shade', type: 'quantitative', scale: null } },
      },
      rowLabels(
        labels.map((label) => [label]),
        step,
      ),
      ...key.layers,
    ]);
  });
}

/** Every column in the file's order or, in a wide file, those with most gaps and then the rest together. */
function stripsOf(profile: Profile): Strip[] {
  const all = profile.columns.map((_, position) => position);
  const kept = new Set(all.length <= MOST_STRIPS ? all : incompleteColumns(profile).slice(0, MOST_STRIPS - 2));
  const rest = all.filter((position) => !kept.has(position));
  const strips = all
    .filter((position) => kept.has(position))
    .map((position) => ({ label: columnLabel(profile.columns[position]), positions: [position] }));
  return rest.length > 0 ? [...strips, { label: countOf(rest.length, 'other column'), positions: rest }] : strips;
}

function meanShare({ shares }: MatrixBin, positions: number[]): number {
  return positions.reduce((sum, position) => sum + shares[position], 0) / positions.length;
}

/** Neighbouring bands of one shade become one rectangle, which keeps the drawing small. */
function runsOf({ positions }: Strip, bins: MatrixBin[]): { from: number; to: number; shade: number }[] {
  const runs: { from: number; to: number; shade: number }[] = [];
  for (const bin of bins) {
    const share = meanShare(bin, positions);
    if (share === 0) continue;
    const shade = Math.max(FAINTEST, Math.min(Math.round(share * SHADES), share < 1 ? SHADES - 1 : SHADES) / SHADES);
    const last = runs.at(-1);
    if (last?.shade === shade && last.to === bin.firstRow - 1) last.to = bin.lastRow;
    else runs.push({ from: bin.firstRow - 1, to: bin.lastRow, shade });
  }
  return runs;
}

/** Compares the two parts of the file that differ most in their gaps or, where none differ plainly, its halves. */
function captionOf({ matrix, rows, columns }: Profile): string {
  const all = columns.map((_, position) => position);
  const gaps = matrix.map((bin) => meanShare(bin, all) * (bin.lastRow - bin.firstRow + 1));
  const total = gaps.reduce((sum, value) => sum + value, 0);
  let sum = 0;
  const cuts = matrix.slice(0, -1).map(({ lastRow: row }, index) => {
    sum += gaps[index];
    const [before, after] = [sum / row, (total - sum) / (rows - row)];
    return { row, before, after, contrast: row * (rows - row) * (before - after) ** 2 };
  });
  const bands = `Rows are pooled in bands of about ${formatCount(Math.round(rows / matrix.length))}.`;
  if (cuts.length === 0) return bands;

  const sharpest = cuts.reduce((best, cut) => (cut.contrast > best.contrast ? cut : best));
  const [less, more] = [sharpest.before, sharpest.after].sort((first, second) => first - second);
  const uneven = more > 1.5 * less && more - less > 0.03 && Math.abs(sharpest.row / rows - 0.5) < 0.45;
  const { row, before, after } = uneven ? sharpest : cuts[Math.floor((cuts.length - 1) / 2)];
  return sentences(
    uneven && 'The gaps are uneven along the file:',
    `${formatPercent(before, 1)} of values are missing up to about row ${formatCount(row)},`,
    `and ${formatPercent(after, 1)} after it.`,
    bands,
  );
}
