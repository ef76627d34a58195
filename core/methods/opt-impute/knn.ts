import { addScaled, dot } from '../../compute/vector';
import { neighbourSearch, type NeighbourSearch } from './neighbours';
import { bestLevel, isCategory, type Feature, type Filling, type Step } from './table';

/** Coordinate descent, a cell at a time, or block descent, a column's gaps at once. */
export type Descent = 'cd' | 'bcd';

/** Ties a group of rows with no observed value in a column to where it stands, since its equations are singular. */
const ANCHOR = 1e-9;
const RESIDUAL_TOLERANCE = 1e-8;

/** Row i's links are `linked[starts[i]]` up to `starts[i + 1]`. Row j is among them a_ij = z_ij + z_ji times. */
interface Links {
  starts: Int32Array;
  linked: Int32Array;
}

/** opt.knn (section 2.3). The cost is the sum of the distances from each incomplete row to its K nearest rows. */
export function knnStep(features: readonly Feature[], filling: Filling, k: number, descent: Descent): Step {
  const neighbours = neighbourSearch(features, filling, k);
  return () => {
    neighbours.search();
    const links = linksOf(neighbours, filling[0].length);
    features.forEach((feature, position) => {
      if (feature.gaps.length === 0) return;
      const update = isCategory(feature) ? sweepLevels : descent === 'cd' ? sweepNumbers : solveNumbers;
      update(feature, filling[position], links);
    });
    return neighbours.cost();
  };
}

function linksOf({ k, seekers, nearest }: NeighbourSearch, rows: number): Links {
  const starts = new Int32Array(rows + 1);
  for (const row of seekers) starts[row + 1] += k;
  for (let index = 0; index < nearest.length; index++) starts[nearest[index] + 1]++;
  for (let row = 0; row < rows; row++) starts[row + 1] += starts[row];
  const [next, linked] = [starts.slice(), new Int32Array(2 * nearest.length)];
  seekers.forEach((row, seeker) => {
    for (let index = seeker * k; index < (seeker + 1) * k; index++) {
      linked[next[row]++] = nearest[index];
      linked[next[nearest[index]]++] = row;
    }
  });
  return { starts, linked };
}

function linkedSum({ starts, linked }: Links, values: Float64Array, row: number): number {
  let total = 0;
  for (let link = starts[row], end = starts[row + 1]; link < end; link++) total += values[linked[link]];
  return total;
}

/** Equation 10: w_i = sum_j a_ij w_j / sum_j a_ij, in row order and in place. */
function sweepNumbers({ gaps }: Feature, values: Float64Array, links: Links): void {
  for (const row of gaps) values[row] = linkedSum(links, values, row) / (links.starts[row + 1] - links.starts[row]);
}

function sweepLevels({ gaps, levels }: Feature, values: Float64Array, { starts, linked }: Links): void {
  const votes = new Int32Array(levels.length);
  for (const row of gaps) {
    votes.fill(0);
    for (let link = starts[row]; link < starts[row + 1]; link++) votes[values[linked[link]]]++;
    values[row] = bestLevel(votes, values[row]);
  }
}

/** Equation 9: the same equations jointly, by conjugate gradients from the current values, scaled by the diagonal. */
function solveNumbers({ gaps }: Feature, values: Float64Array, links: Links): void {
  const size = gaps.length;
  const [diagonal, residual, direction, image] = [0, 1, 2, 3].map(() => new Float64Array(size));
  /** The direction over all rows, zero where observed. */
  const spread = new Float64Array(values.length);
  gaps.forEach((row, gap) => {
    const degree = links.starts[row + 1] - links.starts[row];
    diagonal[gap] = degree + ANCHOR;
    residual[gap] = linkedSum(links, values, row) - degree * values[row];
  });

  for (let iteration = 0, previous = Infinity; iteration < size + 10; iteration++) {
    let norm = 0;
    for (let gap = 0; gap < size; gap++) norm += (residual[gap] * residual[gap]) / diagonal[gap];
    if (norm <= size * RESIDUAL_TOLERANCE ** 2) return;
    for (let gap = 0; gap < size; gap++) {
      spread[gaps[gap]] = direction[gap] = residual[gap] / diagonal[gap] + (norm / previous) * direction[gap];
    }
    for (let gap = 0; gap < size; gap++)
      image[gap] = diagonal[gap] * direction[gap] - linkedSum(links, spread, gaps[gap]);
    const length = norm / dot(direction, image);
    for (let gap = 0; gap < size; gap++) values[gaps[gap]] += length * direction[gap];
    addScaled(residual, -length, image);
    previous = norm;
  }
}
