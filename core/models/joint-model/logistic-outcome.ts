import { sigmoid, softplus } from '../../compute/distributions';
import type { Random } from '../../compute/random';
import type { OutcomeModel } from './outcome';

const REACH = 7.5;
const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/**
 * L = integral of phi(t) sig(e a + s t) dt with e = 2y - 1, by the trapezoid rule about the integrand's peak. Its step
 * shrinks with s, which keeps log L right to 1e-10 where a fixed Gauss-Hermite rule fails. With P = sig(e a + s t),
 * Q = 1 - P and means taken with weights phi(t) P:
 *
 *   g1 = e mean Q      g2 = mean Q (1 - 2P)      g3 = e mean Q (1 - 6PQ)      g4 = mean Q (1 - 2P)(1 - 12PQ)
 *
 * Each node's weight and Q follow from the last by multiplication, so that there is no exponential in the loop and
 * nothing overflows.
 */
function integrate(y: number, a: number, s: number, _variance: number, g: Float64Array): number {
  const e = 2 * y - 1;
  const spread = s >= 1e-8;
  const peak = spread ? Math.min(Math.max((-e * a) / s, 0), s) : 0;
  const centre = e * a + s * peak;
  const small = Math.exp(-Math.abs(centre));
  const centreP = (centre >= 0 ? 1 : small) / (1 + small);
  const centreQ = (centre >= 0 ? small : 1) / (1 + small);
  let logL = Math.min(centre, 0) - Math.log1p(small);

  // The sums of w, w Q, w Q P, w Q PQ and w Q P PQ, with w = 1 at the peak.
  let total = 1;
  let q = centreQ;
  let qp = centreQ * centreP;
  let qpq = qp * centreQ;
  let qppq = qp * qp;
  if (spread) {
    const h = 0.6 / Math.max(1, s);
    const narrowing = Math.exp(-h * h);
    let odds = Math.exp(-s * h);
    let tilt = Math.exp(-peak * h);
    for (let side = 0; side < 2; side++, odds = 1 / odds, tilt = 1 / tilt) {
      let density = tilt * Math.sqrt(narrowing);
      let weight = 1;
      let nodeP = centreP;
      let nodeQ = centreQ;
      for (let reach = 0; reach < REACH; reach += h) {
        const growth = 1 / (nodeP + nodeQ * odds);
        nodeP *= growth;
        nodeQ *= odds * growth;
        weight *= density * growth;
        density *= narrowing;
        const both = nodeP * nodeQ;
        const weighted = weight * both;
        total += weight;
        q += weight * nodeQ;
        qp += weighted;
        qpq += weighted * nodeQ;
        qppq += weighted * both;
      }
    }
    logL += Math.log(h * total) - (peak * peak) / 2 - LOG_ROOT_TWO_PI;
  }
  g[0] = (e * q) / total;
  g[1] = (q - 2 * qp) / total;
  g[2] = (e * (q - 6 * qpq)) / total;
  g[3] = (q - 2 * qp - 12 * qpq + 24 * qppq) / total;
  return logL;
}

/**
 * An exact draw from phi(t) sig(e a + s t), in place of the paper's Metropolis-Hastings steps, which rarely move when
 * the outcome is surprising. f = log sig is concave, so its tangent at any point bounds it and gives a normal proposal.
 */
function drawShift(y: number, a: number, s: number, _variance: number, random: Random): number {
  const e = 2 * y - 1;
  const f = (t: number): number => -softplus(-e * a - s * t);
  const slope = (t: number): number => s * sigmoid(-e * a - s * t);
  let [low, high] = [0, s];
  while ((high - low) * s > 0.1) {
    const middle = (low + high) / 2;
    if (slope(middle) > middle) low = middle;
    else high = middle;
  }
  const mode = (low + high) / 2;
  const [height, k] = [f(mode), slope(mode)];
  for (;;) {
    const t = k + random.normal();
    if (Math.log(random.uniform()) < f(t) - height - k * (t - mode)) return e * s * t;
  }
}

export const logisticOutcome: OutcomeModel = { family: 'logistic', integrate, drawShift };
