import { describe, it } from 'vitest';
import { Refusal } from '../../core/common/refusal';
import { asColumn } from '../../core/compute/matrix';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { mean, observedMoments, range } from '../../core/compute/vector';
import { kernelTilt } from '../../core/methods/el-nonignorable/kernel-tilt';
import { likelihoodLimits, solveAt } from '../../core/methods/el-nonignorable/solution';
import { readContacts } from '../../core/methods/el-nonignorable/study';
import { estimateGamma } from '../../core/methods/el-nonignorable/tilt';
import { hasShared } from '../support/shared';
import { biasAndCoverage } from '../support/simulation';
import {
  ACTG_FITS,
  ACTG_INFERENCE,
  ALONE,
  CASES,
  GAMMA,
  oddsRatioOf,
  readActg,
  runTilt,
  simulatePaper,
  simulateTilted,
} from '../support/tilt-design';
import { checkFigure } from './figure';

const checker = (against) => (what, obtained, limits) =>
  checkFigure({ method: 'el-nonignorable', against, what, obtained, ...limits });
const simulated = checker('simulation with known truth');
const independent = checker('an independent calculation');
const ESTIMATORS = ['weighted', 'imputed', 'augmented'];

describe.skipIf(!hasShared)('ACTG 175', () => {
  it('gives the coefficients, standard errors and intervals', async () => {
    const actg = await readActg();
    const fit = async (gamma, options) =>
      (await runTilt(actg, { ...ALONE, missingnessModel: 'kernel', ...options, oddsRatio: oddsRatioOf(actg, gamma) }))
        .estimates;
    for (const [gamma, options, expected] of ACTG_FITS) {
      (await fit(gamma, options)).forEach(({ term, estimate }, k) =>
        independent(`ACTG 175, gamma ${gamma}, ${Object.values(options)[0]}: ${term}`, estimate, {
          expected: expected[k],
          tolerance: 1e-3,
        }),
      );
    }
    (await fit(-0.005, {})).forEach(({ term, se }, k) =>
      independent(`ACTG 175, standard error: ${term}`, se, { expected: ACTG_INFERENCE.se[k], tolerance: 1e-3 }),
    );
    for (const intervals of ['likelihood', 'wald']) {
      const [, treat] = await fit(-0.005, { intervals });
      ['lower', 'upper'].forEach((limit, k) =>
        independent(`ACTG 175, ${intervals} interval of treat: ${limit}`, treat[limit], {
          expected: ACTG_INFERENCE[intervals][k],
          tolerance: 0.02,
        }),
      );
    }
  });
});

it('has the response rates of the paper', () => {
  [0.7578, 0.6712, 0.7556, 0.7232].forEach((expected, index) => {
    const { outcome } = simulatePaper({ seed: 1, rows: 200_000, response: CASES[index + 1], recontactedShare: 0 });
    checker('Niu and others (2014)')(`response rate: case ${index + 1}`, 1 - outcome.missingCount / 200_000, {
      expected,
      tolerance: 0.004,
    });
  });
});

/** The paper fits no intercept, which the method always does, so this calls the estimators directly. */
function throughOrigin(columns) {
  const contacts = readContacts({ columns, options: { recontactedLevel: null } });
  const scale = observedMoments(columns.outcome.values.filter((_, row) => contacts.seen[row])).standardDeviation;
  const x = columns.predictors[0].values;
  const rows = { ...contacts, x: asColumn(x), y: columns.outcome.values.map((value) => value / scale || 0) };
  const spread = observedMoments(x).standardDeviation;
  const tiltAt = kernelTilt(rows, {
    axes: [x.map((value) => value / spread)],
    groups: [range(x.length)],
    bandwidth: x.length ** (-1 / 3),
  });
  const tilt = tiltAt(estimateGamma(rows, tiltAt));
  return ESTIMATORS.map((estimator) => {
    const solution = solveAt(plainBackend, rows, tilt, estimator, 'recontacted');
    const [[lower, upper]] = likelihoodLimits(plainBackend, solution, [Float64Array.of(scale)]);
    const error = solution.coefficients[0] * scale - 1;
    const margin = 1.96 * scale * Math.sqrt(solution.covariance.data[0]);
    return { error, likelihood: Number(lower <= 1 && 1 <= upper), wald: Number(Math.abs(error) <= margin) };
  });
}

it('reproduces case 2 of the paper at 100 rows', () => {
  const runs = [];
  for (let seed = 1; seed <= 2000; seed++) {
    try {
      runs.push(throughOrigin(simulatePaper({ seed })));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  simulated('case 2, samples of 2,000 with no odds ratio', 2000 - runs.length, { atMost: 10 });
  ESTIMATORS.forEach((estimator, k) => {
    const over = (name) => runs.map((run) => run[k][name]);
    const variance = [0.00078, 0.00096, 0.00085][k];
    simulated(`case 2, ${estimator}, likelihood coverage`, mean(over('likelihood')), { atLeast: 0.925, atMost: 0.97 });
    independent(`case 2, ${estimator}, variance`, observedMoments(over('error')).standardDeviation ** 2, {
      expected: variance,
      tolerance: 0.2 * variance,
    });
    // Three standard errors of the difference between two simulations.
    independent(`case 2, ${estimator}, bias`, mean(over('error')), {
      expected: [-0.001, -0.0061, -0.0034][k],
      tolerance: 0.003,
    });
    independent(`case 2, ${estimator}, Wald coverage`, mean(over('wald')), {
      expected: [0.953, 0.932, 0.946][k],
      tolerance: 0.021,
    });
  });
});

const truthOf = (count) => [0, ...Array(count).fill(1 / Math.sqrt(count))];

it.each([
  [1, 0.035],
  [3, 0.12],
  [6, 0.13],
])('has the bias of smoothing over %d predictors, which the logistic model lacks', async (count, expected) => {
  const biasOf = async (missingnessModel) => {
    const { biases } = await biasAndCoverage([0], 300, async (seed) => {
      const columns = simulateTilted({ seed, count });
      return (await runTilt(columns, { ...ALONE, missingnessModel, oddsRatio: oddsRatioOf(columns, GAMMA) })).estimates;
    });
    return biases[0];
  };
  independent(`intercept bias, kernel, ${count} numeric`, await biasOf('kernel'), { expected, tolerance: 0.017 });
  simulated(`intercept bias, logistic, ${count} numeric`, await biasOf('logistic'), { expected: 0, tolerance: 0.026 });
});

const OUTSIDE_SE = 0.25;

/** Of the slopes and the intercept, where smoothing leaves them short of 95%. */
const SHORTFALLS = {
  'kernel, 1 numeric, 500 rows, true odds ratio': [0.8, 0.88],
  'kernel, 2 numeric, 500 rows, true odds ratio': [0.73, 0.625],
  'kernel, 1 numeric, 500 rows, outside estimate': [0.79],
  'kernel, 1 numeric, 500 rows, recontacted': [0.81],
  'kernel, 1 numeric, 100 rows, true odds ratio': [0.79, 0.86],
  'kernel, 1 numeric, 100 rows, true odds ratio, bootstrap': [0.88, 0.9],
  'kernel, 1 numeric, 6,000 rows, true odds ratio': [0.84, 0.89],
};

// With an intercept, and the default intervals unless others are named.
it.each([
  ['kernel, 1 numeric, 500 rows, true odds ratio', { count: 1 }, 1000],
  ['kernel, 2 numeric, 500 rows, true odds ratio', { count: 2 }, 400],
  ['kernel, 1 numeric, 500 rows, outside estimate', { count: 1, logOddsRatioSe: OUTSIDE_SE }, 500],
  ['kernel, 1 numeric, 500 rows, recontacted', { count: 1, recontactedShare: 0.3 }, 500],
  ['kernel, 1 numeric, 100 rows, true odds ratio', { count: 1, rows: 100 }, 1000],
  ['kernel, 1 numeric, 100 rows, true odds ratio, bootstrap', { count: 1, rows: 100, intervals: 'bootstrap' }, 300],
  ['kernel, 1 numeric, 6,000 rows, true odds ratio', { count: 1, rows: 6000 }, 300],
  ['logistic, 1 numeric, 500 rows, true odds ratio', { count: 1 }, 200],
  ['logistic, 3 numeric, 300 rows, true odds ratio', { count: 3, rows: 300 }, 200],
  ['logistic, 3 numeric, 6,000 rows, recontacted', { count: 3, rows: 6000, recontactedShare: 0.1 }, 300],
])('covers: %s', async (name, { intervals, logOddsRatioSe = 0, ...design }, replicates) => {
  const random = new Random(99);
  const { coverages } = await biasAndCoverage(truthOf(design.count), replicates, async (seed) => {
    const columns = simulateTilted({ seed, ...design });
    const oddsRatio = columns.recontacted
      ? null
      : oddsRatioOf(columns, GAMMA) * Math.exp(logOddsRatioSe * random.normal());
    return (
      await runTilt(
        columns,
        { missingnessModel: name.split(',')[0], sensitivity: false, intervals, oddsRatio, logOddsRatioSe },
        { seed },
        { backend: plainBackend },
      )
    ).estimates;
  });
  const limits = { expected: 0.95, tolerance: 3 * Math.sqrt((0.95 * 0.05) / replicates) };
  simulated(`coverage of slopes, ${name}`, mean(coverages.slice(1)), { ...limits, shortfall: SHORTFALLS[name]?.[0] });
  simulated(`coverage of the intercept, ${name}`, coverages[0], { ...limits, shortfall: SHORTFALLS[name]?.[1] });
});

it('covers with the limits over the default range, which holds the true odds ratio', async () => {
  const { coverages } = await biasAndCoverage(
    truthOf(1),
    200,
    async (seed) => (await runTilt(simulateTilted({ seed, rows: 300 }), { sensitivity: false })).estimates,
  );
  simulated('least coverage over the range 1/3 to 3, 300 rows', Math.min(...coverages), {
    atLeast: 0.95 - 3 * Math.sqrt(0.0475 / 200),
  });
});
