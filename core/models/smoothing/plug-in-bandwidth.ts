import { cholesky, solveCholesky } from '../../compute/cholesky';
import { crossProduct, multiply, multiplyVector } from '../../compute/dense';
import { zeros, type Matrix } from '../../compute/matrix';
import { risingOrder } from '../../compute/order-statistics';
import { dot, range, sum, valuesAt } from '../../compute/vector';
import { GAUSSIAN } from './kernels';

/** The ratio of the biweight's canonical bandwidth to the Gaussian's. */
export const BIWEIGHT_PER_GAUSSIAN = 2.623;

const TRIMMED = 0.01;
const EDGE = 0.05;
const NODES = 401;
const MOST_BLOCKS = 5;
const ROWS_PER_BLOCK = 20;
const QUARTIC = 5;
const ROOT_PI = Math.sqrt(Math.PI);
const C3 = ((4 * (0.5 + 2 * Math.SQRT2 - (4 / 3) * Math.sqrt(3))) / Math.sqrt(2 * Math.PI)) ** (1 / 9);

/**
 * The direct plug-in bandwidth of Ruppert, Sheather and Wand (1995) for a local line of `values` on `positions`, with a
 * Gaussian kernel. Undefined where the positions are too tied or too gappy for its pilot fits.
 */
export function plugInBandwidth(positions: Float64Array, values: Float64Array): number | undefined {
  const cut = Math.floor(TRIMMED * positions.length);
  const rows = risingOrder(positions).subarray(cut, positions.length - cut);
  const n = rows.length;
  const span = positions[rows[n - 1]] - positions[rows[0]];
  if (!(span > 0)) return undefined;
  // From here on the positions run from 0 to 1.
  const x = Float64Array.from(rows, (row) => (positions[row] - positions[rows[0]]) / span);
  const y = valuesAt(values, rows);
  const [counts, totals] = [binned(x, new Float64Array(n).fill(1)), binned(x, y)];

  const { variance, theta24 } = pilot(x, y);
  const g = (((theta24 < 0 ? 3 / 8 : 15 / 16) * variance) / (ROOT_PI * Math.abs(theta24) * n)) ** (1 / 7);
  const edge = Math.floor(EDGE * NODES);
  let theta22 = 0;
  for (let node = edge; node < NODES - edge; node++) {
    if (counts[node] === 0) continue;
    theta22 += (counts[node] * ((2 * dot(equivalentKernel(counts, node, g, 3, 2), totals)) / g ** 2) ** 2) / n;
  }

  const lambda = C3 * (variance / (theta22 * n)) ** (2 / 9);
  let [squares, df] = [dot(y, y), n];
  for (let node = 0; node < NODES; node++) {
    if (counts[node] === 0) continue;
    const shares = equivalentKernel(counts, node, lambda, 1, 0);
    const fit = dot(shares, totals);
    squares += fit * (fit * counts[node] - 2 * totals[node]);
    df += counts[node] * (sum(shares.map((share, k) => share * share * counts[k])) - 2 * shares[node]);
  }
  const bandwidth = span * (squares / df / (2 * ROOT_PI * theta22 * n)) ** (1 / 5);
  return bandwidth > 0 && Number.isFinite(bandwidth) ? bandwidth : undefined;
}

function binned(x: Float64Array, values: Float64Array): Float64Array {
  const totals = new Float64Array(NODES);
  x.forEach((position, row) => {
    const lower = Math.min(Math.floor(position * (NODES - 1)), NODES - 2);
    const fraction = position * (NODES - 1) - lower;
    totals[lower] += (1 - fraction) * values[row];
    totals[lower + 1] += fraction * values[row];
  });
  return totals;
}

function powersOf(t: Float64Array, columns: number): Matrix {
  const powers = zeros(t.length, columns);
  for (let row = 0; row < t.length; row++) {
    for (let k = 0, power = 1; k < columns; k++, power *= t[row]) powers.data[row * columns + k] = power;
  }
  return powers;
}

/** What a row at each node adds to the coefficient of t^`power` in the local polynomial at `node`. NaN if singular. */
function equivalentKernel(
  counts: Float64Array,
  node: number,
  bandwidth: number,
  degree: number,
  power: number,
): Float64Array {
  const t = counts.map((_, k) => (k - node) / (NODES - 1) / bandwidth);
  const kernel = t.map((distance) => GAUSSIAN.at(distance));
  const powers = powersOf(t, degree + 1);
  const weights = kernel.map((value, k) => value * counts[k]);
  const factor = cholesky(crossProduct(powers, weights));
  if (!factor) return t.fill(NaN);
  const row = solveCholesky(factor, new Float64Array(degree + 1).with(power, 1));
  return multiplyVector(powers, row).map((value, k) => value * kernel[k]);
}

interface Pilot {
  variance: number;
  /** The mean product of the second and fourth derivatives. */
  theta24: number;
}

/** A quartic in each of so many blocks as Mallows's Cp chooses. */
function pilot(x: Float64Array, y: Float64Array): Pilot {
  const most = Math.max(1, Math.min(MOST_BLOCKS, Math.floor(x.length / ROWS_PER_BLOCK)));
  const fits = Array.from(range(most), (index) => blockedQuartics(x, y, index + 1)).filter((fit) => fit !== undefined);
  const finest = fits.at(-1);
  if (!finest) return { variance: NaN, theta24: NaN };
  const cp = ({ variance, blocks }: typeof finest): number =>
    (variance * (x.length - QUARTIC * blocks)) / finest.variance + 2 * QUARTIC * blocks;
  return fits.reduce((best, fit) => (cp(fit) < cp(best) ? fit : best));
}

function blockedQuartics(x: Float64Array, y: Float64Array, blocks: number): (Pilot & { blocks: number }) | undefined {
  const size = Math.floor(x.length / blocks);
  let [squares, products] = [0, 0];
  for (let block = 0; block < blocks; block++) {
    const [first, end] = [block * size, block === blocks - 1 ? x.length : (block + 1) * size];
    const [middle, half] = [(x[end - 1] + x[first]) / 2, (x[end - 1] - x[first]) / 2];
    const t = x.slice(first, end).map((position) => (position - middle) / half);
    const powers = powersOf(t, QUARTIC);
    const factor = cholesky(crossProduct(powers));
    if (!factor) return undefined;
    const b = solveCholesky(factor, multiply({ rows: 1, columns: t.length, data: y.slice(first, end) }, powers).data);
    multiplyVector(powers, b).forEach((fit, k) => {
      squares += (y[first + k] - fit) ** 2;
      products += ((2 * b[2] + 6 * b[3] * t[k] + 12 * b[4] * t[k] ** 2) * 24 * b[4]) / half ** 6;
    });
  }
  return { blocks, variance: squares / (x.length - QUARTIC * blocks), theta24: products / x.length };
}
