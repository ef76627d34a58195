import betainc from '@stdlib/math-base-special-betainc';
import betaincinv from '@stdlib/math-base-special-betaincinv';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import logGamma from '@stdlib/math-base-special-gammaln';

/** Tail areas are computed directly, never as one minus the rest, so that tiny p-values keep their digits. */

export { logGamma };

/** Beyond this many degrees of freedom, t and normal differ by less than the incomplete beta function's rounding. */
const NORMAL_DF = 1e9;

export function sigmoid(value: number): number {
  return 1 / (1 + Math.exp(-value));
}

/** log(1 + exp(value)), without overflow. */
export function softplus(value: number): number {
  return Math.max(value, 0) + Math.log1p(Math.exp(-Math.abs(value)));
}

export function normalCdf(value: number): number {
  return erfc(-value / Math.SQRT2) / 2;
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

/**
 * Q(df / 2, statistic / 2), by the series below the mean and the continued fraction above it (Abramowitz and Stegun
 * 6.5.29 and 6.5.31). Written out because @stdlib's gammainc is off in the third digit at hundreds of df.
 */
export function chiSquaredUpperTail(statistic: number, df: number): number {
  const [a, x] = [df / 2, statistic / 2];
  if (x <= 0) return 1;
  const leading = Math.exp(a * Math.log(x) - x - logGamma(a));
  // Either way, the terms die out within some multiple of sqrt(a).
  const depth = Math.ceil(200 + 10 * Math.sqrt(a));
  let tail = 0;
  if (x < a + 1) {
    for (let k = depth; k >= 0; k--) tail = (1 + x * tail) / (a + k);
    return 1 - leading * tail;
  }
  for (let k = depth; k >= 1; k--) tail = (k * (a - k)) / (x + 2 * k + 1 - a + tail);
  return leading / (x + 1 - a + tail);
}

/** P(|T| > |statistic|) for Student's t; an infinite df gives the normal. */
export function twoSidedPValue(statistic: number, df = Infinity): number {
  if (df > NORMAL_DF) return 2 * normalCdf(-Math.abs(statistic));
  return betainc(df / (df + statistic ** 2), df / 2, 0.5);
}

/** P(F > statistic). */
export function fUpperTail(statistic: number, numeratorDf: number, denominatorDf: number): number {
  return betainc(denominatorDf / (denominatorDf + numeratorDf * statistic), denominatorDf / 2, numeratorDf / 2);
}

/** The c with P(|T| > c) = alpha for Student's t; an infinite df gives the normal. */
export function criticalValue(alpha: number, df = Infinity): number {
  if (df > NORMAL_DF) return -normalQuantile(alpha / 2);
  const share = betaincinv(alpha, 0.5, df / 2, true);
  return Math.sqrt((df * share) / (1 - share));
}
