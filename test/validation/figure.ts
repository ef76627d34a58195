import { expect } from 'vitest';

/**
 * Asserts that a measured figure lies in its range, and prints it. `against` says where the range comes from.
 * Every long check goes through here, so that a run lists what was expected beside what was obtained.
 *
 * Where a method is known to miss the range, `shortfall` is the figure that the manual gives instead, to two decimals.
 * The miss is then printed as one, and the manual is held to it.
 */
export function checkFigure({
  method,
  what,
  against,
  obtained,
  atLeast = -Infinity,
  atMost = Infinity,
  shortfall = undefined,
}) {
  const line = `${method}: ${what} = ${Number(obtained.toPrecision(4))} (from ${atLeast} to ${atMost}; ${against})`;
  if (shortfall !== undefined && (obtained < atLeast || obtained > atMost)) {
    console.warn(`${line} FALLS SHORT`);
    expect.soft(obtained, `${what}, as the manual states it`).toBeCloseTo(shortfall, 2);
    return;
  }
  console.info(line);
  expect.soft(obtained, what).toBeGreaterThanOrEqual(atLeast);
  expect.soft(obtained, what).toBeLessThanOrEqual(atMost);
}
