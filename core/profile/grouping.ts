import { sortedQuantile } from '../compute/order-statistics';
import { levelLabel, type Column } from '../table/column';
import { formatDate } from '../table/dates';
import { sortedObserved } from './sorted-observed';

/** A column's rows in a few groups. */
export interface Grouping {
  labels: string[];
  groupOfRow: Int32Array;
}

const MOST_GROUPS = 36;
const RANGES = 12;
const DAY = 86_400_000;

/** Levels as they are, dates by calendar period and numbers by value or by range; rows without a value come last. */
export function groupRows(column: Column): Grouping {
  const observed = column.missingCount < column.values.length;
  const rule = column.levels.length > 0 || !observed ? byLevel : column.type === 'date' ? byPeriod : byNumber;
  const { labels, groupOf } = rule(column);
  const groupOfRow = new Int32Array(column.values.length);
  column.values.forEach((value, row) => (groupOfRow[row] = Number.isNaN(value) ? labels.length : groupOf(value)));
  return { labels: column.missingCount > 0 ? [...labels, 'No value'] : labels, groupOfRow };
}

interface Rule {
  labels: string[];
  groupOf(value: number): number;
}

/** Of too many levels, the rarest are pooled. */
export function byLevel(column: Column, most = MOST_GROUPS): Rule {
  const counts = new Int32Array(column.levels.length);
  for (const value of column.values) if (!Number.isNaN(value)) counts[value]++;
  const present = column.levels.flatMap((_, level) => (counts[level] > 0 ? [level] : []));
  const kept =
    present.length <= most
      ? present
      : present
          .toSorted((first, second) => counts[second] - counts[first])
          .slice(0, most - 1)
          .sort((first, second) => first - second);
  const groups = new Int32Array(counts.length).fill(kept.length);
  kept.forEach((level, group) => (groups[level] = group));
  const rest = kept.length < present.length ? [`${present.length - kept.length} others`] : [];
  return { labels: [...kept.map((level) => levelLabel(column, level)), ...rest], groupOf: (level) => groups[level] };
}

/** Few values each have a group, as visits do. Otherwise the ranges hold about equal numbers of rows. */
function byNumber(column: Column): Rule {
  const sorted = sortedObserved(column.values);
  const distinct = sorted.filter((value, index) => value !== sorted[index - 1]);
  // A lowest value that many rows share, such as day 0, is a group of its own.
  const spike = sortedQuantile(sorted, 0.5 / RANGES) === sorted[0] ? [sorted[0]] : [];
  const rest = spike.length > 0 ? sorted.subarray(sorted.lastIndexOf(sorted[0]) + 1) : sorted;
  const quantiles = Array.from(
    { length: RANGES },
    (_, index) => rest[Math.ceil(((index + 1) * rest.length) / RANGES) - 1],
  );
  const tops = distinct.length <= MOST_GROUPS ? [...distinct] : [...new Set([...spike, ...quantiles])];
  const bottoms = tops.map((_, group) =>
    group === 0 ? sorted[0] : distinct.find((value) => value > tops[group - 1])!,
  );
  const write = writerOf([...bottoms, ...tops]);
  return {
    labels: tops.map((top, group) =>
      top === bottoms[group] ? write(top) : `${write(bottoms[group])} to ${write(top)}`,
    ),
    groupOf: (value) => tops.findIndex((top) => value <= top),
  };
}

/** Whole numbers in full; others to as few digits, from three, as keep the ends of a range apart. */
function writerOf(ends: number[]): (value: number) => string {
  const round = (value: number, digits: number): number =>
    Number.isInteger(value) ? value : Number(value.toPrecision(digits));
  const kinds = (digits: number): number => new Set(ends.map((value) => round(value, digits))).size;
  let digits = 3;
  while (2 * kinds(digits) < kinds(17)) digits++;
  return (value) => String(round(value, digits));
}

/** The shortest calendar period that makes few enough groups. Periods without rows keep their place. */
function byPeriod(column: Column): Rule {
  let [first, last] = [Infinity, -Infinity];
  for (const value of column.values) {
    if (value < first) first = value;
    if (value > last) last = value;
  }
  const monthOf = (days: number): number => {
    const date = new Date(days * DAY);
    return 12 * date.getUTCFullYear() + date.getUTCMonth();
  };
  const months = (span: number, label: (year: number, month: number) => string): Period => ({
    of: (days) => Math.floor(monthOf(days) / span),
    label: (period) => label(Math.floor((period * span) / 12), (period * span) % 12),
  });
  const periods: Period[] = [
    { of: Math.floor, label: formatDate },
    months(1, (year, month) => `${year}-${String(month + 1).padStart(2, '0')}`),
    months(3, (year, month) => `${year} Q${month / 3 + 1}`),
    months(12, String),
    ...[5, 10, 100, 1000].map((years) => months(12 * years, (year) => `${year} to ${year + years - 1}`)),
  ];
  const { of, label } = periods.find(({ of }) => of(last) - of(first) < MOST_GROUPS) ?? periods.at(-1)!;
  const start = of(first);
  return {
    labels: Array.from({ length: of(last) - start + 1 }, (_, index) => label(start + index)),
    groupOf: (days) => of(days) - start,
  };
}

interface Period {
  /** The number of the period that holds a date. */
  of(days: number): number;
  label(period: number): string;
}
