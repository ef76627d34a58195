import { range, sum } from '../../compute/vector';
import { binner, growLeaves } from './cart';
import type { Descent } from './knn';
import { ridgeLeaf } from './ridge-leaf';
import { bestLevel, isCategory, type Feature, type Filling, type Step } from './table';

export interface TreeSettings {
  cp: number;
  /** Where given, a number's tree is a single leaf that holds a ridge regression (section 3.1). */
  penalty?: number;
  descent: Descent;
  trainOnImputed: boolean;
}

/** opt.tree (section 2.5): a tree for each incomplete column in turn, whose leaves fill its gaps. */
export function treeStep(features: readonly Feature[], filling: Filling, settings: TreeSettings): Step {
  const { cp, penalty, descent, trainOnImputed } = settings;
  const binners = features.map(binner);
  const bins = filling.map((values, position) => Uint8Array.from(values, binners[position]));
  const ridge = penalty === undefined ? undefined : ridgeLeaf(features, filling, penalty, trainOnImputed);

  function byTree(feature: Feature, position: number): number {
    const training = trainOnImputed ? range(feature.values.length) : feature.observed;
    const leaves = growLeaves({ features, filling, bins }, position, training, cp);
    const cost = sum(leaves.map((rows) => fillLeaf(feature, filling[position], rows, descent)));
    ridge?.refresh(position);
    return cost;
  }

  return () =>
    features.reduce((total, feature, position) => {
      if (feature.gaps.length === 0) return total;
      const cost = ridge && !isCategory(feature) ? ridge.impute(position) : byTree(feature, position);
      for (const row of feature.gaps) bins[position][row] = binners[position](filling[position][row]);
      return total + cost;
    }, 0);
}

/** The mean or mode of values that come and go. */
class Tally {
  count = 0;
  private total = 0;
  private squares = 0;
  private readonly votes: Float64Array;

  constructor({ levels }: Feature, values: Float64Array, rows: Iterable<number>) {
    this.votes = new Float64Array(levels.length);
    for (const row of rows) this.add(values[row], 1);
  }

  add(value: number, weight: number): void {
    this.count += weight;
    this.total += weight * value;
    this.squares += weight * value * value;
    if (this.votes.length > 0) this.votes[value] += weight;
  }

  typical(current: number): number {
    return this.votes.length > 0 ? bestLevel(this.votes, current) : this.total / this.count;
  }

  /** Over all ordered pairs: the squared differences, or the mismatches (equation 15). */
  pairCost(): number {
    if (this.votes.length > 0) return this.count ** 2 - sum(this.votes.map((count) => count * count));
    return 2 * (this.count * this.squares - this.total ** 2);
  }
}

/** Block descent takes the leaf's observed values, coordinate descent all its other rows. Returns the leaf's cost. */
export function fillLeaf(feature: Feature, values: Float64Array, rows: number[], descent: Descent): number {
  const isGap = (row: number): boolean => Number.isNaN(feature.values[row]);
  const inLeaf = descent === 'cd' ? rows : rows.filter((row) => !isGap(row));
  const isInPlace = descent === 'cd' && rows.length > 1;
  const donors = new Tally(
    feature,
    values,
    isInPlace || (descent === 'bcd' && inLeaf.length > 0) ? inLeaf : feature.observed,
  );
  for (const row of rows.filter(isGap)) {
    if (isInPlace) donors.add(values[row], -1);
    values[row] = donors.typical(values[row]);
    if (isInPlace) donors.add(values[row], 1);
  }
  return new Tally(feature, values, rows).pairCost();
}
