import { rowOf, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { maskOf, type IncompleteDesign, type Mask } from './incomplete-design';

/**
 * Receives one version of a row: `hidden` is to be filled, by the values that imputing `imputedAs` gives.
 * The masks are reused after the call.
 */
export type Emit = (weight: number, hidden: Mask, imputedAs: Mask) => void;

/** Turns a row into versions with more values hidden, whose signed weights sum to 1 and cancel the bias. */
export interface Thinning {
  isRandom: boolean;
  thin(row: number, random: Random, emit: Emit): void;
}

/** Lagrange weights that extrapolate values at `scales` to scale 0 (section 5.2). Scales 1, 2, 3 give 3, -3, 1. */
export function extrapolationWeights(scales: readonly number[]): number[] {
  return scales.map((own, level) =>
    scales.reduce((weight, other, index) => (index === level ? weight : (weight * other) / (other - own)), 1),
  );
}

/** 1 = C_0 < ... < C_order = largest, evenly spaced. */
export function evenScales(order: number, largest: number): number[] {
  return Array.from({ length: order + 1 }, (_, level) => 1 + ((largest - 1) * level) / Math.max(order, 1));
}

/**
 * The paper's thinning (eqs. 9 and 10): one uniform u per cell, hidden at scale C if u < (C - 1) o, which raises its
 * missing rate to C lambda. Linked versions all take their filled values from the thinnest one (appendix L).
 */
export function scaleThinning(design: IncompleteDesign, odds: Matrix, scales: number[], linked: boolean): Thinning {
  const weights = extrapolationWeights(scales);
  const levels = scales.map(() => new Uint8Array(odds.columns));
  const thinnest = levels[levels.length - 1];
  return {
    isRandom: true,
    thin(row, random, emit) {
      for (let unit = 0, cell = row * odds.columns; unit < odds.columns; unit++, cell++) {
        const uniform = random.uniform();
        for (let level = 0; level < levels.length; level++) {
          levels[level][unit] = design.missing[cell] || Number(uniform < (scales[level] - 1) * odds.data[cell]);
        }
      }
      levels.forEach((hidden, level) => emit(weights[level], hidden, linked ? thinnest : hidden));
    },
  };
}

/**
 * The mean of the paper's thinning as C falls to 1. The version that also hides the set T has weight
 *
 *   (-1)^|T| (product of o_j over T) (e_0 + ... + e_(order - |T|)),
 *
 * with e_m the elementary symmetric polynomials of the odds outside T. At order 1: 1 + sum o, and -o_j.
 */
export function limitThinning(design: IncompleteDesign, odds: Matrix, order: number): Thinning {
  const hidden = new Uint8Array(odds.columns);
  // symmetric[d] belongs to the set being visited at depth d.
  const symmetric = Array.from({ length: order + 1 }, (_, depth) => new Float64Array(order + 1 - depth));

  function visit(rowOdds: Float64Array, firstUnit: number, depth: number, product: number, emit: Emit): void {
    const own = symmetric[depth];
    emit(product * own.reduce((total, value) => total + value), hidden, hidden);
    if (depth === order) return;
    for (let unit = firstUnit; unit < rowOdds.length; unit++) {
      if (rowOdds[unit] === 0) continue;
      // Takes o_j out: e_m(without j) = e_m - o_j e_(m-1)(without j).
      const without = symmetric[depth + 1];
      without[0] = 1;
      for (let m = 1; m < without.length; m++) without[m] = own[m] - rowOdds[unit] * without[m - 1];
      hidden[unit] = 1;
      visit(rowOdds, unit + 1, depth + 1, -product * rowOdds[unit], emit);
      hidden[unit] = 0;
    }
  }

  return {
    isRandom: false,
    thin(row, _random, emit) {
      const rowOdds = rowOf(odds, row);
      const all = symmetric[0].fill(0);
      all[0] = 1;
      for (const value of rowOdds) for (let m = order; m > 0; m--) all[m] += value * all[m - 1];
      hidden.set(maskOf(design, row));
      visit(rowOdds, 0, 0, 1, emit);
    },
  };
}

/** How many versions `limitThinning` makes of all rows together. */
export function countLimitVersions(design: IncompleteDesign, order: number): number {
  const { missing, units, x } = design;
  let total = 0;
  for (let row = 0; row < x.rows; row++) {
    let observed = units.length;
    for (let unit = 0; unit < units.length; unit++) observed -= missing[row * units.length + unit];
    for (let size = 0, sets = 1; size <= order; sets = (sets * (observed - size)) / ++size) total += sets;
  }
  return total;
}

/**
 * For columns that go missing together. Each level also hides whatever one more random donor row lacks, so level l
 * carries l + 1 independent copies of the gaps, and the weights extrapolate to no copy. Not in the paper.
 */
export function donorThinning(
  design: IncompleteDesign,
  drawDonor: (row: number, random: Random) => number,
  order: number,
): Thinning {
  const weights = extrapolationWeights(evenScales(order, order + 1));
  const size = design.units.length;
  const hidden = new Uint8Array(size);
  return {
    isRandom: true,
    thin(row, random, emit) {
      hidden.fill(0);
      for (let level = 0; level <= order; level++) {
        const source = level === 0 ? row : drawDonor(row, random);
        for (let unit = 0; unit < size; unit++) hidden[unit] |= design.missing[source * size + unit];
        emit(weights[level], hidden, hidden);
      }
    },
  };
}

/** Just one level of a random thinning, at weight 1: the table as it would be with that much more missing. */
export function singleLevel(thinning: Thinning, level: number): Thinning {
  return {
    isRandom: true,
    thin(row, random, emit) {
      let next = 0;
      thinning.thin(row, random, (_weight, hidden) => next++ === level && emit(1, hidden, hidden));
    },
  };
}
