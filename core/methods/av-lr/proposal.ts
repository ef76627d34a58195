import { cholesky, invertCholesky } from '../../compute/cholesky';
import { multiplyVector } from '../../compute/dense';
import { normalQuantile } from '../../compute/distributions';
import { submatrix, zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import type { Layout } from '../../models/joint-model/layout';
import type { RowLikelihood } from './likelihood';

/**
 * The trained encoder as plain data, so that drawing needs no TensorFlow. Each matrix has a row for each input. The
 * outputs are a mean for each number, the logarithm of C's diagonal, and C row by row, of which the part below the
 * diagonal is used.
 */
export interface Encoder {
  hidden: Matrix;
  hiddenBias: Float64Array;
  output: Matrix;
  outputBias: Float64Array;
}

/** The logarithm of C's diagonal stays within this of 0, whatever outlier a row holds. */
export const LARGEST_LOG_SCALE = 5;

/** The gaps are mean + lower eps. */
interface Normal {
  mean: Float64Array;
  lower: Matrix;
}

/** [v with 0 in the gaps, r]. */
export function encoderInput({ known, numbers }: Layout, v: Float64Array): Float64Array {
  const input = new Float64Array(v.length + numbers);
  for (let k = 0; k < v.length; k++) input[k] = v[k] || 0;
  for (let j = 0; j < numbers; j++) input[v.length + j] = Number(!Number.isNaN(v[known + j]));
  return input;
}

/** The rows and columns of C at the gaps are again triangular, so one network serves every pattern. */
export function encode(encoder: Encoder, layout: Layout, v: Float64Array, gaps: readonly number[]): Normal {
  const { hidden, output } = encoder;
  const units = encoder.hiddenBias.slice();
  encoderInput(layout, v).forEach((value, k) => {
    for (let unit = 0; unit < units.length; unit++) units[unit] += value * hidden.data[k * units.length + unit];
  });
  for (let unit = 0; unit < units.length; unit++) if (units[unit] < 0) units[unit] = Math.exp(units[unit]) - 1;
  const outputAt = (index: number): number => {
    let value = encoder.outputBias[index];
    for (let unit = 0; unit < units.length; unit++) value += units[unit] * output.data[unit * output.columns + index];
    return value;
  };
  const lower = zeros(gaps.length, gaps.length);
  gaps.forEach((row, i) => {
    for (let j = 0; j < i; j++) lower.data[i * gaps.length + j] = outputAt((2 + row) * layout.numbers + gaps[j]);
    const logScale = outputAt(layout.numbers + row);
    lower.data[i * gaps.length + i] = Math.exp(Math.max(-LARGEST_LOG_SCALE, Math.min(LARGEST_LOG_SCALE, logScale)));
  });
  return { mean: Float64Array.from(gaps, outputAt), lower };
}

/** The gaps given the row's observed predictors alone. */
function conditionalNormal(likelihood: RowLikelihood, v: Float64Array, gaps: readonly number[]): Normal {
  const covariance = invertCholesky(cholesky(submatrix(likelihood.precision, gaps, gaps))!);
  const pull = likelihood.pullOf(v);
  const mean = multiplyVector(
    covariance,
    Float64Array.from(gaps, (j) => -pull[j]),
  );
  return { mean, lower: cholesky(covariance)! };
}

/** `count` sets of standard normals, each with one in every stratum of equal chance and shuffled: a Latin hypercube. */
export function stratifiedNoise(count: number, strata: number, random: Random): Float64Array[] {
  return Array.from({ length: count }, () =>
    random.shuffle(Float64Array.from({ length: strata }, (_, k) => normalQuantile((k + random.uniform()) / strata))),
  );
}

/**
 * Completions of a row, each followed by its log q. Half are the encoder's and half the model's own conditional normal,
 * and q is their mixture (Hesterberg 1995), which bounds the weights where the encoder fits a row badly.
 * `noise` has a set for each gap of either half.
 */
export function drawGaps(
  { encoder, layout, likelihood }: { encoder: Encoder; layout: Layout; likelihood: RowLikelihood },
  v: Float64Array,
  gaps: readonly number[],
  noise: readonly Float64Array[],
  draws = new Float32Array(gaps.length > 0 ? 2 * noise[0].length * (gaps.length + 1) : 0),
): Float32Array {
  const m = gaps.length;
  if (m === 0) return draws;
  const normals = [conditionalNormal(likelihood, v, gaps), encode(encoder, layout, v, gaps)];
  const logVolumes = normals.map(({ lower }) =>
    gaps.reduce((total, _, i) => total + Math.log(lower.data[i * m + i]), 0),
  );
  const [own, other] = [new Float64Array(m), new Float64Array(m)];
  for (let half = 0, at = 0; half < 2; half++) {
    const [{ mean, lower }, { mean: otherMean, lower: otherLower }] = [normals[half], normals[1 - half]];
    for (let draw = 0; draw < noise[0].length; draw++, at += m + 1) {
      let logOwn = -logVolumes[half];
      let logOther = -logVolumes[1 - half];
      for (let i = 0; i < m; i++) {
        own[i] = noise[2 * i + half][draw];
        let value = mean[i];
        for (let j = 0; j <= i; j++) value += lower.data[i * m + j] * own[j];
        draws[at + i] = value;
        let rest = value - otherMean[i];
        for (let j = 0; j < i; j++) rest -= otherLower.data[i * m + j] * other[j];
        other[i] = rest / otherLower.data[i * m + i];
        logOwn -= (own[i] * own[i]) / 2;
        logOther -= (other[i] * other[i]) / 2;
      }
      draws[at + m] = Math.max(logOwn, logOther) + Math.log((1 + Math.exp(-Math.abs(logOwn - logOther))) / 2);
    }
  }
  return draws;
}
