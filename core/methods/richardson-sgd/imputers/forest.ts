import type { Matrix } from '../../../compute/matrix';
import type { Random } from '../../../compute/random';
import type { Learner } from './chained';

/** One bit of a 32-bit word per tree. */
const TREES = 32;
const MOST_ROWS_PER_TREE = 1000;
const SMALLEST_LEAF = 5;
const DEEPEST = 8;

interface Node {
  mean: number;
  split?: { position: number; threshold: number; below: Node; above: Node };
}

/**
 * A regression forest (Breiman 2001), each tree grown on a random half of the patients. A row is predicted only by the
 * trees that never saw its patient; `patients` says who each row is.
 */
export function forestLearner(patients: Int32Array, random: Random): Learner {
  const bags = new Int32Array(patients.length).map(() => random.integer(2 ** TREES));
  const isInBag = (row: number, tree: number): boolean => ((bags[patients[row]] >>> tree) & 1) === 1;

  return (filled, rows, inputs, target) => {
    const trees = Array.from({ length: TREES }, (_, tree) => {
      const bag = random.shuffle(rows.filter((row) => isInBag(row, tree))).slice(0, MOST_ROWS_PER_TREE);
      return grow({ filled, inputs: inputs.slice(1), target, random }, bag, 0);
    });
    return (values, row) => {
      let total = 0;
      let count = 0;
      for (let tree = 0; tree < TREES; tree++) {
        if (isInBag(row, tree)) continue;
        let node = trees[tree];
        while (node.split)
          node = values[node.split.position] < node.split.threshold ? node.split.below : node.split.above;
        total += node.mean;
        count++;
      }
      return total / Math.max(count, 1);
    };
  };
}

interface Training {
  filled: Matrix;
  inputs: Int32Array;
  target: number;
  random: Random;
}

/** Thresholds are drawn at random and the best is kept (Geurts, Ernst and Wehenkel 2006), which needs no sorting. */
function grow(training: Training, rows: Int32Array, depth: number): Node {
  const { filled, inputs, target, random } = training;
  const at = (row: number, position: number): number => filled.data[row * filled.columns + position];
  const total = rows.reduce((sum, row) => sum + at(row, target), 0);
  const mean = total / Math.max(rows.length, 1);
  if (depth === DEEPEST || rows.length < 2 * SMALLEST_LEAF) return { mean };

  let best = { gain: 1e-9, position: -1, threshold: 0 };
  for (const position of inputs) {
    const [first, second] = [random.integer(rows.length), random.integer(rows.length)];
    // The irrational share keeps the threshold off the values themselves, where rounding would pick the side.
    const threshold = at(rows[first], position) * Math.SQRT1_2 + at(rows[second], position) * (1 - Math.SQRT1_2) + 1e-9;
    let count = 0;
    let excess = 0;
    for (let index = 0; index < rows.length; index++) {
      if (at(rows[index], position) >= threshold) continue;
      count++;
      excess += at(rows[index], target) - mean;
    }
    if (Math.min(count, rows.length - count) < SMALLEST_LEAF) continue;
    const gain = (excess ** 2 * rows.length) / (count * (rows.length - count));
    if (gain > best.gain * (1 + 1e-9)) best = { gain, position, threshold };
  }
  const { position, threshold } = best;
  if (position < 0) return { mean };

  const side = (below: boolean): Node =>
    grow(
      training,
      rows.filter((row) => at(row, position) < threshold === below),
      depth + 1,
    );
  return { mean, split: { position, threshold, below: side(true), above: side(false) } };
}
