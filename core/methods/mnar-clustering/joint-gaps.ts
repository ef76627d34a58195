import { solveUpper } from '../../compute/cholesky';
import { normalQuantile } from '../../compute/distributions';
import { identity, type Matrix } from '../../compute/matrix';
import { inverseMillsRatio, logNormalCdf } from '../../compute/normal-tails';
import { factorOf, type Conditional } from './gaussian-block';
import type { Cluster } from './mixture';
import type { Feature } from './sample';

const POINTS = 128;
const PRIMES: number[] = [];

/** Coordinate `dimension` of a point of Richtmyer's sequence, folded so that the integrand becomes periodic. */
function quasiRandom(point: number, dimension: number): number {
  for (let next = (PRIMES.at(-1) ?? 1) + 1; PRIMES.length <= dimension; next++) {
    if (PRIMES.every((prime) => next % prime !== 0)) PRIMES.push(next);
  }
  const position = dimension === 0 ? (point + 0.5) / (2 * POINTS) : ((point + 1) * Math.sqrt(PRIMES[dimension])) % 1;
  return Math.abs(2 * position - 1);
}

/**
 * The chance that several correlated cells are all missing, E[prod Phi(alpha + beta y)]. It is P(L > 0) for the latent
 * L = alpha + D y + noise, whose covariance is I + D V D with D = diag(beta). The GHK simulator (Geweke, Keane and
 * Runkle 1994) on fixed points is exact for one cell and for uncorrelated cells.
 */
export class JointGaps {
  private readonly lower: Matrix;
  private readonly slopes: number[];
  private readonly intercepts: number[];

  constructor(
    private readonly conditional: Conditional,
    features: readonly Feature[],
    { alpha, beta }: NonNullable<Cluster['probit']>,
  ) {
    const { missing, covariance, block } = conditional;
    // A feature that was complete in the fit has no model of its gaps: a latent that is surely positive drops out.
    this.slopes = missing.map((j) => (features[j].incomplete ? beta[j] : 0));
    this.intercepts = missing.map((j) =>
      features[j].incomplete ? alpha[j] + beta[j] * (block.mean[j] + features[j].maskShift) : 40,
    );
    const latent = identity(missing.length);
    this.slopes.forEach((first, a) =>
      this.slopes.forEach((second, b) => {
        latent.data[a * missing.length + b] += first * second * covariance.data[a * missing.length + b];
      }),
    );
    this.lower = factorOf(latent);
  }

  /** The log chance for the conditional's latest row, whose filled deviations move to their mean given the gaps. */
  condition(): number {
    const { missing, deviation, covariance } = this.conditional;
    const size = missing.length;
    const l = this.lower.data;
    const centres = missing.map((j, a) => this.intercepts[a] + this.slopes[a] * deviation[j]);
    const points = size === 1 ? 1 : POINTS;
    const [draw, means] = [new Float64Array(size), new Float64Array(size)];
    let [largest, total] = [-Infinity, 0];
    for (let point = 0; point < points; point++) {
      let logWeight = 0;
      for (let a = 0; a < size; a++) {
        let margin = centres[a];
        for (let b = 0; b < a; b++) margin += l[a * size + b] * draw[b];
        margin /= l[a * size + a];
        const logChance = logNormalCdf(margin);
        logWeight += logChance;
        // Nothing depends on the last draw, so its mean serves; so it does where the tail underflows.
        const useMean = a === size - 1 || logChance < -600;
        draw[a] = useMean ? inverseMillsRatio(margin) : -normalQuantile(quasiRandom(point, a) * Math.exp(logChance));
      }
      const [kept, weight] =
        logWeight > largest ? [Math.exp(largest - logWeight), 1] : [1, Math.exp(logWeight - largest)];
      largest = Math.max(largest, logWeight);
      total = kept * total + weight;
      for (let a = 0; a < size; a++) means[a] = kept * means[a] + weight * draw[a];
    }

    // E[y | L] is linear in L: the shift is V D inverse(I + D V D) (L - E L).
    const solved = solveUpper(this.lower, means);
    missing.forEach((j, a) => {
      for (let b = 0; b < size; b++)
        deviation[j] += (covariance.data[a * size + b] * this.slopes[b] * solved[b]) / total;
    });
    return largest + Math.log(total / points);
  }
}
