import { firstAtLeast } from '../../compute/order-statistics';
import { GAUSSIAN } from './kernels';

/** Rows that Gaussian kernel sums serve badly: what they hold is cut off, blurred by binning, or lost to underflow. */

/** The sources that matter to one row, and their shares, which total 1. Empty if it has no source. */
export interface Shares {
  sources: number[];
  shares: number[];
}

const NEGLIGIBLE_LOG = 30;
const STRETCH = 4;
/** Past so many stretches the kernel underflows. */
const MOST_STRETCHES = 11;

/** For each row, a bound on the weighted sum that lies beyond the kernel's reach, from the weight in each stretch of `axis`. */
export function boundOnCutOff(axis: Float64Array, weights: Float64Array): (row: number) => number {
  const masses = new Map<number, number>();
  for (let row = 0; row < axis.length; row++) {
    const stretch = Math.floor(axis[row] / STRETCH);
    masses.set(stretch, (masses.get(stretch) ?? 0) + weights[row]);
  }
  const bounds = new Map<number, number>();
  for (const stretch of masses.keys()) {
    let bound = 0;
    for (let apart = -MOST_STRETCHES; apart <= MOST_STRETCHES; apart++) {
      const distance = Math.max(GAUSSIAN.reach, (Math.abs(apart) - 1) * STRETCH);
      bound += (masses.get(stretch + apart) ?? 0) * GAUSSIAN.at(distance);
    }
    bounds.set(stretch, bound);
  }
  return (row) => bounds.get(Math.floor(axis[row] / STRETCH)) ?? 0;
}

/** Sorting bare numbers and then finding each row's place is several times quicker than sorting rows by comparison. */
function sourcesInOrder(along: Float64Array, weights: Float64Array): { sorted: Int32Array; positions: Float64Array } {
  const found = new Float64Array(along.length);
  let count = 0;
  for (let row = 0; row < along.length; row++) if (weights[row] > 0) found[count++] = along[row];
  const positions = found.subarray(0, count).sort();
  const [sorted, ties] = [new Int32Array(count), new Int32Array(count)];
  for (let row = 0; row < along.length; row++) {
    if (!(weights[row] > 0)) continue;
    const first = firstAtLeast(positions, along[row]);
    sorted[first + ties[first]++] = row;
  }
  return { sorted, positions };
}

/** Exact shares on the log scale, searching outwards along the first axis until no source could matter. */
export function exactShares(
  axes: readonly Float64Array[],
  weights: Float64Array,
  leaveOneOut: boolean,
): (row: number) => Shares {
  const along = axes.at(0) ?? new Float64Array(weights.length);
  const { sorted, positions } = sourcesInOrder(along, weights);
  const logWeights = new Float64Array(sorted.length);
  for (let place = 0; place < sorted.length; place++) logWeights[place] = Math.log(weights[sorted[place]]);
  const heaviest = logWeights.reduce((most, value) => Math.max(most, value), -Infinity);

  return (row) => {
    const found: { source: number; log: number }[] = [];
    let best = -Infinity;
    const middle = firstAtLeast(positions, along[row]);
    for (let below = middle - 1, above = middle; below >= 0 || above < sorted.length;) {
      const goesUp =
        below < 0 || (above < sorted.length && positions[above] - along[row] < along[row] - positions[below]);
      const place = goesUp ? above++ : below--;
      if (heaviest - (positions[place] - along[row]) ** 2 / 2 < best - NEGLIGIBLE_LOG) break;
      const source = sorted[place];
      if (leaveOneOut && source === row) continue;
      let log = logWeights[place];
      for (const axis of axes) log -= (axis[source] - axis[row]) ** 2 / 2;
      best = Math.max(best, log);
      if (log >= best - NEGLIGIBLE_LOG) found.push({ source, log });
    }
    const terms = found.map(({ log }) => Math.exp(log - best));
    const total = terms.reduce((sum, term) => sum + term, 0);
    return { sources: found.map(({ source }) => source), shares: terms.map((term) => term / total) };
  };
}
