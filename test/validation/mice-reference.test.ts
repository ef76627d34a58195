import { test } from 'vitest';
import { distancesFromMice } from '../support/mice-reference';
import { hasShared } from '../support/shared';
import { checkFigure } from './figure';

test.skipIf(!hasShared).each([
  ['pbc', 100],
  ['lung', 100],
  ['pima_tr2', 100],
  ['nhanes2', 100],
  ['airquality', 100],
  // The reference's SE for pafi lies over 3 of its own Monte Carlo errors below what R gives with m = 300, which uses up
  // most of the tolerance. So many imputations are needed to keep our own noise within the rest.
  ['support2', 400],
])('has the pooled fits of R’s mice on %s', async (name, m) => {
  const terms = await distancesFromMice(name, m);
  const group = name === 'support2' ? 'SUPPORT2' : 'five small data sets';
  for (const [figure, plural] of Object.entries({ estimate: 'coefficients', se: 'standard errors' })) {
    for (const { what, obtained, expected, tolerance } of terms) {
      checkFigure({
        method: 'mice',
        what: `pooled ${plural}, ${group}: ${what}`,
        against: 'R’s mice 3.15, within four Monte Carlo errors',
        obtained: obtained[figure],
        expected: expected[figure],
        tolerance: tolerance[figure],
      });
    }
  }
});
