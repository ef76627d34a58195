import { dot, mean } from '../../compute/vector';

/** In place: mean 0 and length sqrt(n). */
export function standardise(values: Float64Array): Float64Array {
  const centre = mean(values);
  for (let row = 0; row < values.length; row++) values[row] -= centre;
  const scale = Math.sqrt(dot(values, values) / values.length);
  for (let row = 0; row < values.length; row++) values[row] /= scale;
  return values;
}

const LARGE_SKEWNESS = 1;
const LARGE_KURTOSIS = 6;

/** `y` has mean 0 and variance 1. */
export function isFarFromNormal(y: Float64Array): boolean {
  const moment = (power: number): number => y.reduce((total, value) => total + value ** power, 0) / y.length;
  return Math.abs(moment(3)) > LARGE_SKEWNESS || moment(4) > LARGE_KURTOSIS;
}
