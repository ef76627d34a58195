import { invertCholesky, solveCholesky } from '../../compute/cholesky';
import { multiply, multiplyVector } from '../../compute/dense';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled, dot } from '../../compute/vector';
import { Covariance } from './kernel';
import { jitteredFactor, type InducingValues, type Process } from './process';

/** One latent dimension at a block's rows, before the block's own measurements are seen. */
export interface BlockPrior {
  mean: Float64Array;
  covariance: Matrix;
}

/** Mean A m, and covariance R + A H A' + patient kernel + s2 I. */
export function blockPrior(process: Process, values: InducingValues, points: Matrix): BlockPrior {
  const { kernel, parameters, noise } = process;
  const { basis } = process.project(points);
  const spread = multiply(basis, values.covariance);
  addScaled(spread.data, -1, basis.data);
  const covariance = new Covariance([...kernel.shared, ...kernel.patient], parameters, points, points).matrix;
  for (let i = 0; i < points.rows; i++) {
    covariance.data[i * points.rows + i] += noise;
    for (let j = 0; j < points.rows; j++)
      covariance.data[i * points.rows + j] += dot(rowOf(spread, i), rowOf(basis, j));
  }
  return { mean: multiplyVector(basis, values.mean), covariance };
}

/** The normal distribution with the mean and covariance of their equal mixture. */
export function mixPriors(priors: BlockPrior[]): BlockPrior {
  const size = priors[0].mean.length;
  const [mean, covariance] = [new Float64Array(size), zeros(size, size)];
  for (const prior of priors) addScaled(mean, 1 / priors.length, prior.mean);
  for (const prior of priors) {
    addScaled(covariance.data, 1 / priors.length, prior.covariance.data);
    const shift = prior.mean.map((value, i) => value - mean[i]);
    shift.forEach((value, i) => addScaled(rowOf(covariance, i), value / priors.length, shift));
  }
  return { mean, covariance };
}

/** Each row's measurements, taken as one noisy reading of its latent value. */
export interface Readings {
  values: Float64Array;
  variances: Float64Array;
}

function factorWith({ covariance }: BlockPrior, variances: Float64Array): Matrix {
  return jitteredFactor(withDiagonal(covariance, (i) => variances[i])).lower;
}

function withDiagonal(matrix: Matrix, added: (index: number) => number): Matrix {
  const data = matrix.data.slice();
  for (let i = 0; i < matrix.rows; i++) data[i * matrix.rows + i] += added(i);
  return { ...matrix, data };
}

/** Each row's latent value given the readings of the other rows (Rasmussen and Williams 2006, eq. 5.12). */
export function givenOtherRows(prior: BlockPrior, { values, variances }: Readings): Readings {
  const inverse = invertCholesky(factorWith(prior, variances));
  const pull = multiplyVector(
    inverse,
    values.map((value, i) => value - prior.mean[i]),
  );
  const own = (i: number): number => inverse.data[i * inverse.rows + i];
  return {
    values: values.map((value, i) => value - pull[i] / own(i)),
    variances: variances.map((variance, i) => 1 / own(i) - variance),
  };
}

/** A joint draw of the latent values less their noise, given all readings: a prior draw, corrected by Matheron's rule. */
export function drawCourse(
  prior: BlockPrior,
  noise: number,
  { values, variances }: Readings,
  random: Random,
): Float64Array {
  const smooth = withDiagonal(prior.covariance, () => -noise);
  const course = multiplyVector(
    jitteredFactor(smooth).lower,
    values.map(() => random.normal()),
  );
  addScaled(course, 1, prior.mean);
  const residuals = values.map((value, i) => value - course[i] - Math.sqrt(noise + variances[i]) * random.normal());
  addScaled(course, 1, multiplyVector(smooth, solveCholesky(factorWith(prior, variances), residuals)));
  return course;
}
