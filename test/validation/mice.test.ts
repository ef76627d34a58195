import { describe, it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { simulateMixed, SLOPES } from '../support/imputation-design';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const method = 'mice';
const REPLICATES = 600;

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
    const check = (what, obtained, range, against = 'simulation with known truth') =>
      checkFigure({ method, what: `${family}, ${continuous}: ${what}`, against, obtained, ...range });
    check('mean coverage', meanCoverage, { atLeast: 0.93, atMost: 0.97 });
    // No linear imputation model is compatible with a Poisson outcome.
    const floor = { atLeast: 0.92, shortfall: family === 'poisson' ? 0.91 : undefined };
    check('lowest coverage of a term', Math.min(...coverages), floor, 'simulation; 0.95 less 3.4 Monte Carlo errors');
    check('largest bias', largestBias, { atMost: 0.05 }, 'simulation; a tenth of the largest slope');
  });
});
