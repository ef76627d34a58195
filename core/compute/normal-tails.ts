import erfcx from '@stdlib/math-base-special-erfcx';
import { normalCdf } from './distributions';
import type { Random } from './random';

/** The pieces of a probit model, finite however far into the tails. */

const REACH = 9;
const NODES_PER_UNIT = 64;
const TERMS = 7;

function directLogCdf(x: number): number {
  return x > 0 ? Math.log1p(-normalCdf(-x)) : Math.log(erfcx(-x / Math.SQRT2) / 2) - (x * x) / 2;
}

function directRatio(x: number): number {
  return Math.sqrt(2 / Math.PI) / erfcx(-x / Math.SQRT2);
}

/**
 * Taylor coefficients of log Phi about each node, since a fit asks for it once per cell, cluster and iteration.
 * Its derivative h obeys h' = -h (x + h), which gives each coefficient from the earlier ones.
 */
const TAYLOR = new Float64Array((2 * REACH * NODES_PER_UNIT + 1) * TERMS);
for (let node = 0; node * TERMS < TAYLOR.length; node++) {
  const x = node / NODES_PER_UNIT - REACH;
  const h = [directRatio(x)];
  TAYLOR[node * TERMS] = directLogCdf(x);
  for (let power = 0; power < TERMS - 1; power++) {
    TAYLOR[node * TERMS + power + 1] = h[power] / (power + 1);
    const square = h.reduce((total, value, index) => total + value * h[power - index], 0);
    h.push(-(x * h[power] + (h[power - 1] ?? 0) + square) / (power + 1));
  }
}

/** log Phi(x), to an absolute error near 1e-15 times its size or 1, whichever is larger. */
export function logNormalCdf(x: number): number {
  if (!(x > -REACH)) return directLogCdf(x);
  if (x >= REACH) return 0;
  const node = ((x + REACH) * NODES_PER_UNIT + 0.5) | 0;
  const d = x - (node / NODES_PER_UNIT - REACH);
  const at = node * TERMS;
  const high = TAYLOR[at + 3] + d * (TAYLOR[at + 4] + d * (TAYLOR[at + 5] + d * TAYLOR[at + 6]));
  return TAYLOR[at] + d * (TAYLOR[at + 1] + d * (TAYLOR[at + 2] + d * high));
}

/** phi(x) / Phi(x), the derivative of log Phi. */
export function inverseMillsRatio(x: number): number {
  if (!(x > -REACH)) return directRatio(x);
  if (x >= REACH) return 0;
  const node = ((x + REACH) * NODES_PER_UNIT + 0.5) | 0;
  const d = x - (node / NODES_PER_UNIT - REACH);
  const at = node * TERMS;
  const high = 4 * TAYLOR[at + 4] + d * (5 * TAYLOR[at + 5] + d * 6 * TAYLOR[at + 6]);
  return TAYLOR[at + 1] + d * (2 * TAYLOR[at + 2] + d * (3 * TAYLOR[at + 3] + d * high));
}

/** A standard normal draw, given that it exceeds `bound`. In the tail, by rejection from an exponential (Robert 1995). */
export function normalAbove(bound: number, random: Random): number {
  if (!(bound < Infinity)) throw new RangeError(`cannot draw a normal above ${bound}`);
  const rate = (bound + Math.hypot(bound, 2)) / 2;
  for (;;) {
    if (bound < 0) {
      const draw = random.normal();
      if (draw > bound) return draw;
    } else {
      const draw = bound - Math.log(random.uniform()) / rate;
      if (Math.log(random.uniform()) < -((draw - rate) ** 2) / 2) return draw;
    }
  }
}
