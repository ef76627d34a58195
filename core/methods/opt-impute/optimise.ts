import { Random } from '../../compute/random';
import { knnStep, type Descent } from './knn';
import { linearStep } from './svm-linear';
import { radialStep, type RadialSettings } from './svm-radial';
import { isCategory, type Feature, type Filling, type Step } from './table';
import { treeStep, type TreeSettings } from './tree';

export type Model = { iterations: number } & (
  | { kind: 'knn'; k: number; descent: Descent }
  | { kind: 'linear'; c: number }
  | ({ kind: 'radial' } & RadialSettings)
  | ({ kind: 'tree' } & TreeSettings)
);

export interface Descended {
  filling: Filling;
  /** After each iteration. */
  costs: number[];
  converged: boolean;
}

const COST_TOLERANCE = 1e-4;
const CHANGE_TOLERANCE = 1e-3;

/** Whether no iteration can raise the cost, which then also chooses among starts. */
export function lowersCost({ kind }: Model): boolean {
  return kind === 'knn' || kind === 'linear';
}

function stepOf(features: readonly Feature[], filling: Filling, model: Model, random: Random): Step {
  switch (model.kind) {
    case 'knn':
      return knnStep(features, filling, model.k, model.descent);
    case 'linear':
      return linearStep(features, filling, model.c, random);
    case 'radial':
      return radialStep(features, filling, model, random);
    case 'tree':
      return treeStep(features, filling, model);
  }
}

/** Algorithm 1. `seed` draws the training rows of a long table. */
export function optimise(
  features: readonly Feature[],
  start: Filling,
  model: Model,
  seed: number,
  onProgress?: (fraction: number) => void,
): Descended {
  const filling = start.map((values) => values.slice());
  const costs: number[] = [];
  if (features.every(({ gaps }) => gaps.length === 0)) return { filling, costs, converged: true };

  const step = stepOf(features, filling, model, new Random(seed));
  for (let previous = Infinity; costs.length < model.iterations;) {
    const before = filling.map((values) => values.slice());
    const cost = step();
    costs.push(cost);
    onProgress?.(costs.length / model.iterations);
    // The paper's step 3 has this difference the wrong way round. A cost that may rise has settled only if it is level.
    const fall = lowersCost(model) ? previous - cost : Math.abs(previous - cost);
    const hasSettled = !lowersCost(model) && rootMeanSquareChange(features, before, filling) < CHANGE_TOLERANCE;
    if (fall <= COST_TOLERANCE * cost || hasSettled) return { filling, costs, converged: true };
    previous = cost;
  }
  return { filling, costs, converged: false };
}

function rootMeanSquareChange(features: readonly Feature[], before: Filling, after: Filling): number {
  let [squares, cells] = [0, 0];
  features.forEach((feature, position) => {
    for (const row of feature.gaps) {
      const change = after[position][row] - before[position][row];
      squares += isCategory(feature) ? Number(change !== 0) : change * change;
    }
    cells += feature.gaps.length;
  });
  return Math.sqrt(squares / cells);
}
