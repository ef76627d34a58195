import { it } from 'vitest';
import { mean, observedMoments } from '../../core/compute/vector';
import { plugInBandwidth } from '../../core/models/smoothing/plug-in-bandwidth';
import {
  runCurve,
  SEVERAL,
  simulateCurve,
  simulatePaper,
  simulateSeveral,
  trueCurve,
} from '../support/partially-linear-design';
import {
  distanceFromLeastSquares,
  distanceFromNumpy,
  distanceFromStraightLine,
  estimatorsFor,
  NUMPY_FITS,
  visitFigures,
} from '../support/partially-linear-figures';
import { hasShared } from '../support/shared';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const TRUTH = 'simulation with known truth';
const INDEPENDENT = 'an independent simulation';
const check = (what, obtained, against, limits) =>
  checkFigure({ method: 'partially-linear', what, obtained, against, ...limits });
const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** Over the replicates that have a solution. */
function summary(runs, truth) {
  const solved = runs.filter(Boolean);
  const { mean: average, standardDeviation } = observedMoments(solved.map(({ estimate }) => estimate));
  const coverage = mean(solved.map(({ lower, upper }) => Number(lower <= truth && truth <= upper)));
  return { average, standardDeviation, coverage };
}

it('meets its identities and references', async () => {
  const identity = 'an exact identity';
  check('nothing missing: distance from least squares', await distanceFromLeastSquares(), identity, { atMost: 1e-10 });
  check('vast bandwidth: distance from weighted least squares', await distanceFromStraightLine(500), identity, {
    atMost: 1e-6,
  });
  for (const reference of NUMPY_FITS) {
    check(`largest error, several predictors: ${reference[0]}`, await distanceFromNumpy(reference), 'NumPy', {
      atMost: 1e-7,
    });
  }
  const { z, y } = simulateCurve({ seed: 1 });
  check('plug-in bandwidth', plugInBandwidth(z.values, y.values), 'R KernSmooth::dpill', {
    expected: 0.060106,
    tolerance: 0.0006,
  });
});

it.skipIf(!hasShared).each([
  ['exact', 1e-5],
  ['binned', 0.002],
])('reproduces the figures for pbcseq with %s sums', async (sums, tolerance) => {
  for (const [what, obtained, expected] of await visitFigures(sums)) {
    check(`pbcseq, ${sums} sums: ${what}`, obtained, 'an independent calculation', { expected, tolerance });
  }
});

it('removes the bias of complete cases in a well-posed design', () => {
  const runs = seeds(1000).map((seed) => {
    const fit = estimatorsFor(simulateCurve({ seed }));
    const constant = fit('augmented', { chances: new Float64Array(500).fill(0.57) });
    return [fit('complete'), fit('weighted'), seed <= 300 && fit('published'), fit('augmented'), constant];
  });
  const [complete, weighted, published, augmented, constant] = runs[0].map((_, k) =>
    summary(
      runs.map((run) => run[k]),
      1,
    ),
  );
  check('mean slope', augmented.average, TRUTH, { expected: 1, tolerance: 0.02 });
  check('sandwich coverage', augmented.coverage, TRUTH, { atLeast: 0.9 });
  check('SD / that of the weighted estimator', augmented.standardDeviation / weighted.standardDeviation, TRUTH, {
    atMost: 1,
  });
  // Three standard errors of a difference between two simulations, each with an error of up to 0.005.
  const near = (expected) => ({ expected, tolerance: 0.02 });
  check('mean slope, chance wrongly constant', constant.average, INDEPENDENT, near(1.005));
  check('mean slope, complete cases', complete.average, INDEPENDENT, near(0.931));
  check('mean slope, weighted', weighted.average, INDEPENDENT, near(0.992));
  check('mean slope, as published', published.average, INDEPENDENT, near(1.02));
});

it('covers in 100 patients with five visits only when it allows for them', () => {
  const runs = seeds(1000).map((seed) => {
    const fit = estimatorsFor(simulateCurve({ seed, visits: 5 }));
    return [fit('augmented', { clustered: true }), fit('augmented')];
  });
  const [clustered, ignoring] = [0, 1].map((k) =>
    summary(
      runs.map((run) => run[k]),
      1,
    ),
  );
  check('sandwich coverage by patient', clustered.coverage, TRUTH, { atLeast: 0.92 });
  check('sandwich coverage ignoring patients', ignoring.coverage, INDEPENDENT, { expected: 0.867, tolerance: 0.045 });
});

it("finds no gain from augmenting in the paper's design, and warns of it", async () => {
  const runs = seeds(500).map((seed) => {
    const fit = estimatorsFor(simulatePaper(seed), { propensity: 'probit' });
    return [fit('complete'), fit('weighted'), fit('published')];
  });
  const [complete, weighted, published] = [0, 1, 2].map((k) =>
    summary(
      runs.map((run) => run[k]),
      0.5,
    ),
  );
  check("paper's case 1, mean of complete cases", complete.average, INDEPENDENT, { expected: 0.264, tolerance: 0.046 });
  check("paper's case 1, mean of weighted", weighted.average, INDEPENDENT, { expected: 0.354, tolerance: 0.087 });
  check(
    "paper's case 1, SD as published / weighted",
    published.standardDeviation / weighted.standardDeviation,
    INDEPENDENT,
    { atLeast: 1 },
  );
  const results = await Promise.all(
    seeds(50).map((seed) => runCurve(simulatePaper(seed), { propensity: 'probit', estimator: 'weighted' })),
  );
  const warned = results.map(({ warnings }) => Number(/poor positivity/.test(warnings.join())));
  check("paper's case 1, share warned of poor overlap", mean(warned), TRUTH, { atLeast: 0.95 });
});

it.each([
  ['rows', 1, {}],
  ['patients', 5, { patient: ['id'] }],
])('has default intervals that cover, resampling %s', async (units, visits, roles) => {
  const bands = [];
  const { meanCoverage } = await biasAndCoverage([1], 300, async (seed) => {
    const table = simulateCurve({ seed, visits });
    const { estimates, exhibits } = await runCurve(table, { intervals: 'auto' }, roles, seed);
    const height = (z) => observedMoments(table.x.values).mean + trueCurve(z);
    bands.push(
      mean(exhibits[0].series[0].points.map(({ x, lower, upper }) => Number(lower <= height(x) && height(x) <= upper))),
    );
    return estimates;
  });
  check(`bootstrap coverage, resampling ${units}`, meanCoverage, TRUTH, { atLeast: 0.92, atMost: 0.98 });
  check(`coverage of the curve's band, resampling ${units}`, mean(bands), TRUTH, {
    atLeast: 0.92,
    atMost: 0.98,
    shortfall: visits > 1 ? 0.92 : undefined,
  });
});

it.each([
  ['bootstrap', 500, 100],
  ['sandwich', 12_000, 100],
])('covers with several predictors, by the %s at %i rows', async (name, rows, replicates) => {
  const roles = { predictors: [...Object.keys(SEVERAL), 'z'] };
  const { largestBias, meanCoverage } = await biasAndCoverage(Object.values(SEVERAL), replicates, async (seed) => {
    return (await runCurve(simulateSeveral({ seed, rows }), { intervals: 'auto' }, roles, seed)).estimates;
  });
  check(`four predictors, ${rows} rows, largest bias`, largestBias, TRUTH, { atMost: 0.04 });
  check(`four predictors, ${rows} rows, ${name} coverage`, meanCoverage, TRUTH, { atLeast: 0.92, atMost: 0.98 });
});
