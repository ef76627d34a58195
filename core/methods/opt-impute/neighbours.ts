import { createWorkspace, paddedRows, QUERIES, storedIndex } from './kernels';
import { isCategory, type Feature, type Filling } from './table';

/** The search compares every incomplete row with every row, so its time grows with the square of the rows. */
export const MOST_NEIGHBOUR_ROWS = 50_000;

const FLOAT32_ERROR = 2 ** -23;

export interface NeighbourSearch {
  /** At most the other rows. */
  k: number;
  /** The incomplete rows, in rising order. */
  seekers: Int32Array;
  /** K rows for each seeker, nearest first, ties to the lower row. Rewritten by `search`. */
  nearest: Int32Array;
  search(): void;
  /** The sum of the distances from the seekers to `nearest`, as the filling now stands. */
  cost(): number;
}

/** Exact neighbours, four seekers at a time: float32 distances draw up a shortlist, which is ranked in float64. */
export function neighbourSearch(features: readonly Feature[], filling: Filling, wanted: number): NeighbourSearch {
  const [rows, width] = [filling[0].length, features.length];
  const numbers = width - features.filter(isCategory).length;
  const k = Math.min(wanted, rows - 1);
  const seekers = Int32Array.from(new Set(features.flatMap(({ gaps }) => [...gaps]))).sort();
  const nearest = new Int32Array(seekers.length * k);
  const padded = paddedRows(rows + 1);
  const { kernels, arrays } = createWorkspace({
    panels: [Float32Array, padded * width],
    queries: [Float32Array, QUERIES * width],
    rough: [Float32Array, (QUERIES + 1) * padded],
  });
  const { panels, queries, rough } = arrays;
  const roughAddress = rough.byteOffset;
  const exact = new Float64Array(rows * width);
  const ranked = new Float64Array(k);
  let [largestNorm, hasSearched] = [0, false];

  function load(): void {
    let squares = 0;
    filling.forEach((values, column) => {
      let largest = 0;
      for (let row = 0; row < rows; row++) {
        exact[row * width + column] = panels[storedIndex(width, row, column)] = values[row];
        largest = Math.max(largest, Math.abs(values[row]));
      }
      squares += largest ** 2;
    });
    largestNorm = Math.sqrt(squares);
  }

  function distance(first: number, second: number): number {
    const [a, b] = [first * width, second * width];
    let total = 0;
    for (let column = 0; column < numbers; column++) {
      const difference = exact[a + column] - exact[b + column];
      total += difference * difference;
    }
    for (let column = numbers; column < width; column++) total += Number(exact[a + column] !== exact[b + column]);
    return total;
  }

  /** The most that a distance can be in one precision, given its value in the other. */
  function widen(value: number): number {
    const root = Math.sqrt(value) + 2 * FLOAT32_ERROR * largestNorm;
    return root * root * (1 + (width + 4) * FLOAT32_ERROR);
  }

  function rank(seeker: number, offset: number): void {
    const [row, base] = [seekers[seeker], seeker * k];
    // No new neighbour is further than the furthest of the old ones.
    let limit = hasSearched ? 0 : Infinity;
    for (let place = 0; hasSearched && place < k; place++)
      limit = Math.max(limit, rough[offset + nearest[base + place]]);
    limit = widen(widen(limit));
    rough[offset + rows] = 0;
    for (let other = -1, found = 0; ;) {
      other = kernels.nextWithin(roughAddress + 4 * offset, other + 1, limit);
      if (other === rows) return;
      if (other === row) continue;
      const value = distance(row, other);
      if (found === k && value >= ranked[k - 1]) continue;
      let place = found < k ? found++ : k - 1;
      for (; place > 0 && ranked[place - 1] > value; place--) {
        ranked[place] = ranked[place - 1];
        nearest[base + place] = nearest[base + place - 1];
      }
      ranked[place] = value;
      nearest[base + place] = other;
      if (found < k) continue;
      if (ranked[k - 1] === 0) return;
      limit = Math.min(limit, widen(ranked[k - 1]));
    }
  }

  function search(): void {
    load();
    for (let first = 0; first < seekers.length; first += QUERIES) {
      const count = Math.min(QUERIES, seekers.length - first);
      for (let query = 0; query < count; query++) {
        const start = seekers[first + query] * width;
        for (let column = 0; column < width; column++) queries[column * QUERIES + query] = exact[start + column];
      }
      kernels.distances(roughAddress, queries.byteOffset, panels.byteOffset, padded, numbers, width - numbers);
      for (let query = 0; query < count; query++) rank(first + query, query * padded);
    }
    hasSearched = true;
  }

  function cost(): number {
    load();
    let total = 0;
    for (let seeker = 0; seeker < seekers.length; seeker++) {
      for (let place = 0; place < k; place++) total += distance(seekers[seeker], nearest[seeker * k + place]);
    }
    return total;
  }

  return { k, seekers, nearest, search, cost };
}
