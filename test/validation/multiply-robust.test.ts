import { describe, it } from 'vitest';
import { resolvePlan } from '../../core/analysis/resolve';
import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { largestMagnitude, mean, range, sum } from '../../core/compute/vector';
import { fitComparators } from '../../core/methods/multiply-robust/comparators';
import { fitMultiplyRobust } from '../../core/methods/multiply-robust/estimator';
import { buildProblem } from '../../core/methods/multiply-robust/problem';
import { prepareStudy } from '../../core/methods/multiply-robust/study';
import { findMethod } from '../../core/methods/registry';
import { originalCoefficients } from '../../core/models/estimates';
import { readDataset } from '../../core/table/read';
import {
  ACTG_ROLES,
  ACTG_TABLE,
  comparatorEstimates,
  COUNT_TRUTH,
  EVENT_TRUTH,
  HAN_ROLES,
  HAN_TRUTH,
  hanModels,
  simulateHan,
} from '../support/multiply-robust-design';
import { hasShared, sharedPath } from '../support/shared';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const method = 'multiply-robust';

/** The method's own fit, and the coefficients of each estimator by its label. */
function fitAll(dataset, roles, options) {
  const { inputs } = resolvePlan(dataset, { method, roles, options }, findMethod(method));
  const problem = buildProblem(plainBackend, prepareStudy(inputs));
  const fit = fitMultiplyRobust(plainBackend, problem);
  const entries = [{ label: 'MR', ...fit }, ...fitComparators(plainBackend, problem, fit)].map(
    ({ label, coefficients }) => [label, originalCoefficients(problem.terms, problem.scaling, coefficients)],
  );
  return { fit, ...Object.fromEntries(entries) };
}

describe.skipIf(!hasShared)('ACTG 175', () => {
  const read = () => readDataset(sharedPath('data/actg175.csv'));

  it('reproduces table 6 at the defaults', async () => {
    const { estimates, comparisons } = await runAnalysis(await read(), { method, roles: ACTG_ROLES });
    const against = 'Han (2014), table 6, recomputed independently';
    estimates.forEach(({ term, estimate, se }, k) => {
      const check = (group, obtained, expected, tolerance) =>
        checkFigure({ method, against, what: `ACTG 175, ${group}: ${term}`, obtained, expected, tolerance });
      check('estimate', estimate, ACTG_TABLE.estimates[k], 1e-3);
      check('bootstrap SE', se, ACTG_TABLE.standardErrors[k], 0.12 * ACTG_TABLE.standardErrors[k]);
      check('complete cases', comparisons[0].estimates[k].estimate, ACTG_TABLE.completeCases[k], 1e-3);
    });
  });

  it('agrees on the comparators, the sandwich and the weights', async () => {
    const dataset = await read();
    const result = await runAnalysis(dataset, { method, roles: ACTG_ROLES, options: { intervals: 'sandwich' } });
    const treat = (options) => fitAll(dataset, ACTG_ROLES, options).MR[1];
    const { weights } = fitAll(dataset, ACTG_ROLES, {}).fit;
    for (const [what, obtained, expected, tolerance = 1e-3] of [
      ['treatment effect: inverse weighting', comparatorEstimates(result, 'Inverse weighting')[0].estimate, 52.5477],
      ['treatment effect: doubly robust', comparatorEstimates(result, 'Doubly robust')[0].estimate, 52.1514],
      ['treatment effect: propensity model alone', treat({ outcomeColumns: '' }), 52.4002],
      ['treatment effect: outcome model alone', treat({ propensityColumns: '' }), 62.6297],
      ['sandwich SE of the treatment effect', result.estimates[1].se, 10.087],
      ['relative weight: smallest', weights.length * Math.min(...weights), 0.647],
      ['relative weight: largest', weights.length * Math.max(...weights), 2.98],
      ['effective sample size', result.statistics.effectiveSampleSize, 1125.2, 0.05],
    ]) {
      checkFigure({
        method,
        against: 'an independent calculation',
        what: `ACTG 175, ${what}`,
        obtained,
        expected,
        tolerance,
      });
    }
  });
});

it('meets the exact identities', () => {
  const dataset = simulateHan({ rows: 800, seed: 1 });
  const fit = (options) => fitAll(dataset, HAN_ROLES, options);
  const distance = (first, second) => largestMagnitude(first.map((value, k) => value - second[k]));
  const { weights, constraints } = fit(hanModels('1111')).fit;
  const { columns, data } = constraints.g;
  const means = [...range(columns)].map((j) => sum(weights.map((weight, row) => weight * data[row * columns + j])));
  const saturated = fit(hanModels('1000'));
  // An outcome regression on the predictors alone is the complete-case fit.
  const redundant = fit({ propensityColumns: '', outcomeColumns: 'x1,x2,x3,x4' });
  for (const [what, obtained] of [
    ['weights total 1 and meet the constraints', largestMagnitude([sum(weights) - 1, ...means])],
    ['each model twice', distance(fit({ secondPropensityTerms: 'main', secondOutcomeTerms: 'main' }).MR, fit({}).MR)],
    ['a saturated propensity model is inverse weighting', distance(saturated.MR, saturated['Inverse weighting'])],
    ['an outcome model on the predictors is complete cases', distance(redundant.MR, redundant['Outcome regression'])],
  ]) {
    checkFigure({ method, against: 'an exact identity', what: `largest error: ${what}`, obtained, atMost: 1e-8 });
  }
});

// Bias and RMSE are times 100. The last figure is the RMSE of x2's coefficient.
it.each([
  ['MR', '1000', 800, 43, 17],
  ['MR', '0010', 800, 39, 16],
  ['MR', '1111', 800, 44, 18],
  ['MR', '0101', 800, 49, 18],
  ['MR', '1111', 200, 93, 41],
  ['Outcome regression', '0001', 800, 281, 215],
])('%s with the models %s in the paper’s simulation of %i rows', (label, digits, rows, interceptRmse, slopeRmse) => {
  const runs = [...range(1000)].map(
    (seed) => fitAll(simulateHan({ rows, seed: seed + 1 }), HAN_ROLES, hanModels(digits))[label],
  );
  const errors = (k) => runs.map((coefficients) => 100 * (coefficients[k] - HAN_TRUTH[k]));
  const design = `${label}-${digits}, ${rows} rows`;
  const against = 'Han (2014), tables 1 and 2';
  for (const [term, k, expected] of [
    ['intercept', 0, interceptRmse],
    ['x2', 2, slopeRmse],
  ]) {
    const obtained = Math.sqrt(mean(errors(k).map((error) => error ** 2)));
    checkFigure({
      method,
      against,
      what: `100 RMSE (${design}): ${term}`,
      obtained,
      expected,
      tolerance: 0.1 * expected,
    });
  }
  if (rows === 800 && (digits[0] === '1' || digits[2] === '1')) {
    const what = `100 bias of the intercept (${design})`;
    checkFigure({
      method,
      against: 'simulation with known truth',
      what,
      obtained: mean(errors(0)),
      expected: 0,
      tolerance: 6,
    });
  }
});

// The default working models and intervals, with 100 resamples in place of 1,000.
it.each([
  ['linear', HAN_TRUTH],
  ['logistic', EVENT_TRUTH],
  ['poisson', COUNT_TRUTH],
])('has bootstrap intervals that cover in a %s model', async (family, truth) => {
  const { meanCoverage } = await biasAndCoverage(truth, 200, async (seed) => {
    const plan = { method, roles: HAN_ROLES, options: { family, resamples: 100 }, seed: seed + 1000 };
    return (await runAnalysis(simulateHan({ rows: 400, seed, family }), plan, { backend: plainBackend })).estimates;
  });
  const what = `mean coverage of the bootstrap (${family}, 400 rows)`;
  checkFigure({
    method,
    against: 'simulation with known truth',
    what,
    obtained: meanCoverage,
    atLeast: 0.93,
    atMost: 0.97,
  });
});
