import { medianInPlace } from '../../compute/order-statistics';
import { largestMagnitude } from '../../compute/vector';
import type { Numbers, Solution } from './solvers/program';

/** One outcome's solutions over all dictionaries, for an outcome of variance 1. */
export interface Summary {
  medians: Float64Array;
  /** s, so that T = median / s. Zero where the dictionaries had no noise to take up. */
  noiseScale: number;
  /** beta, by dictionary. */
  coefficients: Numbers[];
  /** The median of omega, by row. */
  corruptions: Float64Array;
}

/** Makes the median absolute deviation of a normal sample estimate its SD. */
const NORMAL_CONSISTENCY = 1.4826;

function mediansOf(arrays: Numbers[]): Float64Array {
  const across = new Float64Array(arrays.length);
  return new Float64Array(arrays[0].length).map((_, index) => {
    for (let array = 0; array < arrays.length; array++) across[array] = arrays[array][index];
    return medianInPlace(across);
  });
}

/** The spread of the non-zero gamma of all dictionaries (Descloux and Sardy 2021). */
function noiseScaleOf(solutions: Solution[]): number {
  const room = new Float64Array(solutions.length * solutions[0].gamma.length);
  let count = 0;
  for (const { gamma } of solutions) {
    for (let index = 0; index < gamma.length; index++) if (gamma[index] !== 0) room[count++] = gamma[index];
  }
  if (count === 0) return 0;
  const pooled = room.subarray(0, count);
  const centre = medianInPlace(pooled);
  for (let index = 0; index < count; index++) pooled[index] = Math.abs(pooled[index] - centre);
  return NORMAL_CONSISTENCY * medianInPlace(pooled);
}

export function summarise(solutions: Solution[]): Summary {
  const coefficients = solutions.map(({ beta }) => beta.slice());
  return {
    medians: mediansOf(coefficients),
    noiseScale: noiseScaleOf(solutions),
    coefficients,
    corruptions: mediansOf(solutions.map(({ omega }) => omega)),
  };
}

/** max |T| over beta, never omega. */
export function largestScore(solutions: Solution[]): number {
  const largest = largestMagnitude(mediansOf(solutions.map(({ beta }) => beta)));
  return largest === 0 ? 0 : largest / noiseScaleOf(solutions);
}
