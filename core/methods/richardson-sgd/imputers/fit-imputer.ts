import type { Backend } from '../../../compute/backend';
import type { Random } from '../../../compute/random';
import { maskKey, type IncompleteDesign } from '../incomplete-design';
import type { ImputerName } from '../options';
import { chainedImputer, linearLearner } from './chained';
import { forestLearner } from './forest';
import { gaussianImputer } from './gaussian';
import { meanImputer, type Imputer } from './imputer';
import { nearestNeighbourImputer } from './nearest-neighbours';

const LINEAR_CYCLES = 5;
const FOREST_CYCLES = 2;
const MOST_REMEMBERED_ROWS = 400_000;

/** `patients` says who each row is, which in a bootstrap sample is not its position. */
export function fitImputer(
  name: ImputerName,
  backend: Backend,
  design: IncompleteDesign,
  patients: Int32Array,
  random: Random,
): Imputer {
  switch (name) {
    case 'mean':
      return meanImputer;
    case 'gaussian':
      return gaussianImputer(backend, design);
    case 'chained':
      return chainedImputer(design, linearLearner(backend), LINEAR_CYCLES);
    case 'knn':
      return remembering(nearestNeighbourImputer(design, patients, random));
    case 'forest':
      return remembering(chainedImputer(design, forestLearner(patients, random), FOREST_CYCLES));
  }
}

/** Every order and every epoch asks for the same versions again. */
function remembering(imputer: Imputer): Imputer {
  const memory = new Map<string, number[]>();
  return (values, hidden, row) => {
    const key = `${row} ${maskKey(hidden)}`;
    const known = memory.get(key);
    if (known) return values.set(known);
    imputer(values, hidden, row);
    if (memory.size < MOST_REMEMBERED_ROWS) memory.set(key, Array.from(values));
  };
}
