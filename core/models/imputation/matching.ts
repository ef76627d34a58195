import { firstAtLeast } from '../../compute/order-statistics';
import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';

export const DONORS = 5;

const LARGEST_KEY = 2 ** 30 - 1;
const DIGIT_BITS = 10;
const DIGITS = 2 ** DIGIT_BITS;

/** The order of 30-bit keys, by radix sort. */
function sortedOrder(keys: Int32Array): Int32Array {
  let order = range(keys.length);
  let next: Int32Array = new Int32Array(keys.length);
  const starts = new Int32Array(DIGITS + 1);
  for (let shift = 0; shift < 3 * DIGIT_BITS; shift += DIGIT_BITS) {
    starts.fill(0);
    for (let index = 0; index < keys.length; index++) starts[((keys[index] >> shift) & (DIGITS - 1)) + 1]++;
    for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
    for (let index = 0; index < keys.length; index++) {
      next[starts[(keys[order[index]] >> shift) & (DIGITS - 1)]++] = order[index];
    }
    [order, next] = [next, order];
  }
  return order;
}

/**
 * For each receiver, the index of one of the five donors whose predicted means are nearest its own (Little 1988).
 *
 * Where more than five donors tie, as they do when all predictors are factors, any of them may give, after one
 * bootstrap of the tied group. That carries the uncertainty about the group's distribution (Rubin and Schenker 1986).
 */
export function matchDonors(donorMeans: Float64Array, receiverMeans: Float64Array, random: Random): Int32Array {
  const count = donorMeans.length;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let index = 0; index < count; index++) {
    if (donorMeans[index] < lowest) lowest = donorMeans[index];
    if (donorMeans[index] > highest) highest = donorMeans[index];
  }
  const scale = highest > lowest ? LARGEST_KEY / (highest - lowest) : 0;
  const keys = new Int32Array(count);
  for (let index = 0; index < count; index++) keys[index] = (donorMeans[index] - lowest) * scale + 0.5;
  const order = sortedOrder(keys);
  const sorted = new Int32Array(count);
  for (let index = 0; index < count; index++) sorted[index] = keys[order[index]];

  const bootstrap = random.fork();
  const resampled = new Map<number, Int32Array>();
  const chosen = new Int32Array(receiverMeans.length);
  for (let receiver = 0; receiver < chosen.length; receiver++) {
    const key = (receiverMeans[receiver] - lowest) * scale;
    let above = firstAtLeast(sorted, key);
    let below = above - 1;
    let place = 0;
    for (let rank = random.integer(Math.min(DONORS, count)); rank >= 0; rank--) {
      place = above === count || (below >= 0 && key - sorted[below] < sorted[above] - key) ? below-- : above++;
    }
    const share = random.uniform();
    const found = sorted[place];
    if ((place > 0 && sorted[place - 1] === found) || (place + 1 < count && sorted[place + 1] === found)) {
      const start = firstAtLeast(sorted, found);
      const size = firstAtLeast(sorted, found + 1) - start;
      if (size > DONORS && !resampled.has(start))
        resampled.set(
          start,
          range(size).map(() => bootstrap.integer(size)),
        );
      const member = Math.floor(share * size);
      place = start + (resampled.get(start)?.[member] ?? member);
    }
    chosen[receiver] = order[place];
  }
  return chosen;
}
