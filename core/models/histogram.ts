import type { Series } from './exhibit';

/** Bars that count `values` in equal bins from `low` to `high`. A value beyond either end joins the last bin there. */
export function histogram(name: string, values: Iterable<number>, [low, high]: [number, number], bins = 20): Series {
  const width = (high - low) / bins;
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) counts[Math.max(0, Math.min(bins - 1, Math.floor((value - low) / width)))]++;
  return { name, mark: 'bars', points: counts.map((y, bin) => ({ x: low + (bin + 0.5) * width, y })) };
}
