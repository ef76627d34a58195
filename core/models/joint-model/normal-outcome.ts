import type { OutcomeModel } from './outcome';

/** Given a row's observed cells y is N(a, v), with v = sigma^2 + s^2. The derivatives are Hermite polynomials. */
export const normalOutcome: OutcomeModel = {
  family: 'linear',

  integrate(y, a, s, variance, g) {
    const precision = 1 / (variance + s * s);
    const z = (y - a) * precision;
    const square = z * z;
    g[0] = z;
    g[1] = square - precision;
    g[2] = z * (square - 3 * precision);
    g[3] = square * (square - 6 * precision) + 3 * precision * precision;
    return -(Math.log((2 * Math.PI) / precision) + z * (y - a)) / 2;
  },

  drawShift(y, a, s, variance, random) {
    const share = (s * s) / (variance + s * s);
    return share * (y - a) + Math.sqrt(share * variance) * random.normal();
  },
};
