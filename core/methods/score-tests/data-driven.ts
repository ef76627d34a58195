import { chiSquaredUpperTail, normalCdf } from '../../compute/distributions';

/** T(r) - 2r for each r: the evidence for the first r shapes, less Akaike's price for them. */
export function penalisedStatistics(partial: readonly number[]): number[] {
  return partial.map((statistic, index) => statistic - 2 * (index + 1));
}

const STEP = 0.02;
const SMALLEST_EXACT = 1e-8;

/**
 * Theorem 4.3.1: the chance that a walk of `steps` independent chi-square(1) steps rises above `largest` + 2r after some
 * step r. The walks still below are carried on a grid, and the chance of leaving at each step is added up, so that a
 * small p-value keeps its digits.
 */
export function dataDrivenPValue(largest: number, steps: number): number {
  const ceilings = Array.from({ length: steps }, (_, index) => Math.max(largest + 2 * (index + 1), 0));
  const bound = ceilings.reduce((total, ceiling, index) => total + chiSquaredUpperTail(ceiling, index + 1), 0);
  if (bound < SMALLEST_EXACT) return bound;

  const tail = (distance: number): number => 2 * normalCdf(-Math.sqrt(Math.max(distance, 0)));
  // The chance that a step rounds to each multiple of the grid's.
  const cells = new Float64Array(Math.round(ceilings[steps - 1] / STEP) + 1).map(
    (_, k) => tail((k - 0.5) * STEP) - tail((k + 0.5) * STEP),
  );
  let staying = Float64Array.of(1);
  let left = 0;
  for (const ceiling of ceilings) {
    const top = Math.round(ceiling / STEP);
    const next = new Float64Array(top + 1);
    for (let from = 0; from < staying.length; from++) {
      const mass = staying[from];
      const leaving = tail(ceiling - from * STEP);
      left += mass * leaving;
      for (let to = from; to < top; to++) next[to] += mass * cells[to - from];
      next[top] += mass * (tail((top - 0.5 - from) * STEP) - leaving);
    }
    staying = next;
  }
  return Math.min(left, 1);
}

/** Holm's (1979) step-down adjustment, in the order given. */
export function holmAdjusted(pValues: readonly number[]): number[] {
  const rising = pValues.toSorted((first, second) => first - second);
  return pValues.map((own) =>
    Math.min(1, Math.max(...rising.map((other, place) => (other <= own ? other * (rising.length - place) : 0)))),
  );
}
