import { normalQuantile, sigmoid } from '../../compute/distributions';
import type { Random } from '../../compute/random';
import { dot, range, sum } from '../../compute/vector';
import { byMagnitude } from '../../models/penalised/slope';
import { truncatedGammaMean, truncatedGammaQuantile } from './truncated-gamma';

/** The spike-and-slab prior, which lightens the penalty on the coefficients that look like signals. */
export interface Prior {
  /** theta, the share of terms that are signals. */
  signalShare: number;
  /** c, the penalty on a signal over that on noise. */
  penaltyRatio: number;
  /** gamma: drawn as 0 or 1 in ABSLOPE, and its probability in SLOBE. */
  signals: Float64Array;
  /** w = 1 - (1 - c) gamma. */
  weights: Float64Array;
}

/** The Benjamini-Hochberg sequence. */
export function penaltySequence(size: number, fdr: number): Float64Array {
  return Float64Array.from(range(size), (rank) => -normalQuantile(((rank + 1) * fdr) / (2 * size)));
}

/** The mean of theta given so many signals, under Beta(2/p, 1 - 2/p), or Beta(1, p) where that is improper. */
function shareGiven(signals: number, size: number): number {
  const [a, b] = size >= 3 ? [2 / size, 1 - 2 / size] : [1, size];
  return (a + signals) / (a + b + size);
}

/** Section 3.7.6. */
export function startingPrior(coefficients: Float64Array, sigma: number, penalties: Float64Array): Prior {
  const size = coefficients.length;
  const count = coefficients.filter((value) => value !== 0).length;
  return {
    signalShare: shareGiven(count, size),
    penaltyRatio: Math.min(1, ((count + 1) * sigma) / (penalties[size - 1] * sum(coefficients.map(Math.abs)))),
    signals: new Float64Array(size),
    weights: new Float64Array(size).fill(1),
  };
}

/** Eqs. 3.12 to 3.14: draws with `random`, and means without. */
export function updatePrior(
  prior: Prior,
  coefficients: Float64Array,
  sigma: number,
  penalties: Float64Array,
  random?: Random,
): Prior {
  const strengths = new Float64Array(coefficients.length);
  byMagnitude(coefficients.map((value, j) => value * prior.weights[j])).forEach((j, rank) => {
    strengths[j] = (Math.abs(coefficients[j]) * penalties[rank]) / sigma;
  });
  const logOdds = Math.log((prior.signalShare * prior.penaltyRatio) / (1 - prior.signalShare));
  const signals = strengths.map((strength) => {
    const probability = sigmoid(logOdds + (1 - prior.penaltyRatio) * strength);
    return random ? Number(random.uniform() < probability) : probability;
  });
  const [shape, rate] = [1 + sum(signals), dot(signals, strengths)];
  const penaltyRatio = random ? truncatedGammaQuantile(random.uniform(), shape, rate) : truncatedGammaMean(shape, rate);
  return {
    signalShare: shareGiven(sum(signals), signals.length),
    penaltyRatio,
    signals,
    weights: signals.map((signal) => 1 - (1 - penaltyRatio) * signal),
  };
}
