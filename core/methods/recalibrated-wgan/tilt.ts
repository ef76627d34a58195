import { weightedQuantiles } from '../../compute/order-statistics';
import { dot, sum } from '../../compute/vector';
import { clipChance } from './distance';
import type { Scaled } from './table';

/** In the column's units. */
export interface Tilted {
  missingMean: number;
  /** Of the recorded and the missing values together. */
  mean: number;
  median: number;
}

/**
 * What a perfect generator would give, without training one: the missing values are the recorded ones, weighted by
 * the odds (1 - pi) / pi. Short of the clipping of pi, those are proportional to exp(delta z).
 */
export function tilter({ column, values, mean, standardDeviation }: Scaled): (delta: number) => Tilted {
  // Either scale rises with the other, so sorting keeps them paired.
  const [original, scaled] = [column.values, values].map((all) => all.filter((value) => !Number.isNaN(value)).sort());
  const { missingCount } = column;
  return (delta) => {
    const tilts = scaled.map((value) => Math.exp(Math.min(300, (delta * (value - mean)) / standardDeviation)));
    const odds = new Float64Array(tilts.length);
    // The intercept at which the cross-entropy is level: the sum of 1 - pi over recorded cells is that of pi over missing ones.
    for (let [low, high] = [-30, 30]; high - low > 1e-7;) {
      const factor = Math.exp(-(low + high) / 2);
      let [misses, weighted, total] = [0, 0, 0];
      for (let k = 0; k < tilts.length; k++) {
        const chance = 1 / (1 + factor * tilts[k]);
        odds[k] = 1 / clipChance(chance) - 1;
        misses += 1 - chance;
        weighted += odds[k] * chance;
        total += odds[k];
      }
      if (misses > (missingCount * weighted) / total) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    const total = sum(odds);
    const weights = odds.map((own) => (1 + (missingCount * own) / total) / values.length);
    return {
      missingMean: dot(odds, original) / total,
      mean: dot(weights, original),
      median: weightedQuantiles(original, weights, [0.5])[0],
    };
  };
}
