/** The passes over all of a column's rows. Arrays never change once made, so each pass is made once. */

type Marks = Uint8Array | Uint32Array;

export interface Range {
  /** Infinity and -Infinity where there is no number. */
  lowest: number;
  highest: number;
  nanCount: number;
}

function once<Answer>(find: (values: Float64Array) => Answer): (values: Float64Array) => Answer {
  const answers = new WeakMap<Float64Array, Answer>();
  return (values) => {
    if (!answers.has(values)) answers.set(values, find(values));
    return answers.get(values)!;
  };
}

export const rangeOf = once((values): Range => {
  let lowest = Infinity;
  let highest = -Infinity;
  let nanCount = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    // Gaps fall at random, so adding is much faster than branching.
    nanCount += +(value !== value);
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  return { lowest, highest, nanCount };
});

export const areWhole = once((values): boolean => {
  for (let row = 0; row < values.length; row++) if (values[row] > Math.floor(values[row])) return false;
  return true;
});

const markCounts = new WeakMap<Float64Array, { marks: Marks; counts: Int32Array }>();

/** Among the rows whose value is NaN, how many have each mark. */
export function countMarks(values: Float64Array, marks: Marks, markCount: number): Int32Array {
  const last = markCounts.get(values);
  if (last?.marks === marks && last.counts.length === markCount) return last.counts;
  const counts = new Int32Array(markCount);
  const { nanCount } = rangeOf(values);
  if (markCount === 1 || nanCount === 0) counts[0] = nanCount;
  else if (markCount === 2) {
    let ones = 0;
    for (let row = 0; row < values.length; row++) ones += +(values[row] !== values[row]) & marks[row];
    counts.set([nanCount - ones, ones]);
  } else for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) counts[marks[row]]++;
  markCounts.set(values, { marks, counts });
  return counts;
}

/** `table[value - first]` for each whole number, and NaN for NaN, which `| 0` sends to an extra place in front. */
export function lookUp(
  values: Float64Array,
  table: ArrayLike<number>,
  first = 0,
  into: Float64Array = new Float64Array(values.length),
): Float64Array {
  const padded = new Float64Array(table.length + 1).fill(NaN);
  padded.set(table, 1);
  for (let row = 0; row < values.length; row++) into[row] = padded[(values[row] - first + 1) | 0];
  return into;
}

/** The different numbers, looking no further than the first `most`. */
export function distinctNumbers(values: Float64Array, most: number): number[] {
  const { lowest, highest } = rangeOf(values);
  if (!(lowest < highest)) return lowest === highest ? [lowest] : [];
  const seen = new Set([lowest, highest]);
  if (highest - lowest === 1 && areWhole(values)) return [...seen];
  for (let row = 0; row < values.length && seen.size < most; row++) {
    if (values[row] > lowest && values[row] < highest) seen.add(values[row]);
  }
  return [...seen];
}

/** The numbers of up to `size` rows spread over the whole column, sorted. */
export function sortedSample(values: Float64Array, size: number): Float64Array {
  if (values.length <= size) return values.filter((value) => !Number.isNaN(value)).sort();
  // Steps of the golden ratio fall in with no cycle of visits or sites.
  const sample = new Float64Array(size).map(
    (_, at) => values[Math.floor(((at * 0.6180339887498949) % 1) * values.length)],
  );
  return sortedSample(sample, size);
}
