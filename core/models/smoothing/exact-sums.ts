import { firstAtLeast } from '../../compute/order-statistics';
import { valuesAt } from '../../compute/vector';
import type { Kernel, KernelSums } from './kernels';

/** The distinct places of the rows, in rising order of the first axis. */
export interface Places {
  axes: Float64Array[];
  count: number;
  ofRow: Int32Array;
}

/** Undefined if there are more than `most`. */
export function distinctPlaces(axes: readonly Float64Array[], rowCount: number, most: number): Places | undefined {
  const firstRows = new Map<number | string, number>();
  const twins = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    const key = axes.length === 1 ? axes[0][row] : axes.map((axis) => axis[row]).join();
    if (!firstRows.has(key)) firstRows.set(key, row);
    if (firstRows.size > most) return undefined;
    twins[row] = firstRows.get(key) ?? row;
  }
  const rows = [...firstRows.values()].sort((first, second) => axes[0][first] - axes[0][second]);
  const placeOf = new Int32Array(rowCount);
  rows.forEach((row, place) => (placeOf[row] = place));
  return {
    axes: axes.map((axis) => valuesAt(axis, rows)),
    count: rows.length,
    ofRow: twins.map((row) => placeOf[row]),
  };
}

/** The weights that each place gives to itself and to the neighbours above it, which run from its `starts` to the next. */
interface Bands {
  starts: Uint32Array;
  weights: Float64Array;
}

function bandsOf({ axes, count }: Places, kernel: Kernel, powers: readonly number[]): Bands {
  const starts = new Uint32Array(count + 1);
  for (let place = 0; place < count; place++) {
    const end = axes.length === 0 ? 1 : firstAtLeast(axes[0], axes[0][place] + kernel.reach);
    starts[place + 1] = starts[place] + Math.max(end - place, 1);
  }
  const weights = new Float64Array(starts[count]).fill(1);
  axes.forEach((axis, index) => {
    const power = powers[index] ?? 0;
    for (let place = 0, k = 0; place < count; place++) {
      for (let other = place, end = starts[place + 1]; k < end; k++, other++) {
        const t = axis[other] - axis[place];
        weights[k] *= power === 0 ? kernel.at(t) : kernel.at(t) * t ** power;
      }
    }
  });
  return { starts, weights };
}

/** Tied rows are merged, so whole-number ages cost the same at any number of rows. */
export function exactSums(places: Places, kernel: Kernel): KernelSums {
  const { axes, count, ofRow } = places;
  const bandsByPowers = new Map<string, Bands>();

  return {
    of(values, powers = []) {
      const bands = bandsByPowers.get(powers.join()) ?? bandsOf(places, kernel, powers);
      bandsByPowers.set(powers.join(), bands);
      const { starts, weights } = bands;
      // The kernel is even, so the weight back from a neighbour differs only by the sign of the odd powers.
      const sign = axes.reduce((product, _, index) => product * (-1) ** (powers[index] ?? 0), 1);
      const merged = new Float64Array(count);
      for (let row = 0; row < values.length; row++) merged[ofRow[row]] += values[row];
      const totals = new Float64Array(count);
      for (let place = 0, k = 0; place < count; place++) {
        const back = sign * merged[place];
        let total = weights[k++] * merged[place];
        for (let other = place + 1, end = starts[place + 1]; k < end; k++, other++) {
          total += weights[k] * merged[other];
          totals[other] += weights[k] * back;
        }
        totals[place] += total;
      }
      const sums = new Float64Array(values.length);
      for (let row = 0; row < sums.length; row++) sums[row] = totals[ofRow[row]];
      return sums;
    },
    ownWeight: () => 1,
  };
}
