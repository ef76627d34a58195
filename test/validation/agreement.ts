import { expect } from 'vitest';
import { checkFigure } from './figure';

/**
 * Checks a fit term by term against another program's `{ estimate, se }`. `tolerance.estimate` is in that program's
 * standard errors, and `tolerance.se` is relative.
 */
export function checkAgreement({ method, kind, data, against, estimates, expected, tolerance }) {
  expect(estimates.length).toBe(expected.length);
  for (const [figure, plural] of Object.entries({ estimate: 'coefficients', se: 'standard errors' })) {
    expected.forEach((reference, k) =>
      checkFigure({
        method,
        what: `${kind} ${plural}: ${data}, ${estimates[k].term}`,
        against,
        obtained: estimates[k][figure],
        expected: reference[figure],
        tolerance: tolerance[figure] * reference.se,
      }),
    );
  }
}
