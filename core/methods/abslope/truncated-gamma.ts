import { chiSquaredUpperTail, logGamma } from '../../compute/distributions';

/** The gamma distribution cut to [0, 1]. */

const NO_RATE = 1e-10;

/** log G(a, x), the regularised lower incomplete gamma. Below the mean, by its series, since G may underflow there. */
function logLowerGamma(a: number, x: number): number {
  if (x >= a + 1) return Math.log1p(-chiSquaredUpperTail(2 * x, 2 * a));
  let total = 0;
  for (let k = 1, term = 1; term > 1e-17 * total; term *= x / (a + k++)) total += term;
  return a * Math.log(x) - x - logGamma(a + 1) + Math.log(total);
}

/** Eq. 3.14. */
export function truncatedGammaMean(shape: number, rate: number): number {
  if (rate < NO_RATE) return shape / (shape + 1);
  return (shape / rate) * Math.exp(logLowerGamma(shape + 1, rate) - logLowerGamma(shape, rate));
}

export function truncatedGammaQuantile(probability: number, shape: number, rate: number): number {
  if (rate < NO_RATE) return probability ** (1 / shape);
  const target = Math.log(probability) + logLowerGamma(shape, rate);
  let [low, high] = [-50, 0];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (logLowerGamma(shape, rate * Math.exp(middle)) < target) low = middle;
    else high = middle;
  }
  return Math.exp(high);
}
