import { Random } from '../../compute/random';
import { neighbourSearch } from './neighbours';
import { optimise, type Model } from './optimise';
import { typicalValue, type Feature, type Filling } from './table';

/** A number is a random start, counted from 1. */
export type Start = 'mean' | 'neighbours' | 'ridge' | number;

const DONORS = 10;
/** Enough to hold ten donors for a column that most rows lack. */
const NEAR_ROWS = 40;
/** In place of the paper's Bayesian PCA. */
const CHAINED_RIDGE: Model = {
  kind: 'tree',
  penalty: 1,
  cp: 0.01,
  descent: 'bcd',
  trainOnImputed: false,
  iterations: 10,
};

export function startingFilling(features: readonly Feature[], start: Start, seed: number): Filling {
  const random = new Random(seed + (typeof start === 'number' ? start : 0));
  const filling = features.map((feature) => {
    const { values, observed } = feature;
    const typical = typicalValue(feature, values, observed);
    const fill = (): number =>
      typeof start === 'number' ? values[observed[random.integer(observed.length)]] : typical;
    return values.map((value) => (Number.isNaN(value) ? fill() : value));
  });
  if (start === 'ridge') return optimise(features, filling, CHAINED_RIDGE, seed).filling;
  if (start === 'neighbours' && features.length > 0) borrowFromNeighbours(features, filling);
  return filling;
}

/** One pass over the mean-filled table: each gap takes the mean or mode of the nearest rows that have its column. */
function borrowFromNeighbours(features: readonly Feature[], filling: Filling): void {
  const { k, seekers, nearest, search } = neighbourSearch(features, filling, NEAR_ROWS);
  search();
  seekers.forEach((row, seeker) => {
    const near = nearest.subarray(seeker * k, (seeker + 1) * k);
    features.forEach((feature, position) => {
      if (!Number.isNaN(feature.values[row])) return;
      const donors = near.filter((other) => !Number.isNaN(feature.values[other])).subarray(0, DONORS);
      if (donors.length > 0) filling[position][row] = typicalValue(feature, feature.values, donors);
    });
  });
}
