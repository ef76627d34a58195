import { it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { ROLES, simulateRegression, trueCoefficients } from '../support/regression-design';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const method = 'richardson-sgd';
const against = 'simulation with known truth';
const run = (dataset, plan) => runAnalysis(dataset, { method, roles: ROLES, mechanism: 'mcar', ...plan });

it.each([
  ['logistic', 'mcar', 'mcar', { imputer: 'mean' }, 0.025],
  ['logistic', 'mcar', 'mcar', {}, 0.025],
  ['linear', 'mcar', 'mcar', {}, 0.025],
  ['poisson', 'mcar', 'mcar', {}, 0.025],
  ['logistic', 'mar', 'mar', {}, 0.025],
  ['logistic', 'mcar', 'mcar', { form: 'polished' }, 0.025],
  ['linear', 'panel', 'mcar', { imputer: 'mean' }, 0.04],
  ['linear', 'panel', 'mcar', {}, 0.04],
  ['logistic', 'marPanel', 'mar', {}, 0.04],
])('%s, %s gaps, taken as %s, %j', async (family, gaps, mechanism, options, mostBias) => {
  const { largestBias, meanCoverage } = await biasAndCoverage(trueCoefficients(family), 400, async (seed) => {
    return (await run(simulateRegression({ family, gaps, seed }), { mechanism, options, seed: seed + 1000 })).estimates;
  });
  const design = [family, `${gaps} gaps`, ...Object.values(options)].join(', ');
  checkFigure({ method, against, what: `largest bias (${design})`, obtained: largestBias, atMost: mostBias });
  checkFigure({
    method,
    against,
    what: `mean coverage (${design})`,
    obtained: meanCoverage,
    atLeast: 0.93,
    atMost: 0.97,
  });
});

it('ends the SGD near the polished root', async () => {
  let worst = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const dataset = simulateRegression({ seed });
    const options = { imputer: 'mean', order: 1, scale: 2, draws: 50 };
    const sgd = await run(dataset, { options: { ...options, form: 'sgd' }, seed: seed + 1000 });
    const root = await run(dataset, { options: { ...options, form: 'polished' }, seed: seed + 2000 });
    root.estimates.forEach(
      ({ estimate, se }, k) => (worst = Math.max(worst, Math.abs(sgd.estimates[k].estimate - estimate) / se)),
    );
  }
  const what = 'largest distance of the SGD from the root in 30 runs, in standard errors';
  checkFigure({ method, what, against: 'our Newton root of the same equation', obtained: worst, atMost: 0.5 });
});
