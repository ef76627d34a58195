import { expect, test } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { Random } from '../../core/compute/random';
import { mean as average, observedMoments } from '../../core/compute/vector';
import { percentileLimits } from '../../core/models/bootstrap';
import {
  coxRow,
  designOf,
  effectRow,
  meanPopulation,
  normalRow,
  simulate,
  stagesOf,
} from '../support/multistage-design';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const method = 'multistage';
const INDEPENDENT = 'an independent implementation';
const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

test('the Cox design of section 4.1, 1,000 samples of 2,000', () => {
  // The mean and SD of each log hazard ratio.
  const expected = {
    weighting: [-0.497, 0.151, 2.015, 0.153],
    'regression adjustment': [-0.499, 0.126, 2.008, 0.113],
    'multiply robust': [-0.503, 0.132, 2.019, 0.118],
    'exponential imputation': [-0.495, 0.115, 2.003, 0.095],
    'transformed MLE': [-0.498, 0.116, 2.006, 0.091],
    'complete cases': [-0.553, 0.152, 2.12, 0.162],
  };
  const runs = seeds(1000).map((seed) => {
    const design = designOf('survival', simulate(2000, seed, coxRow));
    const [usual, exponential] = [stagesOf(design), stagesOf(design, { imputationModel: 'exponential' })];
    return [
      ...['weighting', 'imputation', 'multiplyRobust'].map((variant) => usual.estimates(variant)),
      ...['imputation', 'rates', 'completeCases'].map((variant) => exponential.estimates(variant)),
    ];
  });
  Object.entries(expected).forEach(([name, figures], index) => {
    for (const k of [0, 1]) {
      const { mean, standardDeviation } = observedMoments(runs.map((run) => run[index]?.[k] ?? NaN));
      const [centre, spread] = figures.slice(2 * k);
      const shared = { method, against: INDEPENDENT };
      checkFigure({
        ...shared,
        what: `Cox, mean: ${name}, b${k + 1}`,
        obtained: mean,
        expected: centre,
        tolerance: 0.025,
      });
      const what = `Cox, SD: ${name}, b${k + 1}`;
      checkFigure({ ...shared, what, obtained: standardDeviation, expected: spread, tolerance: 0.12 * spread });
    }
  });
  const obtained = runs.filter((run) => !run[2]).length / runs.length;
  const against = `${INDEPENDENT}, with 0.011`;
  checkFigure({ method, what: 'Cox, share of multiply robust fits with no root', against, obtained, atMost: 0.02 });
});

test('the multiply robust Cox fit survives either wrong model, in 400,000 rows', () => {
  const design = designOf('survival', simulate(400_000, 1, coxRow));
  for (const [name, wrong, misled] of [
    ['constant odds', { odds: 'constant' }, 'weighting'],
    ['imputation without the outcome', { imputation: 'none' }, 'imputation'],
  ] as const) {
    const { estimates } = stagesOf(design, {}, wrong);
    const robust = estimates('multiplyRobust');
    [-0.5, 2].forEach((expected, k) => {
      const what = `Multiply robust with ${name}: b${k + 1}`;
      checkFigure({ method, what, against: 'the truth', obtained: robust[k], expected, tolerance: 0.04 });
    });
    expect(Math.abs(estimates(misled)[1] - 2)).toBeGreaterThan(0.08);
  }
});

test('the treatment effect of appendix E.2, 400 samples of 2,000', () => {
  const designs = seeds(400).map((seed) => designOf('effect', simulate(2000, seed, effectRow)));
  for (const adjustment of ['weighting', 'regression', 'doublyRobust']) {
    const options = { adjustment, adjustmentModel: 'normal', draws: 10 };
    const { count, mean, standardDeviation } = observedMoments(
      designs.map((design, seed) => stagesOf(design, options, {}, seed).estimates('imputation')[0]),
    );
    expect(count).toBe(400);
    const against = 'the truth, by integration';
    checkFigure({
      method,
      what: `Effect, mean: ${adjustment}`,
      against,
      obtained: mean,
      expected: 0.0151,
      tolerance: 0.005,
    });
    const what = `Effect, SD: ${adjustment}`;
    checkFigure({ method, what, against: `${INDEPENDENT}, with 0.026`, obtained: standardDeviation, atMost: 0.032 });
  }
});

test.each([
  ['weighting', 'right models', {}, 0.476894],
  ['imputation', 'right models', {}, 0.476894],
  ['multiplyRobust', 'right models', {}, 0.476894],
  ['completeCases', 'right models', {}, 0.341396],
  ['weighting', 'constant odds', { odds: 'constant' }, 0.341915],
  ['multiplyRobust', 'constant odds', { odds: 'constant' }, 0.476894],
  ['imputation', 'imputation without the outcome', { imputation: 'none' }, 0.480021],
  ['multiplyRobust', 'imputation without the outcome', { imputation: 'none' }, 0.476894],
])('the mean of an exact population: %s, %s', (variant, name, wrong, expected) => {
  const [obtained] = stagesOf(designOf('mean', meanPopulation()), { adjustmentModel: 'interactions' }, wrong).estimates(
    variant,
  );
  const what = `Mean of an exact population: ${variant}, ${name}`;
  checkFigure({ method, what, against: 'exact calculation', obtained, expected, tolerance: 1e-6 });
});

const SIMULATED = { method, against: 'simulation with known truth' };

/** One resample of each sample, their deviations pooled: the warp-speed method of Giacomini, Politis and White (2013). */
test.each([
  ['Cox, binary predictors', 'survival', coxRow, [-0.5, 2]],
  ['Cox, normal predictors', 'survival', normalRow('cox'), [0.5, -0.5]],
  ['logistic', 'regression', normalRow('logistic'), [0, 0.5, -0.5]],
  ['linear', 'regression', normalRow('linear'), [0, 0.5, -0.5]],
  ['mean', 'mean', normalRow('mean'), [0]],
  ['effect', 'effect', normalRow('effect'), [1, 1, 0]],
])('bias and pooled coverage, 500 samples of 400: %s', (name, question, row, truth) => {
  const runs = seeds(500).map((seed) => {
    const { estimates, resample } = stagesOf(designOf(question, simulate(400, seed, row)), {}, {}, seed);
    return { own: estimates('imputation'), resampled: resample(new Random(1e6 + seed)) };
  });
  const biases = truth.map((value, k) => Math.abs(average(runs.map(({ own }) => own[k])) - value));
  const coverages = truth.map((value, k) => {
    const { lower, upper } = percentileLimits(
      runs.map(({ own, resampled }) => Float64Array.of(resampled[k] - own[k])),
      0,
    );
    return average(runs.map(({ own }) => Number(own[k] + lower <= value && value <= own[k] + upper)));
  });
  checkFigure({ ...SIMULATED, what: `Largest bias, ${name}`, obtained: Math.max(...biases), atMost: 0.06 });
  checkFigure({
    ...SIMULATED,
    what: `Pooled coverage, ${name}`,
    obtained: average(coverages),
    atLeast: 0.9,
    atMost: 0.98,
  });
});

test('coverage of whole runs, 100 samples of 250 with 80 resamples', async () => {
  const { meanCoverage } = await biasAndCoverage([0, 0.5, -0.5], 100, async (seed) => {
    const { dataset, plan } = designOf('regression', simulate(250, seed, normalRow('logistic')));
    return (await runAnalysis(dataset, plan({ resamples: 80, tiltRange: 0 }, seed))).estimates;
  });
  checkFigure({
    ...SIMULATED,
    what: 'Coverage of whole runs, logistic',
    obtained: meanCoverage,
    atLeast: 0.9,
    atMost: 0.98,
  });
});
