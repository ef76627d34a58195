import type { Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import type { Gap } from './donors';

/**
 * A bootstrap sample changes only how often each donor counts, so the kernel weights are kept and reused. All of them
 * would take rows^2 numbers. Each gap therefore keeps those above a threshold and a systematic sample of the rest, with
 * chance weight / threshold, which preserves every donor's expected share.
 */
export interface KeptWeights {
  rows: Int32Array;
  columns: Int32Array;
  /** Gap g has the entries from `starts[g]` up to `starts[g + 1]`. */
  starts: Int32Array;
  donors: Int32Array;
  weights: Float64Array;
}

const ENTRY_BUDGET = 4e6;
const [FEWEST_KEPT, MOST_KEPT] = [24, 500];
const THRESHOLD_PASSES = 4;

export function keptPerGap(gaps: number, mostDonors: number): number {
  return Math.min(Math.max(Math.floor(ENTRY_BUDGET / gaps), FEWEST_KEPT), MOST_KEPT, mostDonors);
}

/** Every pass lowers the threshold towards that at which `most` donors are expected, and never below it. */
function thresholdFor(weights: Float64Array, most: number): number {
  if (weights.length <= most) return 0;
  let threshold = 1 / most;
  for (let pass = 0; pass < THRESHOLD_PASSES; pass++) {
    let [certain, rest] = [0, 0];
    for (let donor = 0; donor < weights.length; donor++) {
      if (weights[donor] > threshold) certain++;
      else rest += weights[donor];
    }
    if (certain >= most) break;
    threshold = rest / (most - certain);
  }
  return threshold;
}

export function weightKeeper(
  gaps: number,
  most: number,
  random: Random,
): { kept: KeptWeights; keep(gap: Gap, weights: Float64Array): void } {
  const kept = {
    rows: new Int32Array(gaps),
    columns: new Int32Array(gaps),
    starts: new Int32Array(gaps + 1),
    donors: new Int32Array(gaps * most),
    weights: new Float64Array(gaps * most),
  };
  let count = 0;
  const keep = ({ row, column, donors }: Gap, weights: Float64Array): void => {
    const threshold = thresholdFor(weights, most);
    let next = kept.starts[count];
    const end = next + most;
    let untilNext = threshold * random.uniform();
    for (let donor = 0; donor < donors.length && next < end; donor++) {
      if (weights[donor] <= threshold) {
        untilNext -= weights[donor];
        if (untilNext >= 0) continue;
        untilNext += threshold;
      }
      kept.donors[next] = donors[donor];
      kept.weights[next++] = Math.max(weights[donor], threshold);
    }
    [kept.rows[count], kept.columns[count]] = [row, column];
    kept.starts[++count] = next;
  };
  return { kept, keep };
}

/**
 * Z as imputed from a sample that has each row so many `times`. A fill moves as far as the mean of its kept donors does,
 * so it is exact where all were kept; it stays put if the sample has none of them.
 */
export function reimpute(z: Matrix, positions: number[][], kept: KeptWeights, times: Int32Array): Matrix {
  const { rows, columns, starts, donors, weights } = kept;
  const { data: original, columns: width } = z;
  const data = original.slice();
  for (let gap = 0; gap < rows.length; gap++) {
    if (times[rows[gap]] === 0) continue;
    for (const term of positions[columns[gap]]) {
      let [weight, total, newWeight, newTotal] = [0, 0, 0, 0];
      for (let at = starts[gap]; at < starts[gap + 1]; at++) {
        const share = weights[at] * original[donors[at] * width + term];
        weight += weights[at];
        total += share;
        newWeight += times[donors[at]] * weights[at];
        newTotal += times[donors[at]] * share;
      }
      if (newWeight > 0) data[rows[gap] * width + term] += newTotal / newWeight - total / weight;
    }
  }
  return { ...z, data };
}
