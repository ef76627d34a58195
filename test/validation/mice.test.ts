import { describe, it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { simulateMixed, SLOPES } from '../support/imputation-design';
import { distancesFromMice } from '../support/mice-reference';
import { hasShared } from '../support/shared';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const method = 'mice';
const REPLICATES = 600;

describe.skipIf(!hasShared)('SUPPORT2', () => {
  it('has the pooled fits of R’s mice', async () => {
    const distances = await distancesFromMice('support2', 40);
    for (const figure of ['estimate', 'se']) {
      const obtained = Math.max(...distances.map((distance) => distance[figure]));
      const what = `SUPPORT2, largest distance of an ${figure} as a share of its tolerance`;
      checkFigure({ method, what, against: 'mice 3.15', obtained, atMost: 1 });
    }
  });
});

describe('under MAR, with known coefficients', () => {
  it.each([
    ['linear', 'pmm'],
    ['linear', 'norm'],
    ['logistic', 'pmm'],
    ['poisson', 'pmm'],
    ['cox', 'pmm'],
  ])('%s regression after %s covers 95%%', async (family, continuous) => {
    const { meanCoverage, coverages, largestBias } = await biasAndCoverage(SLOPES, REPLICATES, async (seed) => {
      const { dataset, roles } = simulateMixed(family, 500, seed);
      const options = { m: 10, iterations: 5, continuous, ...(family !== 'cox' && { family }) };
      const { estimates } = await runAnalysis(
        dataset,
        { method, roles, options, seed: REPLICATES + seed },
        { backend: plainBackend },
      );
      return estimates.slice(-SLOPES.length);
    });
    const check = (what, obtained, range, against = 'simulation') =>
      checkFigure({ method, what: `${family}, ${continuous}: ${what}`, against, obtained, ...range });
    check('mean coverage', meanCoverage, { atLeast: 0.93, atMost: 0.97 });
    check('lowest coverage of a term', Math.min(...coverages), { atLeast: 0.92 }, '95% less 3.4 Monte Carlo errors');
    check('largest bias', largestBias, { atMost: 0.05 }, 'a tenth of the largest slope');
  });
});
