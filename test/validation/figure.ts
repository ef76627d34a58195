import { expect } from 'vitest';

/**
 * Asserts that a measured figure lies in its range, and prints it. `against` says where the range comes from.
 * Every long check goes through here, so that a run lists what was expected beside what was obtained.
 */
export function checkFigure({ method, what, against, obtained, atLeast = -Infinity, atMost = Infinity }) {
  console.info(`${method}: ${what} = ${Number(obtained.toPrecision(4))} (from ${atLeast} to ${atMost}; ${against})`);
  expect.soft(obtained, what).toBeGreaterThanOrEqual(atLeast);
  expect.soft(obtained, what).toBeLessThanOrEqual(atMost);
}
