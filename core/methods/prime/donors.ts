import { complementOf, countCommon, emptyBits, rowsOf, unionOf, type Bits } from '../../compute/bits';
import { crossProduct } from '../../compute/dense';
import { submatrix, type Matrix } from '../../compute/matrix';
import { plainBackend } from '../../compute/plain-backend';
import { Random } from '../../compute/random';
import { range } from '../../compute/vector';
import type { Design } from '../../models/design-matrix';
import { observedIndicators, pairwiseMoments } from '../../models/pairwise-moments';
import { groupByPattern, rowsByPattern, splitColumns } from '../../models/patterns';
import type { Column } from '../../table/column';
import { distancesTo, drawDirections, metricOf } from './kernel';
import { donorLimit, type Options } from './options';

export const FEWEST_DONORS = 5;

/** The rows that can lend values. Plain data, since a fitted model keeps it. */
export interface DonorPool extends Pick<Options, 'directions' | 'distribution' | 'scaleDirections'> {
  x: Matrix;
  positions: number[][];
  /** The rows, shuffled if donors are sampled: then the first so many are a random sample. */
  order: Int32Array;
  /** For each column, the places in `order` at which it is observed. */
  observed: Bits[];
  /** For each column, all columns from the most to the least correlated with it. */
  relatives: number[][];
  mostDonors: number;
  seed: number;
}

export function donorPool(design: Design, columns: readonly Column[], options: Options, random: Random): DonorPool {
  const { x, positions } = design;
  const { directions, distribution, scaleDirections } = options;
  const mostDonors = donorLimit(options, x.rows);
  const seed = random.nextSeed();
  const order = mostDonors < x.rows ? new Random(seed).shuffle(range(x.rows)) : range(x.rows);
  const observed = columns.map(({ values }) => {
    const bits = emptyBits(x.rows);
    order.forEach((row, place) => (bits[place >> 5] |= Number(!Number.isNaN(values[row])) << place));
    return bits;
  });
  const { products } = pairwiseMoments(plainBackend, x, observedIndicators(design, columns));
  const relatives = positions.map((own) => {
    // A factor is as correlated as its most correlated dummy.
    const strengths = positions.map((other) => Math.max(...submatrix(products, own, other).data.map(Math.abs)));
    return [...range(columns.length)].sort((first, second) => strengths[second] - strengths[first]);
  });
  return { x, positions, order, observed, relatives, mostDonors, seed, directions, distribution, scaleDirections };
}

/** A missing value and its donors. The arrays are valid only during the visit. */
export interface Gap {
  row: number;
  column: number;
  /** Rows of the pool. */
  donors: Int32Array;
  /** D'MD for each. */
  distances: Float64Array;
  /** How many of the row's observed columns were matched on, and how many were given up to find enough donors. */
  matched: number;
  dropped: number;
}

const both = (first: Bits, second: Bits): Bits => first.map((word, place) => word & second[place]);

/**
 * Dropping the least correlated column until there are enough donors leaves the longest run of the most correlated
 * that has enough. `eligible` are the places that observe all of that run.
 */
function matchFor(pool: DonorPool, observed: Set<number>, column: number): { matched: number[]; eligible: Bits } {
  let eligible = complementOf(emptyBits(pool.x.rows), pool.x.rows);
  const matched: number[] = [];
  for (const relative of pool.relatives[column]) {
    if (!observed.has(relative)) continue;
    const narrower = both(eligible, pool.observed[relative]);
    if (countCommon(narrower, pool.observed[column]) < FEWEST_DONORS) break;
    eligible = narrower;
    matched.push(relative);
  }
  return { matched: matched.sort((first, second) => first - second), eligible };
}

function firstPlaces(bits: Bits, most: number): Bits {
  const places = rowsOf(bits);
  if (places.length <= most) return bits;
  const [kept, end] = [bits.slice(), places[most]];
  kept[end >> 5] &= ~(-1 << end);
  return kept.fill(0, (end >> 5) + 1);
}

/** The directions are seeded by the matched columns alone, so that no row's fill depends on the other recipients. */
function metricFor(pool: DonorPool, matched: number[], terms: number[], eligible: Bits): Matrix {
  const seed = matched.reduce((state, column) => (Math.imul(state, 0x01000193) ^ (column + 1)) >>> 0, 1);
  const directions = drawDirections(
    pool.directions,
    terms.length,
    pool.distribution,
    new Random(pool.seed - (pool.seed % 2 ** 32) + seed),
  );
  if (!pool.scaleDirections) return metricOf(directions);
  const rows = rowsOf(eligible)
    .subarray(0, pool.mostDonors)
    .map((place) => pool.order[place]);
  // With the intercept first, whose row of the cross-product holds the totals.
  const { data: sums, columns: width } = crossProduct(submatrix(pool.x, rows, [0, ...terms]));
  const data = new Float64Array(terms.length ** 2).map((_, at) => {
    const [j, k] = [1 + Math.floor(at / terms.length), 1 + (at % terms.length)];
    return (sums[j * width + k] - (sums[j] * sums[k]) / rows.length) / (rows.length - 1);
  });
  return metricOf(directions, { rows: terms.length, columns: terms.length, data });
}

/** Visits each gap of `columns`, whose design is `x`. The gaps of a row share its distances where they match alike. */
export function visitGaps(
  pool: DonorPool,
  columns: readonly Column[],
  x: Matrix,
  visit: (gap: Gap) => void,
  isWanted: (row: number, column: number) => boolean = () => true,
): void {
  const patterns = groupByPattern(columns.map(({ values }) => values));
  const slotOfPlace = new Int32Array(pool.x.rows);
  rowsByPattern(patterns).forEach((rows, pattern) => {
    const { observed, missing } = splitColumns(patterns, pattern);
    const groups = new Map<string, ReturnType<typeof matchFor> & { targets: number[] }>();
    for (const column of missing.filter((target) => rows.some((row) => isWanted(row, target)))) {
      const match = matchFor(pool, new Set(observed), column);
      const key = match.matched.join();
      groups.set(key, { ...match, targets: [...(groups.get(key)?.targets ?? []), column] });
    }

    for (const { matched, eligible, targets } of groups.values()) {
      const terms = matched.flatMap((column) => pool.positions[column]);
      const sets = targets.map((column) => firstPlaces(both(eligible, pool.observed[column]), pool.mostDonors));
      const union = rowsOf(unionOf(sets, pool.x.rows));
      union.forEach((place, slot) => (slotOfPlace[place] = slot));
      const lenders = submatrix(
        pool.x,
        union.map((place) => pool.order[place]),
        terms,
      );
      const measure = distancesTo(lenders, metricFor(pool, matched, terms, eligible));
      const lists = sets.map(rowsOf).map((places) => ({
        slots: places.map((place) => slotOfPlace[place]),
        donors: places.map((place) => pool.order[place]),
        distances: new Float64Array(places.length),
      }));
      for (const row of rows) {
        const all = measure(submatrix(x, [row], terms).data);
        lists.forEach(({ slots, donors, distances }, index) => {
          const column = targets[index];
          if (!isWanted(row, column)) return;
          for (let donor = 0; donor < slots.length; donor++) distances[donor] = all[slots[donor]];
          visit({ row, column, donors, distances, matched: matched.length, dropped: observed.length - matched.length });
        });
      }
    }
  });
}
