import { invertCholesky, logDeterminant } from '../../compute/cholesky';
import { multiply, multiplyVector } from '../../compute/dense';
import { asColumn, rowOf, rowRange, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, dot } from '../../compute/vector';
import { Covariance, SMALLEST_NOISE } from './kernel';
import { jitteredFactor, type Evidence, type InducingValues, type Process } from './process';

/** Rows in blocks, for one latent dimension. A block is a patient, or a row where there is no patient kernel. */
export interface Blocks {
  /** The completed covariates. */
  points: Matrix;
  /** Block p holds the rows from starts[p] up to starts[p + 1]. */
  starts: ArrayLike<number>;
  /** A block with a missing category comes once for each way to fill it, weighted by that way's probability. */
  weights: Float64Array;
  /** The encoder's mu and v. */
  means: Float64Array;
  variances: Float64Array;
}

export interface Bound {
  /** T_p for each block. */
  terms: Float64Array;
  evidence: Evidence;
  /** Of the weighted sum of the T_p. */
  gradients(): { means: Float64Array; variances: Float64Array; points: Float64Array; parameters: Float64Array };
}

/**
 * The blocks' part of the bound on KL(q(z) || p(z | x)): eq. 15, and eq. 11 for one-row blocks. With
 * C = patient kernel + s2 I, P = inv(C) and e = W m - mu, it is T = [tr(P M) + logdet C - sum log v - n] / 2 for
 *
 *   M = e e' + diag(v) + K_pp + W (H - I) W'
 */
export function boundBlocks(process: Process, values: InducingValues, blocks: Blocks): Bound {
  const { kernel, parameters, noise } = process;
  const { points, starts, weights, means, variances } = blocks;
  const { basis, cross } = process.project(points);
  const spread = multiply(basis, values.covariance);
  addScaled(spread.data, -1, basis.data);
  const errors = multiplyVector(basis, values.mean);
  addScaled(errors, -1, means);

  const terms = new Float64Array(weights.length);
  /** P W, times the block's weight. */
  const pulled = zeros(basis.rows, basis.columns);
  const parts = Array.from(weights, (weight, block) => {
    const [start, end] = [starts[block], starts[block + 1]];
    const size = end - start;
    const own = rowRange(points, start, end);
    const shared = new Covariance(kernel.shared, parameters, own, own);
    const patient = new Covariance(kernel.patient, parameters, own, own);
    const moments = shared.matrix;
    let logVariances = 0;
    for (let i = 0; i < size; i++) {
      patient.matrix.data[i * size + i] += noise;
      moments.data[i * size + i] += variances[start + i];
      logVariances += Math.log(variances[start + i]);
      for (let j = 0; j < size; j++) {
        moments.data[i * size + j] +=
          errors[start + i] * errors[start + j] + dot(rowOf(spread, start + i), rowOf(basis, start + j));
      }
    }
    const { lower } = jitteredFactor(patient.matrix);
    const precision = invertCholesky(lower);
    terms[block] = (dot(precision.data, moments.data) + logDeterminant(lower) - logVariances - size) / 2;
    const weighted = { ...precision, data: precision.data.map((value) => weight * value) };
    pulled.data.set(multiply(weighted, rowRange(basis, start, end)).data, start * basis.columns);
    return { start, end, shared, patient, moments, precision, weighted };
  });

  const evidence = {
    precision: multiply(basis, pulled, { transposeLeft: true }),
    shift: multiply(pulled, asColumn(means), { transposeLeft: true }).data,
  };

  function gradients(): ReturnType<Bound['gradients']> {
    const by = {
      means: new Float64Array(means.length),
      variances: new Float64Array(means.length),
      points: new Float64Array(points.data.length),
      parameters: new Float64Array(parameters.length),
    };
    const byBasis = zeros(basis.rows, basis.columns);
    parts.forEach(({ start, end, shared, patient, moments, precision, weighted }, block) => {
      const size = end - start;
      // dT/dW = P e m' + P W (H - I), dT/dK_pp = P / 2 and dT/dC = (P - P M P) / 2.
      const pull = multiplyVector(weighted, errors.subarray(start, end));
      byBasis.data.set(multiply(weighted, rowRange(spread, start, end)).data, start * basis.columns);
      const byShared = weighted.data.map((value) => value / 2);
      const byPatient = multiply(multiply(weighted, moments), precision).data.map(
        (value, k) => byShared[k] - value / 2,
      );
      for (let i = 0; i < size; i++) {
        addScaled(rowOf(byBasis, start + i), pull[i], values.mean);
        by.means[start + i] = -pull[i];
        by.variances[start + i] = byShared[i * size + i] - weights[block] / (2 * variances[start + i]);
        by.parameters[0] += byPatient[i * size + i] * (noise - SMALLEST_NOISE);
      }
      const own = by.points.subarray(start * points.columns, end * points.columns);
      shared.backpropagate(byShared, { parameters: by.parameters, left: own, right: own });
      patient.backpropagate(byPatient, { parameters: by.parameters, left: own, right: own });
    });
    process.backpropagate(byBasis, basis, cross, by.parameters, by.points);
    return by;
  }

  return { terms, evidence, gradients };
}
