import { countOf, formatCount, formatPercent, listOf } from '../../common/words';
import type { PatternProfile, Profile } from '../../profile/types';
import { columnLabel } from '../../table/column';
import type { ChartBlock } from '../document';
import { incompleteColumns, rowsAndShare } from '../gaps';
import { sentences } from '../phrases';
import { LABEL_WIDTH, chartBlock, framed, labelMargin, pixels, plotWidth, rowLabels, rowStripes } from './chart';
import { textLayer, type Layer } from './chart';
import { shorten, widestOf } from './text';

const MOST_PATTERNS = 15;
const MOST_COLUMNS = 30;
const BAR_HEIGHT = 90;
const WIDEST_SLOT = 56;
const OTHERS = 'Other columns missing';

/** An UpSet plot (Lex and others, 2014): a bar for each pattern, over dots that mark the columns it lacks. */
export function patternPlot(profile: Profile): ChartBlock {
  const candidates = profile.patterns.slice(0, MOST_PATTERNS);
  const involved = (patterns: PatternProfile[]): number[] =>
    incompleteColumns(profile).filter((position) => patterns.some(({ missing }) => missing.includes(position)));
  const labelOf = (position: number): string => shorten(columnLabel(profile.columns[position]), LABEL_WIDTH);

  // As many patterns as leave room for the count above each bar.
  const margins = { left: labelMargin([OTHERS, ...involved(candidates).map(labelOf)]) + 4, right: 2 };
  const narrowest = Math.max(22, widestOf([formatCount(candidates[0].rows)]) + 2);
  const patterns = candidates.slice(0, Math.floor(plotWidth(margins) / narrowest));
  const slot = Math.min(WIDEST_SLOT, plotWidth(margins) / patterns.length);

  const lacking = involved(patterns);
  const shown = lacking.slice(0, MOST_COLUMNS);
  const labels = [...shown.map(labelOf), ...(lacking.length > shown.length ? [OTHERS] : [])];
  const step = labels.length > 20 ? 15 : 17;
  const top = BAR_HEIGHT + 8;
  const frame = { ...margins, top: 16, bottom: 4, height: top + labels.length * step };
  const xOf = (pattern: number): number => (pattern + 0.5) * slot;
  const yOf = (row: number): number => top + (row + 0.5) * step;

  const bars = patterns.map(({ rows, missing }, pattern) => {
    const y = BAR_HEIGHT - Math.max(1, (BAR_HEIGHT * rows) / patterns[0].rows);
    return { x: xOf(pattern) - 0.32 * slot, x2: xOf(pattern) + 0.32 * slot, y, complete: missing.length === 0 };
  });
  const counts = patterns.map(({ rows }, pattern) => ({
    x: xOf(pattern),
    y: bars[pattern].y - 8,
    text: formatCount(rows),
  }));
  const dots = patterns.map(({ missing }, pattern) =>
    shown.map((position, row) => ({ x: xOf(pattern), y: yOf(row), missing: missing.includes(position) })),
  );
  const links = dots
    .map((line) => line.filter((dot) => dot.missing))
    .filter((line) => line.length > 1)
    .map((line) => ({ x: line[0].x, y: line[0].y, y2: line[line.length - 1].y }));
  const others = patterns.flatMap(({ missing }, pattern) => {
    const count = missing.filter((position) => !shown.includes(position)).length;
    return count > 0 ? [{ x: xOf(pattern), y: yOf(shown.length), text: formatCount(count) }] : [];
  });

  return chartBlock('Patterns of missing values', captionOf(profile, patterns), (palette) => {
    const place = { x: pixels('x'), y: pixels('y') };
    const dotLayer = (missing: boolean): Layer => ({
      data: { values: dots.flat().filter((dot) => dot.missing === missing) },
      mark: { type: 'circle', opacity: 1, size: missing ? 90 : 22, color: missing ? palette.missing : palette.line },
      encoding: place,
    });
    return framed(frame, [
      rowStripes(labels.length, step, frame, palette, top),
      {
        data: { values: bars },
        mark: { type: 'rect' },
        encoding: {
          ...place,
          x2: { field: 'x2' },
          y2: { value: BAR_HEIGHT },
          color: {
            condition: { test: { field: 'complete', equal: true }, value: palette.neutral },
            value: palette.missing,
          },
        },
      },
      textLayer(counts, { align: 'center', fontSize: 10, color: palette.quietText }),
      textLayer([{ x: -10, y: BAR_HEIGHT - 6, text: 'Rows' }], { align: 'right', color: palette.quietText }),
      {
        data: { values: links },
        mark: { type: 'rule', color: palette.missing, strokeWidth: 1.25 },
        encoding: { ...place, y2: { field: 'y2' } },
      },
      dotLayer(false),
      dotLayer(true),
      textLayer(others, { align: 'center', fontSize: 10, color: palette.missingText }),
      rowLabels(
        labels.map((label) => [label]),
        step,
        top,
      ),
    ]);
  });
}

function captionOf({ columns, rows, patternCount, patterns }: Profile, shown: PatternProfile[]): string {
  const commonest = patterns.find(({ missing }) => missing.length > 0);
  const names = commonest?.missing.map((position) => `“${columnLabel(columns[position])}”`) ?? [];
  const lacks = names.length > 3 ? `the same ${formatCount(names.length)} columns` : `only ${listOf(names)}`;
  const covered = shown.reduce((sum, pattern) => sum + pattern.rows, 0);
  return sentences(
    commonest && commonest.rows > 1
      ? `The commonest pattern of gaps is that of ${rowsAndShare(commonest.rows, rows)}, which lack ${lacks}.`
      : 'No two rows have the same gaps.',
    'Each bar counts the rows that lack exactly the columns marked in orange below it.',
    shown.length < patternCount &&
      `Shown are ${shown.length} of ${countOf(patternCount, 'pattern')}, with ${formatPercent(covered / rows)} of the rows.`,
  );
}
