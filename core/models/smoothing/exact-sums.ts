import { firstAtLeast } from '../../compute/order-statistics';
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
    axes: axes.map((axis) => Float64Array.from(rows, (row) => axis[row])),
    count: rows.length,
    ofRow: twins.map((row) => placeOf[row]),
  };
}

/** The weights that a place gives to its neighbours, from the place `first` on. */
interface Band {
  first: number;
  weights: Float64Array;
}

/** Tied rows are merged, so whole-number ages cost the same at any number of rows. */
export function exactSums({ axes, count, ofRow }: Places, kernel: Kernel): KernelSums {
  const bandsByPowers = new Map<string, Band[]>();

  function bandOf(place: number, powers: readonly number[]): Band {
    if (axes.length === 0) return { first: 0, weights: Float64Array.of(1) };
    const first = firstAtLeast(axes[0], axes[0][place] - kernel.reach);
    const weights = new Float64Array(firstAtLeast(axes[0], axes[0][place] + kernel.reach) - first).fill(1);
    axes.forEach((axis, index) => {
      for (let k = 0; k < weights.length; k++) {
        const t = axis[first + k] - axis[place];
        weights[k] *= powers[index] ? kernel.at(t) * t ** powers[index] : kernel.at(t);
      }
    });
    return { first, weights };
  }

  return {
    of(values, powers = []) {
      const bands = bandsByPowers.get(powers.join()) ?? Array.from({ length: count }, (_, at) => bandOf(at, powers));
      bandsByPowers.set(powers.join(), bands);
      const merged = new Float64Array(count);
      for (let row = 0; row < values.length; row++) merged[ofRow[row]] += values[row];
      const totals = new Float64Array(count);
      bands.forEach(({ first, weights }, place) => {
        let total = 0;
        for (let k = 0; k < weights.length; k++) total += weights[k] * merged[first + k];
        totals[place] = total;
      });
      const sums = new Float64Array(values.length);
      for (let row = 0; row < sums.length; row++) sums[row] = totals[ofRow[row]];
      return sums;
    },
    ownWeight: () => 1,
  };
}
