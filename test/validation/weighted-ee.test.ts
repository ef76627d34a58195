import { describe, test } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { fitBoth } from '../../core/methods/weighted-ee/fit';
import { fitPlainly } from '../../core/methods/weighted-ee/response';
import { completeSample } from '../../core/models/regression/sample';
import { datasetFromColumns } from '../../core/table/dataset';
import { hasShared } from '../support/shared';
import { biasAndCoverage } from '../support/simulation';
import {
  actg,
  ACTG_FIGURES,
  ACTG_LIKELIHOOD,
  fitPopulation,
  POPULATION_ERRORS,
  POPULATION_FIGURES,
  simulateStudy,
  simulateSurvival,
  studyWith,
  SURVIVAL_TRUTH,
} from '../support/weighted-ee-design';
import { checkFigure } from './figure';

const INDEPENDENT = 'an independent implementation';
const TRUTH = 'a simulation with known truth';
const check = (what, obtained, range, against = INDEPENDENT) =>
  checkFigure({ method: 'weighted-ee', what, obtained, against, ...range });
const checkTerms = (group, estimates, field, expected, tolerance) =>
  estimates.forEach((own, k) => check(`${group}: ${own.term}`, own[field], { expected: expected[k], tolerance }));
function checkCoverage(what, { coverages }, range, against?) {
  check(`${what}, lowest coverage`, Math.min(...coverages), range, against);
  check(`${what}, highest coverage`, Math.max(...coverages), range, against);
}

test('the exact population', () => {
  for (const [estimator, models, expected] of POPULATION_FIGURES) {
    const [covariate, propensity] = [models.rightCovariate, models.rightPropensity].map((right) =>
      right ? 'right' : 'wrong',
    );
    const group = `population, ${estimator}, ${covariate} covariate model, ${propensity} propensity`;
    checkTerms(group, fitPopulation(models)[estimator].estimates, 'estimate', expected, 1e-5);
  }
  checkTerms(
    'population, standard error',
    fitPopulation(POPULATION_FIGURES[0][1]).weighted.estimates,
    'se',
    POPULATION_ERRORS,
    1e-5,
  );
});

test.each([
  [true, 0.986],
  [false, 0.929],
])('efficiency against maximum likelihood (right covariate model: %s)', (rightCovariate, expected) => {
  const ratios = [-2, -1, 0, 1, 2].flatMap((slope) => {
    const fit = (right) =>
      fitPopulation({ rightCovariate: right, rightPropensity: false }, slope, (x, y) => 1 + x - 1.5 * y);
    const best = fit(true).likelihood.estimates;
    return fit(rightCovariate).weighted.estimates.map(({ se }, k) => (best[k].se / se) ** 2);
  });
  check(`least efficiency, ${rightCovariate ? 'right' : 'wrong'} covariate model`, Math.min(...ratios), {
    expected,
    tolerance: 0.001,
  });
});

describe.skipIf(!hasShared)('ACTG 175', () => {
  test.each(['binary', 'normal'])('a %s covariate', async (kind) => {
    const { estimates, comparisons } = await runAnalysis(...actg(kind));
    const { estimate, se, tolerance } = ACTG_FIGURES[kind];
    checkTerms(`ACTG 175, ${kind} covariate`, estimates, 'estimate', estimate, tolerance);
    checkTerms(`ACTG 175, ${kind} covariate, standard error`, estimates, 'se', se, tolerance);
    if (kind === 'normal')
      checkTerms('ACTG 175, maximum likelihood', comparisons[1].estimates, 'estimate', ACTG_LIKELIHOOD, tolerance);
  });
});

// The sources are x1, x2 and log time.
const RIGHT = { covariate: [[0], [1], [0, 1]], propensity: [[0], [1], [2], [0, 1]] };

/** Over the replicates that have a solution. */
async function simulate(rows, replicates, models) {
  const fits = Array.from({ length: replicates }, (_, index) => {
    const sample = simulateSurvival(rows, index + 1);
    const { weighted, likelihood } = fitBoth(plainBackend, studyWith(sample, models));
    return [weighted?.estimates, likelihood?.estimates, fitPlainly(plainBackend, completeSample(sample))];
  });
  const [weighted, likelihood, complete] = await Promise.all(
    [0, 1, 2].map((position) => {
      const solved = fits.map((fit) => fit[position]).filter(Boolean);
      return biasAndCoverage(SURVIVAL_TRUTH, solved.length, (seed) => solved[seed - 1]);
    }),
  );
  return { weighted, likelihood, complete, unsolved: fits.filter(([fit]) => !fit).length / replicates };
}

// Ranges are the independent figures widened by about three Monte Carlo errors.
describe('the survival design of the paper', () => {
  test('224 rows', async () => {
    const { weighted, likelihood, complete, unsolved } = await simulate(224, 1000, RIGHT);
    check('224 rows, share with no solution', unsolved, { atMost: 0.02 }, TRUTH);
    check('224 rows, bias for z', weighted.biases[3], { expected: 0.049, tolerance: 0.03 });
    checkCoverage('224 rows', weighted, { atLeast: 0.84, atMost: 0.94 });
    check('224 rows, maximum likelihood, bias for z', likelihood.biases[3], { expected: 0.001, tolerance: 0.025 });
    checkCoverage('224 rows, maximum likelihood', likelihood, { atLeast: 0.9, atMost: 0.97 });
    check('224 rows, complete cases, bias of the intercept', complete.biases[0], { expected: 0.34, tolerance: 0.03 });
  });

  test.each([
    ['both models right', RIGHT, INDEPENDENT],
    ['wrong covariate model', { ...RIGHT, covariate: [[0], [1]] }, TRUTH],
    ['wrong propensity', { ...RIGHT, propensity: [[0], [1], [2]] }, TRUTH],
  ])('2,000 rows, %s', async (name, models, against) => {
    const { weighted } = await simulate(2000, 500, models);
    check(`2,000 rows, ${name}, largest bias`, weighted.largestBias, { atMost: 0.015 }, against);
    checkCoverage(`2,000 rows, ${name}`, weighted, { atLeast: 0.89, atMost: 0.98 }, against);
  });

  test('the bootstrap at 224 rows', async () => {
    const roles = { time: ['time'], event: ['event'], predictors: ['x1', 'x2', 'z'] };
    const runs = [];
    for (let seed = 1; seed <= 200; seed++) {
      const { outcome, time, predictors } = simulateSurvival(224, seed);
      const plan = { method: 'weighted-ee', roles, seed, options: { intervals: 'bootstrap', resamples: 50 } };
      const result = await runAnalysis(datasetFromColumns([outcome, time, ...predictors]), plan, {
        backend: plainBackend,
      }).catch((error) => {
        if (error.name !== 'Refusal') throw error;
      });
      if (result) runs.push(result.estimates);
    }
    const { meanCoverage } = await biasAndCoverage(SURVIVAL_TRUTH, runs.length, (seed) => runs[seed - 1]);
    check('224 rows, bootstrap, share refused', 1 - runs.length / 200, { atMost: 0.05 }, TRUTH);
    check('224 rows, bootstrap, mean coverage', meanCoverage, { expected: 0.95, tolerance: 0.03 }, TRUTH);
  });
});

test.each([
  ['linear', 'normal'],
  ['logistic', 'logNormal'],
  ['poisson', 'categorical'],
  ['survival', 'exponential'],
])('the default intervals: a %s outcome and a %s covariate', async (family, distribution) => {
  const { truth } = simulateStudy(family, distribution, 10, 0);
  const { largestBias, meanCoverage } = await biasAndCoverage(truth, 300, async (seed) => {
    const { dataset, plan } = simulateStudy(family, distribution, 1000, seed);
    return (await runAnalysis(dataset, plan, { backend: plainBackend })).estimates;
  });
  const design = `1,000 rows, ${family} outcome, ${distribution.replace('N', '-n')} covariate`;
  check(`${design}, largest bias`, largestBias, { atMost: 0.03 }, TRUTH);
  check(`${design}, mean coverage`, meanCoverage, { expected: 0.95, tolerance: 0.03 }, TRUTH);
});
