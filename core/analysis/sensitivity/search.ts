import { criticalValue } from '../../compute/distributions';
import type { Estimate } from '../../models/findings';
import { conclusionOf } from '../../models/conclusion';

/** The followed coefficient at one delta. */
export interface Point {
  delta: number;
  estimate: Estimate;
}

/** The delta at which a limit of the interval meets no association, and the conclusion just beyond it. */
export interface Tipping {
  delta: number;
  beyond: -1 | 0 | 1;
  /** Of that limit against delta, over the step of the grid in which it lies. */
  slope: number;
  /** The estimate next to it. */
  estimate: Estimate;
}

const MOST_STEPS = 20;
const EVEN_STEPS = 14;
const BISECTIONS = 5;

/** Both ends, zero, and the multiples of a step between them. `round` makes the step a round number. */
export function deltaGrid(from: number, to: number, round: boolean): number[] {
  const rough = (to - from) / MOST_STEPS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = round
    ? power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough) ?? 10)
    : (to - from) / EVEN_STEPS;
  const first = Math.ceil(from / step);
  const inner = Array.from({ length: MOST_STEPS + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
  const spaced = inner.filter((delta) => delta > from + step / 4 && delta < to - step / 4);
  return [...new Set([from, 0, ...spaced, to])].sort((a, b) => a - b);
}

/**
 * The first change of conclusion along `path`, which leads away from delta 0. The step in which it occurs is halved a
 * few times, and the limit is then taken as straight. `evaluate` must use the same random numbers at every delta.
 */
export async function findTipping(
  path: readonly Point[],
  evaluate: (delta: number) => Promise<Point | undefined>,
): Promise<Tipping | undefined> {
  const start = conclusionOf(path[0].estimate);
  const changed = path.findIndex(({ estimate }) => conclusionOf(estimate) !== start);
  if (changed < 0) return undefined;

  let [near, far] = [path[changed - 1], path[changed]];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = await evaluate((near.delta + far.delta) / 2);
    if (!middle) break;
    if (conclusionOf(middle.estimate) === start) near = middle;
    else far = middle;
  }
  const side = start || conclusionOf(far.estimate) || 0;
  const limit = ({ estimate }: Point): number => (side > 0 ? estimate.lower : estimate.upper) ?? NaN;
  const slopeOver = (first: Point, second: Point): number =>
    (limit(second) - limit(first)) / (second.delta - first.delta);
  return {
    delta: near.delta - limit(near) / slopeOver(near, far),
    beyond: start ? 0 : side,
    slope: slopeOver(path[changed - 1], path[changed]),
    estimate: near.estimate,
  };
}

/**
 * About how far another seed would move the tipping point: the Monte Carlo error of the limit, over its slope. The
 * estimate has the variance B / m, and B itself the standard deviation B sqrt(2 / (m - 1)), which moves the SE.
 */
export function tippingError(
  { slope, estimate: { monteCarloError = NaN, se = NaN, df = Infinity } }: Tipping,
  m: number,
): number {
  const between = m * monteCarloError ** 2;
  const errorOfSe = ((1 + 1 / m) * between * Math.sqrt(2 / (m - 1))) / (2 * se);
  return Math.hypot(monteCarloError, criticalValue(0.05, df) * errorOfSe) / Math.abs(slope);
}
