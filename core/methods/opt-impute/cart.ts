import { firstAtLeast } from '../../compute/order-statistics';
import { isCategory, type Feature, type Filling } from './table';

/** A number is cut at no more than 63 of its quantiles. Also at least the most levels of a category. */
export const BINS = 64;
const SMALLEST_LEAF = 5;
const DEEPEST = 30;

interface Split {
  position: number;
  /** For each bin, whether it goes left. */
  goesLeft: Uint8Array;
}

interface Node {
  /** The impurity of its leaves, plus the price of each split. */
  cost: number;
  split?: Split & { left: Node; right: Node };
}

/** Turns a feature's value into its bin. Cuts lie midway between observed values. */
export function binner(feature: Feature): (value: number) => number {
  if (isCategory(feature)) return (level) => level;
  const sorted = feature.values.filter((value) => !Number.isNaN(value)).sort();
  const cuts: number[] = [];
  const hasFewValues = new Set(sorted).size <= BINS;
  for (let index = 1; index < sorted.length; index++) {
    const isDue = hasFewValues || index * BINS >= (cuts.length + 1) * sorted.length;
    if (isDue && sorted[index] > sorted[index - 1]) cuts.push((sorted[index] + sorted[index - 1]) / 2);
  }
  const edges = Float64Array.from(cuts);
  return (value) => firstAtLeast(edges, value);
}

/**
 * Grows a tree for the feature at `target` on the `training` rows (Breiman and others 1984), prunes every branch that
 * gains less than `cp` of the root's impurity per split, and returns all rows of the table, leaf by leaf. Impurity is
 * the sum of squares; for a category that of its indicators, which is Gini's.
 */
export function growLeaves(
  { features, filling, bins }: { features: readonly Feature[]; filling: Filling; bins: readonly Uint8Array[] },
  target: number,
  training: Int32Array,
  cp: number,
): number[][] {
  const classifies = isCategory(features[target]);
  const outputs = Math.max(features[target].levels.length, 1);
  // A row adds `amounts[row]` to output `slots[row]`.
  const slots = classifies ? bins[target] : new Uint8Array(bins[target].length);
  const amounts = classifies ? new Float64Array(slots.length).fill(1) : filling[target];
  const [counts, sums, leftSums] = [new Int32Array(BINS), new Float64Array(BINS * outputs), new Float64Array(outputs)];
  const order = new Int32Array(BINS);
  let price = 0;

  function bestSplit(rows: Int32Array, totals: Float64Array): Split | undefined {
    const size = rows.length;
    const commonest = totals.indexOf(Math.max(...totals));
    let [best, bestGain]: [Split | undefined, number] = [undefined, 1e-12];
    for (let position = 0; position < features.length; position++) {
      if (position === target) continue;
      const binOf = bins[position];
      counts.fill(0);
      sums.fill(0);
      leftSums.fill(0);
      for (let index = 0; index < size; index++) {
        const row = rows[index];
        counts[binOf[row]]++;
        sums[binOf[row] * outputs + slots[row]] += amounts[row];
      }
      let used = 0;
      for (let bin = 0; bin < BINS; bin++) if (counts[bin] > 0) order[used++] = bin;
      const isOrdered = !isCategory(features[position]);
      // Levels in the order of their means hold the best split of a number or of two classes.
      const meanOf = (bin: number): number => sums[bin * outputs + commonest] / counts[bin];
      if (!isOrdered) order.subarray(0, used).sort((first, second) => meanOf(first) - meanOf(second));

      let cut = -1;
      for (let place = 0, left = 0; place < used - 1; place++) {
        left += counts[order[place]];
        let squares = 0;
        for (let output = 0; output < outputs; output++) {
          leftSums[output] += sums[order[place] * outputs + output];
          const excess = leftSums[output] - (totals[output] * left) / size;
          squares += excess * excess;
        }
        const gain = (squares * size) / (left * (size - left));
        if (Math.min(left, size - left) < SMALLEST_LEAF || gain <= bestGain * (1 + 1e-9)) continue;
        bestGain = gain;
        cut = place;
      }
      if (cut < 0) continue;
      best = { position, goesLeft: new Uint8Array(BINS) };
      if (isOrdered) best.goesLeft.fill(1, 0, ((order[cut] + order[cut + 1]) >> 1) + 1);
      else for (const bin of order.subarray(0, cut + 1)) best.goesLeft[bin] = 1;
    }
    return best;
  }

  function grow(rows: Int32Array, depth: number): Node {
    const totals = new Float64Array(outputs);
    let impurity = 0;
    for (const row of rows) {
      totals[slots[row]] += amounts[row];
      impurity += amounts[row] * amounts[row];
    }
    for (const total of totals) impurity -= (total * total) / rows.length;
    if (depth === 0) price = cp * impurity;
    const split = impurity > price && depth < DEEPEST && rows.length >= 2 * SMALLEST_LEAF && bestSplit(rows, totals);
    if (!split) return { cost: impurity };

    const [left, right] = divide(rows, bins[split.position], split.goesLeft).map((side) => grow(side, depth + 1));
    const cost = left.cost + right.cost + price;
    return cost < impurity ? { cost, split: { ...split, left, right } } : { cost: impurity };
  }

  const root = grow(training, 0);
  const leaves = new Map<Node, number[]>();
  for (let row = 0; row < slots.length; row++) {
    let node = root;
    while (node.split) node = node.split.goesLeft[bins[node.split.position][row]] ? node.split.left : node.split.right;
    if (!leaves.get(node)?.push(row)) leaves.set(node, [row]);
  }
  return [...leaves.values()];
}

function divide(rows: Int32Array, binOf: Uint8Array, goesLeft: Uint8Array): Int32Array[] {
  const sorted = new Int32Array(rows.length);
  let [left, right] = [0, rows.length];
  for (const row of rows) sorted[goesLeft[binOf[row]] ? left++ : --right] = row;
  return [sorted.subarray(0, left), sorted.subarray(left)];
}
