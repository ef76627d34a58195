import { expect, TestRunner } from 'vitest';

/**
 * Asserts that a measured figure lies in its range, and records it for docs/verification.md. Call it inside a test.
 *
 * The range is `expected` with an absolute `tolerance`, or else `atLeast`, `atMost` or both. `against` says where it
 * comes from. The figure goes into the section that the test's file is named after: ID.test.ts or ID-anything.test.ts.
 * In a long table, checks named "GROUP: term" with the same `against` are shown as the worst of their group.
 *
 * Where a method is known to miss the range, `shortfall` is the figure that the manual gives instead, to two decimals.
 * The miss is then printed as one, and the manual is held to it.
 */
export function checkFigure({
  method,
  what,
  against,
  obtained,
  expected = undefined,
  tolerance = undefined,
  atLeast = expected === undefined ? -Infinity : expected - tolerance,
  atMost = expected === undefined ? Infinity : expected + tolerance,
  shortfall = undefined,
}) {
  if (!(atLeast <= atMost) || !(Number.isFinite(atLeast) || Number.isFinite(atMost))) {
    throw new RangeError(`"${what}" needs expected and tolerance, or a limit; got ${atLeast} to ${atMost}`);
  }
  const isMet = typeof obtained === 'number' && obtained >= atLeast && obtained <= atMost;
  const isKnown = Math.abs(obtained - shortfall) < 0.005;
  const outcome = isMet ? 'met' : isKnown ? 'shortfall' : 'missed';
  const figure = { method, what, against, obtained, expected, tolerance, atLeast, atMost, outcome };
  (TestRunner.getCurrentTest().meta.figures ??= []).push(figure);

  const range = expected === undefined ? `from ${atLeast} to ${atMost}` : `${expected} ± ${tolerance.toPrecision(3)}`;
  const line = `${method}: ${what} = ${Number(obtained?.toPrecision(6))} (${range}; ${against})`;
  console.info(isMet ? line : `${line} FALLS SHORT`);
  const stated = shortfall === undefined ? '' : `, where the manual states ${shortfall}`;
  expect.soft(outcome, line + stated).not.toBe('missed');
}
