import { quantilePlaces, weightedQuantiles } from '../../compute/order-statistics';
import { sum } from '../../compute/vector';

/** The recalibrated Wasserstein distance of one column (equations 14 to 16), in float64. */

export const GRID = Array.from({ length: 32 }, (_, k) => (k + 0.5) / 32);
/** Chances of being recorded are kept this far from 0 and 1, so that no weight is over 50. */
const SMALLEST_CHANCE = 0.02;

export function clipChance(chance: number): number {
  return Math.min(1 - SMALLEST_CHANCE, Math.max(SMALLEST_CHANCE, chance));
}

/** Values with their chances pi of being recorded. */
export interface Side {
  values: ArrayLike<number>;
  chances: ArrayLike<number>;
}

/** 1 / pi for recorded values and 1 / (1 - pi) for missing ones, scaled to sum to 1. Both then follow the full distribution. */
export function recalibrate(chances: ArrayLike<number>, isRecorded: boolean): Float64Array {
  const weights = new Float64Array(chances.length);
  for (let k = 0; k < weights.length; k++)
    weights[k] = 1 / (isRecorded ? clipChance(chances[k]) : 1 - clipChance(chances[k]));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The mean gap between the two weighted quantile functions, and its derivative in each imputed value. */
export function recalibratedDistance(recorded: Side, imputed: Side): { distance: number; gradient: Float64Array } {
  const targets = weightedQuantiles(recorded.values, recalibrate(recorded.chances, true), GRID);
  const gradient = new Float64Array(imputed.values.length);
  let distance = 0;
  quantilePlaces(imputed.values, recalibrate(imputed.chances, false), GRID).forEach((place, k) => {
    const gap = imputed.values[place] - targets[k];
    distance += Math.abs(gap) / GRID.length;
    gradient[place] += Math.sign(gap) / GRID.length;
  });
  return { distance, gradient };
}
