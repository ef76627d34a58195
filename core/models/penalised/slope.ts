import { rowOf } from '../../compute/matrix';
import { addScaled, dot, largestMagnitude } from '../../compute/vector';
import type { Quadratic } from './coordinate-descent';

const MOST_STEPS = 50_000;
/** The largest entry of the gradient mapping that counts as none, as a share of the largest penalty. */
const TOLERANCE = 1e-7;

/** Positions by falling magnitude; ties keep their order. */
export function byMagnitude(values: Float64Array, above = -1): number[] {
  const positions: number[] = [];
  for (let j = 0; j < values.length; j++) if (Math.abs(values[j]) > above) positions.push(j);
  return positions.sort((first, second) => Math.abs(values[second]) - Math.abs(values[first]));
}

/** sum penalties_j |values|_(j), with the magnitudes falling. */
export function sortedNorm(values: Float64Array, penalties: Float64Array): number {
  return byMagnitude(values, 0).reduce((total, j, rank) => total + penalties[rank] * Math.abs(values[j]), 0);
}

/** The proximal step of the sorted L1 norm (Bogdan and others 2015, algorithm 4). `penalties` do not rise. */
export function sortedShrink(values: Float64Array, penalties: Float64Array): Float64Array {
  // What is under the smallest penalty ends at zero, and need not be sorted.
  const order = byMagnitude(values, penalties[penalties.length - 1]);
  const blocks: { total: number; size: number }[] = [];
  order.forEach((j, rank) => {
    const block = { total: Math.abs(values[j]) - penalties[rank], size: 1 };
    for (let last = blocks.at(-1); last && last.total * block.size <= block.total * last.size; last = blocks.at(-1)) {
      block.total += last.total;
      block.size += last.size;
      blocks.pop();
    }
    blocks.push(block);
  });
  const shrunk = new Float64Array(values.length);
  let rank = 0;
  for (const { total, size } of blocks) {
    if (total <= 0) break;
    for (const end = rank + size; rank < end; rank++)
      shrunk[order[rank]] = (Math.sign(values[order[rank]]) * total) / size;
  }
  return shrunk;
}

/**
 * Weighted SLOPE: the b that minimises the quadratic plus sum penalties_j |weights b|_(j). Solved for z = weights b, by
 * accelerated proximal gradient with backtracking and restarts (O'Donoghue and Candès 2015).
 */
export function solveSlope(
  { gram, cross }: Quadratic,
  penalties: Float64Array,
  weights: Float64Array,
  start: Float64Array,
): { coefficients: Float64Array; converged: boolean } {
  const size = cross.length;
  const gradientAt = (z: Float64Array): Float64Array => {
    const gradient = new Float64Array(size);
    for (let j = 0; j < size; j++) if (z[j] !== 0) addScaled(gradient, z[j] / weights[j], rowOf(gram, j));
    for (let j = 0; j < size; j++) gradient[j] = (gradient[j] - cross[j]) / weights[j];
    return gradient;
  };
  let curvature = largestMagnitude(weights.map((weight, j) => gram.data[j * size + j] / weight ** 2)) || 1;
  let steps = penalties.map((penalty) => penalty / curvature);
  let z: Float64Array = start.map((value, j) => value * weights[j]);
  let gradient = gradientAt(z);
  const [ahead, gradientAhead, move] = [z.slice(), gradient.slice(), new Float64Array(size)];
  let converged = false;

  for (let step = 0, momentum = 1; step < MOST_STEPS && !converged; step++) {
    for (let j = 0; j < size; j++) move[j] = ahead[j] - gradientAhead[j] / curvature;
    const next = sortedShrink(move, steps);
    const nextGradient = gradientAt(next);
    let [bend, uphill] = [0, 0];
    for (let j = 0; j < size; j++) {
      move[j] = next[j] - ahead[j];
      bend += move[j] * (nextGradient[j] - gradientAhead[j]);
      uphill -= move[j] * (next[j] - z[j]);
    }
    converged = curvature * largestMagnitude(move) <= TOLERANCE * penalties[0];
    if (!converged && bend > 1.0001 * curvature * dot(move, move)) {
      curvature *= 1.5;
      steps = penalties.map((penalty) => penalty / curvature);
      continue;
    }
    if (uphill > 0) momentum = 1;
    const nextMomentum = (1 + Math.sqrt(1 + 4 * momentum ** 2)) / 2;
    const push = (momentum - 1) / nextMomentum;
    // The gradient is affine in z, so it is carried ahead with no second product.
    for (let j = 0; j < size; j++) {
      ahead[j] = next[j] + push * (next[j] - z[j]);
      gradientAhead[j] = nextGradient[j] + push * (nextGradient[j] - gradient[j]);
    }
    [z, gradient, momentum] = [next, nextGradient, nextMomentum];
  }
  return { coefficients: z.map((value, j) => value / weights[j]), converged };
}
