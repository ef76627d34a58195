import { logGamma, twoSidedPValue } from '../compute/distributions';
import type { Tally } from './contrast';
import { sortedObserved } from './sorted-observed';

/** Ranks from 1, ties sharing their mean, and NaN where missing; with the commonest value and how many hold it. */
export function midranks(values: Float64Array): { ranks: Float64Array; mode: number; modeCount: number } {
  const sorted = sortedObserved(values);
  const [distinct, rankOf]: number[][] = [[], []];
  let [mode, modeCount] = [NaN, 0];
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (sorted[end] === sorted[start]) end++;
    distinct.push(sorted[start]);
    rankOf.push((start + 1 + end) / 2);
    if (end - start > modeCount) [mode, modeCount] = [sorted[start], end - start];
  }
  const ranks = values.map((value) => {
    if (Number.isNaN(value)) return NaN;
    let low = 0;
    for (let high = distinct.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (distinct[middle] < value) low = middle + 1;
      else high = middle;
    }
    return rankOf[low];
  });
  return { ranks, mode, modeCount };
}

/** Wilcoxon's test, from tallies of ranks: the normal approximation with corrections for ties and for continuity. */
export function rankSumPValue(first: Tally, second: Tally): number {
  const count = first.count + second.count;
  const meanRank = (first.total + second.total) / count;
  const deviations = first.squares + second.squares - count * meanRank ** 2;
  const variance = (first.count * second.count * deviations) / (count * (count - 1));
  const excess = Math.abs(first.total - first.count * meanRank) - 0.5;
  return excess > 0 && variance > 0 ? twoSidedPValue(excess / Math.sqrt(variance)) : 1;
}

/** Fisher's exact test of `hits` in `count` against `otherHits` in `otherCount`: twice the smaller tail. */
export function fisherPValue(hits: number, count: number, otherHits: number, otherCount: number): number {
  if (hits * otherCount < otherHits * count) return fisherPValue(otherHits, otherCount, hits, count);
  const allHits = hits + otherHits;
  const first = Math.exp(
    logChoose(count, hits) + logChoose(otherCount, otherHits) - logChoose(count + otherCount, allHits),
  );
  let tail = 0;
  for (let k = hits, term = first; term > 1e-16 * tail; k++) {
    tail += term;
    term *= ((count - k) * (allHits - k)) / ((k + 1) * (otherCount - allHits + k + 1));
  }
  return Math.min(1, 2 * tail);
}

function logChoose(n: number, k: number): number {
  return logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
}
