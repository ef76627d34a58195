import { describe, it } from 'vitest';
import { distancesFromMice } from '../support/mice-reference';
import { hasShared } from '../support/shared';
import { checkFigure } from './figure';

describe.skipIf(!hasShared)('SUPPORT2', () => {
  it('has the pooled fits of R’s mice', async () => {
    // The reference's SE for pafi lies over 3 of its own Monte Carlo errors below what R gives with m = 300, which uses up
    // most of the tolerance. So many imputations are needed to keep our own noise within the rest.
    const distances = await distancesFromMice('support2', 400);
    for (const figure of ['estimate', 'se']) {
      const obtained = Math.max(...distances.map((distance) => distance[figure]));
      const what = `SUPPORT2, largest distance of an ${figure} as a share of its tolerance`;
      checkFigure({ method: 'mice', what, against: 'mice 3.15', obtained, atMost: 1 });
    }
  });
});
