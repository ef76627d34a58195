import { medianInPlace, risingOrder, sortedQuantile } from '../../compute/order-statistics';
import type { Options } from './options';

/** From W, by draw and then by variable, to a selection. */
export interface Verdict {
  medians: Float64Array;
  selected: boolean[];
  /** tau; absent where no threshold meets the target, or none is used. */
  threshold?: number;
  /** The estimated false discovery rate at each candidate threshold, rising. Empty for the quantile rule. */
  curve: { threshold: number; fdr: number }[];
  /** Of the quantile rule, after Benjamini-Hochberg. */
  adjusted?: Float64Array;
}

/** p-values adjusted so that those at or under q are the Benjamini-Hochberg list. */
export function benjaminiHochberg(pValues: Float64Array): Float64Array {
  const order = risingOrder(pValues);
  const adjusted = new Float64Array(pValues.length);
  for (let rank = order.length, least = 1; rank >= 1; rank--) {
    least = Math.min(least, (pValues[order[rank - 1]] * order.length) / rank);
    adjusted[order[rank - 1]] = least;
  }
  return adjusted;
}

/** A mean of ten tenths must count as meeting a target of 0.1. */
export const meets = (estimate: number, target: number): boolean => estimate <= target * (1 + 1e-12);

function countWhere(values: Float64Array, sign: number, least: number): number {
  let count = 0;
  for (let j = 0; j < values.length; j++) if (sign * values[j] >= least) count++;
  return count;
}

export function aggregate(
  draws: readonly Float64Array[],
  { fdr, aggregation, quantile }: Pick<Options, 'fdr' | 'aggregation' | 'quantile'>,
): Verdict {
  const medians = draws[0].map((_, j) => medianInPlace(Float64Array.from(draws, (w) => w[j])));
  if (aggregation === 'quantile') {
    // Eq. 4.11.
    const pValues = medians.map((_, j) => {
      const own = Float64Array.from(draws, (w) => (w[j] > 0 ? (1 + countWhere(w, -1, w[j])) / w.length : 1));
      return Math.min(1, sortedQuantile(own.sort(), quantile) / quantile);
    });
    const adjusted = benjaminiHochberg(pValues);
    return { medians, curve: [], adjusted, selected: Array.from(adjusted, (value) => meets(value, fdr)) };
  }

  // Eq. 4.12.
  const offset = aggregation === 'strict' ? 1 : 1 / draws.length;
  const candidates = Float64Array.from(
    new Set(draws.flatMap((w) => [...w].filter((value) => value !== 0).map(Math.abs))),
  );
  const curve = Array.from(candidates.sort(), (threshold) => {
    const ratios = draws.map((w) => (countWhere(w, -1, threshold) + offset) / Math.max(1, countWhere(w, 1, threshold)));
    return { threshold, fdr: ratios.reduce((total, ratio) => total + ratio, 0) / draws.length };
  });
  const threshold = curve.find((point) => meets(point.fdr, fdr))?.threshold;
  return { medians, curve, threshold, selected: Array.from(medians, (median) => median >= (threshold ?? Infinity)) };
}
