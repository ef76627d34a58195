import { formatCount, formatPercent } from '../../common/words';
import type { ByGroup, GroupCounts } from '../../profile/by-group';
import { columnLabel } from '../../table/column';
import type { ChartBlock } from '../document';
import { ABSENT } from '../numbers';
import { boxLayer } from './boxes';
import { chartBlock, framed, labelMargin, plotWidth, rowLabels, textLayer } from './chart';
import { LINE_HEIGHT, shorten, widestOf, wrap } from './text';

const ROW_STEP = 18;
const BAR_HEIGHT = 64;
const WIDEST_CELL = 120;
const LABEL_WIDTH = 170;
const UPRIGHT_HEADING = 130;
/** The strongest shade on which the text can still be read. */
const STRONGEST = 0.7;
const OVERALL = 'All columns, % missing';

/** Groups run across: a bar for all columns together, over a shaded line for each column. */
export function groupMap(title: string, caption: string, { groups, overall, columns }: ByGroup): ChartBlock {
  const labels = columns.map(({ column }) => shorten(columnLabel(column), LABEL_WIDTH));
  const margins = { left: labelMargin([OVERALL, ...labels]), right: 2 };
  const width = Math.min(WIDEST_CELL, plotWidth(margins) / groups.length);
  const middleOf = (group: number): number => (group + 0.5) * width;
  const sharesOf = ({ missing, applicable }: GroupCounts): number[] =>
    missing.map((count, group) => count / applicable[group]);
  const write = (share: number, decimals = 0): string =>
    Number.isNaN(share) ? ABSENT : formatPercent(share, decimals).slice(0, -1);

  // Headings stand upright where they would otherwise be cut.
  const wrapped = groups.map(({ label }) => wrap(label, width - 3));
  const sizes = groups.map(({ rows }) => formatCount(rows));
  const upright = wrapped.some((lines) => lines.join().includes('…')) || widestOf(sizes) > width - 3;
  const uprights = groups.map(({ label }, group) => `${shorten(label, UPRIGHT_HEADING)} (${sizes[group]})`);
  const headingHeight = upright
    ? widestOf(uprights) + 6
    : LINE_HEIGHT * Math.max(...wrapped.map(({ length }) => length)) + 22;
  const top = BAR_HEIGHT + headingHeight + 6;

  const totals = sharesOf(overall);
  const tallest = Math.max(...totals.filter((share) => share > 0));
  const bars = totals.flatMap((share, group) => {
    const half = Math.min(0.4 * width, 24);
    const y = BAR_HEIGHT * (1 - share / tallest);
    return share >= 0 ? [{ x: middleOf(group) - half, x2: middleOf(group) + half, y, y2: BAR_HEIGHT, group }] : [];
  });
  const cells = columns.flatMap((counts, row) =>
    sharesOf(counts).map((share, group) => ({
      share,
      box: {
        x: group * width,
        x2: (group + 1) * width - 1,
        y: top + row * ROW_STEP,
        y2: top + (row + 1) * ROW_STEP - 1,
      },
    })),
  );
  const darkest = Math.max(0.1, ...cells.map(({ share }) => share || 0));
  const fontSize = width < 16 ? 7 : width < 24 ? 9 : 11;

  return chartBlock(title, caption, (palette) => {
    const quiet = { color: palette.quietText };
    const headings = upright
      ? [
          textLayer(
            uprights.map((text, group) => ({ x: middleOf(group), y: BAR_HEIGHT + 6, text })),
            { align: 'right', angle: 270 },
          ),
          textLayer([{ x: -10, y: BAR_HEIGHT + 16, text: 'Group (rows)' }], { align: 'right', ...quiet }),
        ]
      : [
          textLayer(
            wrapped.flatMap((lines, group) =>
              lines.map((text, line) => ({ x: middleOf(group), y: BAR_HEIGHT + 12 + line * LINE_HEIGHT, text })),
            ),
            { align: 'center' },
          ),
          textLayer(
            sizes.map((text, group) => ({ x: middleOf(group), y: top - 12, text })),
            { align: 'center', ...quiet },
          ),
          textLayer([{ x: -10, y: top - 12, text: 'Rows' }], { align: 'right', ...quiet }),
        ];
    return framed({ ...margins, top: 16, bottom: 2, height: top + columns.length * ROW_STEP }, [
      boxLayer(bars, palette.missing),
      boxLayer([{ x: 0, x2: groups.length * width - 1, y: BAR_HEIGHT, y2: BAR_HEIGHT + 1 }], palette.line),
      textLayer(
        bars.map(({ y, group }) => ({ x: middleOf(group), y: y - 7, text: write(totals[group], width < 24 ? 0 : 1) })),
        { align: 'center', fontSize, ...quiet },
      ),
      textLayer([{ x: -10, y: BAR_HEIGHT - 8, text: OVERALL }], { align: 'right', ...quiet }),
      ...headings,
      boxLayer(
        cells.map(({ box }) => box),
        palette.surface,
      ),
      boxLayer(
        cells.flatMap(({ box, share }) => (share > 0 ? [{ ...box, opacity: (STRONGEST * share) / darkest }] : [])),
        palette.missing,
      ),
      textLayer(
        cells.map(({ box, share }) => ({ x: (box.x + box.x2) / 2, y: box.y + ROW_STEP / 2, text: write(share) })),
        { align: 'center', fontSize },
      ),
      rowLabels(
        labels.map((label) => [label]),
        ROW_STEP,
        top,
      ),
    ]);
  });
}
