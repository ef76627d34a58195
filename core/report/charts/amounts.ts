import { countOf, formatCount } from '../../common/words';
import type { Profile } from '../../profile/types';
import { columnLabel } from '../../table/column';
import type { ChartBlock } from '../document';
import { countAndShare, emptiestColumns, gapsAndShare, missingOf, rowsAndShare, rowsOf } from '../gaps';
import { sentences } from '../phrases';
import { AXIS_HEIGHT, LABEL_WIDTH, chartBlock, framed, labelMargin, pixels, plotWidth, rowLabels } from './chart';
import { shorten, widestOf } from './text';
import { linearTicks } from './ticks';

const MOST_COLUMNS = 40;
const MOST_BARS = 40;

export function missingPerColumn(profile: Profile): ChartBlock {
  const incomplete = emptiestColumns(profile);
  const shown = incomplete.slice(0, MOST_COLUMNS);
  const caption = sentences(
    `${formatCount(incomplete.length)} of ${countOf(profile.columns.length, 'column')}`,
    `${incomplete.length === 1 ? 'has gaps:' : 'have gaps, most of all'} “${columnLabel(shown[0])}”,`,
    `which is missing in ${gapsAndShare(shown[0], profile)}.`,
    shown.length < incomplete.length && `The ${shown.length} with most are shown.`,
  );

  const step = shown.length > 20 ? 15 : 19;
  const labels = shown.map((column) => shorten(columnLabel(column), LABEL_WIDTH));
  const values = shown.map((column, row) => ({
    share: missingOf(column) / rowsOf(column, profile),
    middle: (row + 0.5) * step,
    top: row * step + 3,
    bottom: (row + 1) * step - 3,
    text: countAndShare(missingOf(column), rowsOf(column, profile)),
  }));
  const right = widestOf(values.map(({ text }) => text)) + 10;
  const frame = { left: labelMargin(labels), right, top: 2, bottom: AXIS_HEIGHT, height: shown.length * step + 3 };
  const x = { field: 'share', type: 'quantitative' } as const;
  const axis = {
    title: shown.some(({ notApplicable }) => notApplicable)
      ? 'Share missing, of the rows to which it applies'
      : 'Share of rows missing',
    format: '.4~%',
    grid: false,
    values: linearTicks(0, values[0].share, 7),
  };

  return chartBlock('Missing values in each column', caption, (palette) =>
    framed(frame, [
      {
        data: { values },
        mark: { type: 'rect', color: palette.missing },
        encoding: {
          x: { ...x, scale: { domain: [0, values[0].share], nice: false }, axis },
          x2: { datum: 0 },
          y: pixels('top'),
          y2: { field: 'bottom' },
        },
      },
      {
        data: { values },
        mark: { type: 'text', align: 'left', baseline: 'middle', dx: 6, color: palette.quietText },
        encoding: { x, y: pixels('middle'), text: { field: 'text' } },
      },
      rowLabels(
        labels.map((label) => [label]),
        step,
      ),
    ]),
  );
}

export function missingPerRow({ missingPerRow: tallies, rows, completeRows, columns }: Profile): ChartBlock {
  const most = tallies[tallies.length - 1].missing;
  const caption = sentences(
    completeRows === 0
      ? 'No row is complete:'
      : `${rowsAndShare(completeRows, rows)} ${completeRows === 1 ? 'is' : 'are'} complete, and`,
    `the most that a row lacks is ${formatCount(most)} of its ${countOf(columns.length, 'value')}.`,
  );

  // The complete rows keep a bar of their own when the other counts are grouped.
  const span = most <= MOST_BARS ? 1 : linearTicks(0, most, MOST_BARS)[1];
  const counts = new Array<number>(Math.ceil(most / span) + 1).fill(0);
  for (const tally of tallies) counts[Math.ceil(tally.missing / span)] += tally.rows;
  const values = counts
    .map((count, bar) => ({ count, from: (bar - 0.4) * span, to: (bar + 0.4) * span, middle: bar * span }))
    .filter(({ count }) => count > 0)
    .map((bar) => ({ ...bar, text: formatCount(bar.count) }));

  const tallest = Math.max(...counts);
  const yTicks = linearTicks(0, tallest, 4, 1);
  const frame = { left: widestOf(yTicks.map(formatCount)) + 30, right: 10, top: 16, bottom: AXIS_HEIGHT, height: 120 };
  const slots = Math.max(counts.length, 8);
  const labelled = widestOf(values.map(({ text }) => text)) <= plotWidth(frame) / slots;
  const xAxis = {
    title: span === 1 ? 'Values missing in the row' : `Values missing in the row, rounded up to a multiple of ${span}`,
    values: linearTicks(0, (counts.length - 1) * span, 20, span),
    format: ',d',
    grid: false,
  };
  const y = { field: 'count', type: 'quantitative' } as const;

  return chartBlock('Missing values in each row', caption, (palette) =>
    framed(frame, [
      {
        data: { values },
        mark: { type: 'rect' },
        encoding: {
          x: {
            field: 'from',
            type: 'quantitative',
            scale: { domain: [-0.6 * span, (slots - 0.4) * span], nice: false, zero: false },
            axis: xAxis,
          },
          x2: { field: 'to' },
          y: {
            ...y,
            scale: { domain: [0, tallest], nice: false },
            axis: { title: 'Rows', values: yTicks, format: ',d' },
          },
          y2: { datum: 0 },
          color: { condition: { test: { field: 'middle', equal: 0 }, value: palette.neutral }, value: palette.missing },
        },
      },
      {
        data: { values: labelled ? values : [] },
        mark: { type: 'text', baseline: 'bottom', dy: -3, fontSize: 10, color: palette.quietText },
        encoding: { x: { field: 'middle', type: 'quantitative' }, y, text: { field: 'text' } },
      },
    ]),
  );
}
