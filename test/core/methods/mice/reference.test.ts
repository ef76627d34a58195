import { describe, expect, it } from 'vitest';
import { distancesFromMice } from '../../../support/mice-reference';
import { hasShared } from '../../../support/shared';

describe.skipIf(!hasShared)('pooled fits against R’s mice 3.15', () => {
  it.each(['pbc', 'lung', 'pima_tr2', 'nhanes2', 'airquality'])('agree on %s', { timeout: 60_000 }, async (name) => {
    const distances = await distancesFromMice(name, 100);
    expect(distances.length).toBeGreaterThanOrEqual(8);
    expect(distances.filter(({ estimate, se }) => !(estimate <= 1 && se <= 1))).toEqual([]);
  });
});
