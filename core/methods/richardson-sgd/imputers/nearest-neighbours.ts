import type { Random } from '../../../compute/random';
import { range } from '../../../compute/vector';
import { unitByPosition, type IncompleteDesign } from '../incomplete-design';
import type { Imputer } from './imputer';

const NEIGHBOURS = 5;
/** Each imputation scans every donor. The correction holds for any imputer, so a sample of rows will do. */
const MOST_DONORS = 1000;

/**
 * The mean of the nearest donors that have the unit, by mean squared distance over the terms both rows show
 * (Troyanskaya and others 2001). A patient is never their own donor; `patients` says who each row is.
 */
export function nearestNeighbourImputer(design: IncompleteDesign, patients: Int32Array, random: Random): Imputer {
  const { x, units, missing } = design;
  const donors = random.shuffle(range(x.rows)).slice(0, MOST_DONORS);
  const owners = unitByPosition(design);
  // Term by term, NaN where missing.
  const donorValues = Array.from(owners, (unit, position) =>
    Float64Array.from(donors, (row) =>
      unit >= 0 && missing[row * units.length + unit] ? NaN : x.data[row * x.columns + position],
    ),
  );
  const distances = new Float64Array(donors.length);
  const shared = new Int32Array(donors.length);

  return (values, hidden, row) => {
    distances.fill(0);
    shared.fill(0);
    for (let position = 1; position < x.columns; position++) {
      if (owners[position] >= 0 && hidden[owners[position]]) continue;
      const [own, theirs] = [values[position], donorValues[position]];
      for (let donor = 0; donor < donors.length; donor++) {
        const difference = own - theirs[donor];
        if (Number.isNaN(difference)) continue;
        distances[donor] += difference * difference;
        shared[donor]++;
      }
    }
    for (let donor = 0; donor < donors.length; donor++) {
      const usable = shared[donor] > 0 && patients[donors[donor]] !== patients[row];
      // Single precision, so that rounding does not decide between donors who are equally near.
      distances[donor] = usable ? Math.fround(distances[donor] / shared[donor]) : Infinity;
    }
    units.forEach(({ positions }, unit) => {
      if (!hidden[unit]) return;
      const nearest = findNearest(distances, donorValues[positions[0]]);
      for (const position of positions) {
        for (const donor of nearest) values[position] += donorValues[position][donor] / nearest.length;
      }
    });
  };
}

function findNearest(distances: Float64Array, candidates: Float64Array): number[] {
  const nearest: number[] = [];
  let limit = Infinity;
  for (let donor = 0; donor < distances.length; donor++) {
    if (distances[donor] >= limit || Number.isNaN(candidates[donor])) continue;
    let place = Math.min(nearest.length, NEIGHBOURS - 1);
    for (; place > 0 && distances[nearest[place - 1]] > distances[donor]; place--) nearest[place] = nearest[place - 1];
    nearest[place] = donor;
    if (nearest.length === NEIGHBOURS) limit = distances[nearest[NEIGHBOURS - 1]];
  }
  return nearest;
}
