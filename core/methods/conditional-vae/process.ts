import { cholesky, invertCholesky, logDeterminant, solveLower } from '../../compute/cholesky';
import { multiply, multiplyVector } from '../../compute/dense';
import { diagonal, identity, rowOf, transpose, zeros, type Matrix } from '../../compute/matrix';
import { dot, mean, sum } from '../../compute/vector';
import { Covariance, noiseVariance, type Kernel } from './kernel';

const JITTER = 1e-6;

/** The Cholesky factor of `matrix` plus `share` of its mean diagonal, raised tenfold until it can be factorised. */
export function jitteredFactor(matrix: Matrix, share = 0): { lower: Matrix; share: number } {
  const size = mean(diagonal(matrix));
  for (; share < 1; share = Math.max(10 * share, 1e-12)) {
    const data = matrix.data.slice();
    for (let i = 0; i < matrix.rows; i++) data[i * matrix.rows + i] += share * size;
    const lower = cholesky({ ...matrix, data });
    if (lower) return { lower, share };
  }
  // Only a NaN gets here. Passing it on lets training go back to its best weights.
  return { lower: { ...matrix, data: matrix.data.map(() => NaN) }, share };
}

/**
 * One latent dimension's Gaussian process, seen through inducing points S. With K_SS = L L', the values at S are
 * written L w, so that w has the prior N(0, I) however nearly singular K_SS is, and A m becomes W E[w] for
 * W = K_XS inv(L)'. The bound is that of the paper.
 */
export class Process {
  readonly noise: number;
  private readonly amongInducing: Covariance;
  private readonly jitter: number;
  /** inv(L), and its transpose. */
  private readonly whitener: Matrix;
  private readonly turnedWhitener: Matrix;

  constructor(
    readonly kernel: Kernel,
    readonly parameters: Float64Array,
    readonly inducing: Matrix,
    jitter = JITTER,
  ) {
    this.noise = noiseVariance(parameters);
    this.amongInducing = new Covariance(kernel.shared, parameters, inducing, inducing);
    const { lower, share } = jitteredFactor(this.amongInducing.matrix, jitter);
    this.jitter = share;
    this.turnedWhitener = identity(inducing.rows);
    for (let row = 0; row < inducing.rows; row++) {
      rowOf(this.turnedWhitener, row).set(solveLower(lower, rowOf(this.turnedWhitener, row)));
    }
    this.whitener = transpose(this.turnedWhitener);
  }

  /** W at `points`, with the covariance K_XS that it came from. */
  project(points: Matrix, terms = this.kernel.shared): { basis: Matrix; cross: Covariance } {
    const cross = new Covariance(terms, this.parameters, points, this.inducing);
    return { basis: multiply(cross.matrix, this.turnedWhitener), cross };
  }

  /** Carries a gradient G by W back to K_XS, as G inv(L), and through the Cholesky factor to K_SS (Murray 2016). */
  backpropagate(byBasis: Matrix, basis: Matrix, cross: Covariance, parameters: Float64Array, left: Float64Array): void {
    cross.backpropagate(multiply(byBasis, this.whitener).data, { parameters, left });
    const size = this.inducing.rows;
    const inner = multiply(byBasis, basis, { transposeLeft: true });
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) inner.data[j * size + i] = inner.data[i * size + j] *= -0.5;
    }
    const byInducing = multiply(multiply(this.turnedWhitener, inner), this.whitener);
    const throughJitter = (this.jitter * sum(diagonal(byInducing))) / size;
    for (let i = 0; i < size; i++) byInducing.data[i * size + i] += throughJitter;
    this.amongInducing.backpropagate(byInducing.data, { parameters });
  }
}

/** The distribution of the whitened inducing values w, with its KL divergence from their prior. */
export interface InducingValues {
  mean: Float64Array;
  covariance: Matrix;
  divergence: number;
}

/** What rows say about w: sum W'PW and sum W'P mu. */
export interface Evidence {
  precision: Matrix;
  shift: Float64Array;
}

export function noEvidence(size: number): Evidence {
  return { precision: zeros(size, size), shift: new Float64Array(size) };
}

/** Given the encoder, the best distribution is explicit: H = inv(I + sum W'PW), m = H sum W'P mu. */
export function bestInducingValues({ precision, shift }: Evidence): InducingValues {
  const size = shift.length;
  const data = precision.data.slice();
  for (let i = 0; i < size; i++) data[i * size + i] += 1;
  const { lower } = jitteredFactor({ ...precision, data });
  const covariance = invertCholesky(lower);
  const centre = multiplyVector(covariance, shift);
  const divergence = (sum(diagonal(covariance)) + dot(centre, centre) - size + logDeterminant(lower)) / 2;
  return { mean: centre, covariance, divergence };
}
