import { rowsOf } from '../compute/bits';
import { isFactor, type Column } from '../table/column';
import { gapsOf, observedRows } from './column-gaps';
import { compareRows } from './contrast';
import { byLevel } from './grouping';
import { sortedObserved } from './sorted-observed';
import type { Contrast } from './types';

const MOST_SHOWN = 6;
const MOST_LEVELS = 5;
const MOST_BINS = 20;
/** The share of values at either end that may be pooled with the outermost bin. */
const TAIL = 0.01;

/** One column's observed values, as shares of each bin or level, in the rows that lack another column and the rest. */
export interface SplitDistribution {
  contrast: Contrast;
  /** A number's bin holds values from `start + bin * width`, inclusive; the first and last also hold all beyond them. */
  bins: { labels: string[] } | { start: number; width: number; whole: boolean };
  lacking: number[];
  others: number[];
}

export interface Split {
  lackingRows: number;
  otherRows: number;
  /** How many columns have enough values in both sets of rows. */
  compared: number;
  /** Largest difference first. */
  distributions: SplitDistribution[];
}

export function compareByMissingness(columns: readonly Column[], by: Column): Contrast[] {
  return compareRows(columns, rowsOf(gapsOf(by).missing), rowsOf(observedRows(by)));
}

/** The distributions of `columns`, or of the `most` that differ most, by whether `by` is missing. */
export function splitByMissingness(columns: readonly Column[], by: Column, most = MOST_SHOWN): Split {
  const [lacking, others] = [gapsOf(by).missing, observedRows(by)].map(rowsOf);
  const contrasts = compareByMissingness(columns, by);
  const distributions = contrasts.slice(0, most).map((contrast): SplitDistribution => {
    const column = columns.find(({ name }) => name === contrast.column.name)!;
    const { bins, count, binOf } = isFactor(column) ? levelBins(column) : numberBins(column);
    const sharesIn = (rows: Int32Array, observed: number): number[] => {
      const counts = new Array<number>(count).fill(0);
      for (const row of rows) if (!Number.isNaN(column.values[row])) counts[binOf(column.values[row])]++;
      return counts.map((rowsInBin) => rowsInBin / observed);
    };
    return {
      contrast,
      bins,
      lacking: sharesIn(lacking, contrast.lacking.count),
      others: sharesIn(others, contrast.others.count),
    };
  });
  return { lackingRows: lacking.length, otherRows: others.length, compared: contrasts.length, distributions };
}

interface Binning {
  bins: SplitDistribution['bins'];
  count: number;
  binOf(value: number): number;
}

function levelBins(column: Column): Binning {
  const { labels, groupOf } = byLevel(column, MOST_LEVELS);
  return { bins: { labels }, count: labels.length, binOf: groupOf };
}

/** Of a round width, and no narrower than 1 for whole numbers. */
function numberBins(column: Column): Binning {
  const sorted = sortedObserved(column.values);
  const ends = (skipped: number): number[] => [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const inner = ends(Math.floor(TAIL * sorted.length));
  const [low, high] = inner[0] < inner[1] ? inner : ends(0);
  const whole = sorted.every(Number.isInteger);
  const rough = Math.max((high - low) / MOST_BINS, whole ? 1 : 0) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const width = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  // 0.3 / 0.1 falls just short of 3.
  const indexOf = (value: number): number => Math.floor(value / width + 1e-9);
  const first = indexOf(low);
  const count = indexOf(high) - first + 1;
  return {
    bins: { start: first * width, width, whole: whole && width === 1 },
    count,
    binOf: (value) => Math.max(0, Math.min(count - 1, indexOf(value) - first)),
  };
}
