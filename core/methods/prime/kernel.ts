import { crossProduct, multiplyVector } from '../../compute/dense';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { dot } from '../../compute/vector';
import type { Options } from './options';

export function drawDirections(
  count: number,
  size: number,
  distribution: Options['distribution'],
  random: Random,
): Matrix {
  const sparse = (s: number) => (): number => {
    const chance = random.uniform() * s;
    return chance < 0.5 ? -Math.sqrt(s) : chance < 1 ? Math.sqrt(s) : 0;
  };
  const draw = {
    normal: () => random.normal(),
    uniform: () => Math.sqrt(3) * (2 * random.uniform() - 1),
    signs: sparse(1),
    sparse: sparse(3),
    'very-sparse': sparse(Math.sqrt(size)),
  }[distribution];
  const directions = zeros(count, size);
  for (let at = 0; at < directions.data.length; at++) directions.data[at] = draw();
  return directions;
}

/** Of standardised terms, a smaller variance along a direction is rounding. */
const NO_VARIANCE = 1e-12;

/**
 * The geometric mean of Gaussian kernels over directions (equation 4) is exp(-D'MD / 2h^2), where
 * M = mean of v v' / s^2. With a `covariance`, s is the SD of the rows along v; without, it is 1.
 */
export function metricOf(directions: Matrix, covariance?: Matrix): Matrix {
  const weights = new Float64Array(directions.rows).map((_, place) => {
    const direction = rowOf(directions, place);
    const variance = covariance ? dot(direction, multiplyVector(covariance, direction)) : 1;
    return variance > NO_VARIANCE ? 1 / variance : 0;
  });
  const used = weights.filter((weight) => weight > 0).length || 1;
  return crossProduct(
    directions,
    weights.map((weight) => weight / used),
  );
}

/** Gives D'MD from a row to each of `donors`, as x'Mx - 2 x'M row + row'M row. The array is reused. */
export function distancesTo(donors: Matrix, metric: Matrix): (row: Float64Array) => Float64Array {
  const { rows, columns: size, data } = donors;
  const m = metric.data;
  const [lengths, distances] = [new Float64Array(rows), new Float64Array(rows)];
  for (let donor = 0, at = 0; donor < rows; donor++, at += size) {
    for (let j = 0; j < size; j++) {
      let below = 0;
      for (let k = 0; k < j; k++) below += m[j * size + k] * data[at + k];
      lengths[donor] += data[at + j] * (2 * below + m[j * size + j] * data[at + j]);
    }
  }
  return (row) => {
    const pull = multiplyVector(metric, row);
    const own = dot(pull, row);
    for (let donor = 0, at = 0; donor < rows; donor++) {
      let product = 0;
      for (let j = 0; j < size; j++) product += pull[j] * data[at++];
      distances[donor] = lengths[donor] - 2 * product + own;
    }
    return distances;
  };
}

/** exp(-40) is lost beside the nearest donor's weight of 1. */
const NEGLIGIBLE_EXPONENT = -40;

/** Writes weights that sum to 1. Measuring from the nearest donor keeps a narrow kernel from underflowing. */
export function kernelWeights(distances: Float64Array, bandwidth: number, weights: Float64Array): void {
  const count = distances.length;
  let nearest = Infinity;
  for (let donor = 0; donor < count; donor++) if (distances[donor] < nearest) nearest = distances[donor];
  const rate = 1 / (2 * bandwidth ** 2);
  let total = 0;
  for (let donor = 0; donor < count; donor++) {
    const exponent = (nearest - distances[donor]) * rate;
    total += weights[donor] = exponent > NEGLIGIBLE_EXPONENT ? Math.exp(exponent) : 0;
  }
  const share = 1 / total;
  for (let donor = 0; donor < count; donor++) weights[donor] *= share;
}
