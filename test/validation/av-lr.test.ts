import { it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { ignoreProgress } from '../../core/common/progress';
import { Random } from '../../core/compute/random';
import { selectBackend } from '../../core/compute/select-backend';
import { openTensors } from '../../core/compute/tensors';
import { largestMagnitude, mean, observedMoments } from '../../core/compute/vector';
import { reported } from '../../core/methods/av-lr/inference';
import { IGNORABLE, modelOf, tableOf } from '../../core/methods/av-lr/model';
import { trainNetwork } from '../../core/methods/av-lr/network';
import { allNormal, layoutOf } from '../../core/models/joint-model/layout';
import { LOGISTIC_ROLES, LOGISTIC_TRUTH, logisticDesign, RECORDED } from '../support/recording-design';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const check = (what, against, obtained, limits) => checkFigure({ method: 'av-lr', what, against, obtained, ...limits });
const run = (dataset, mechanism, options = {}) =>
  runAnalysis(dataset, {
    method: 'av-lr',
    mechanism,
    roles: LOGISTIC_ROLES,
    options: { folds: 0, sweep: false, ...options },
    seed: 1,
  });
const largestGap = (values, estimates) => largestMagnitude(estimates.map(({ estimate }, k) => values[k] - estimate));
const valuesOf = ({ estimates }) => estimates.map(({ estimate }) => estimate);

/** Of x1, recorded and missing together. */
function meanOfFirst({ columns: [, { values, missingCount }] }, { statistics }) {
  const share = missingCount / values.length;
  return (1 - share) * observedMoments(values).mean + share * statistics['meanMissing:x1'];
}

it('trains from nothing to ordinary logistic regression on complete data', async () => {
  const dataset = logisticDesign({ recorded: RECORDED.always, seed: 1 });
  const [y, ...predictors] = dataset.columns;
  const model = modelOf(allNormal(layoutOf(predictors, false)), IGNORABLE);
  await openTensors(selectBackend().backend);
  const { parameters } = trainNetwork(
    model,
    tableOf(model.layout, predictors, y.values),
    new Float64Array(model.parameterCount),
    { steps: 1200, rate: 0.005, draws: 1 },
    { random: new Random(1), progress: ignoreProgress },
  );
  const { estimates } = await runAnalysis(dataset, { method: 'complete-case', roles: LOGISTIC_ROLES });
  check(
    'complete data, largest gap of the network',
    'our complete-case fit',
    largestGap(reported(model, parameters), estimates),
    { atMost: 0.03 },
  );
});

it.each([false, true])('finds the exact fit under 50%% MCAR (refined: %s)', async (refine) => {
  const result = await run(logisticDesign({ recorded: RECORDED.mcar, seed: 2 }), 'mcar', {
    algorithm: 'network',
    refine,
  });
  const exact = result.comparisons[1].estimates;
  const name = refine ? 'refined' : 'unrefined';
  check(`MCAR, ${name}, largest gap`, 'our exact EM', largestGap(valuesOf(result), exact), { atMost: 0.12 });
  const ratio = mean(exact.map(({ se }, k) => result.estimates[k].se / se));
  check(`MCAR, ${name}, ratio of standard errors`, 'our exact EM', ratio, { atLeast: 0.9, atMost: 1.1 });
});

it('has an exact fit with the known error and coverage under 50% MCAR', async () => {
  const squares = [];
  const { meanCoverage } = await biasAndCoverage(LOGISTIC_TRUTH, 100, async (seed) => {
    const { estimates } = await run(logisticDesign({ recorded: RECORDED.mcar, seed }), 'mcar');
    squares.push(mean(estimates.map(({ estimate }, k) => (estimate - LOGISTIC_TRUTH[k]) ** 2)));
    return estimates;
  });
  check(
    'exact fit, RMSE of the coefficients',
    'an independent implementation: 0.119, Monte Carlo error 0.007',
    mean(squares.map(Math.sqrt)),
    {
      atLeast: 0.098,
      atMost: 0.14,
    },
  );
  check('exact fit, coverage', 'simulation; nominal 0.95', meanCoverage, { atLeast: 0.92, atMost: 0.98 });
});

it.each([
  ['as published', { refine: false, steps: 2000, rate: 0.01 }],
  ['at the defaults', {}],
])('recovers a self-masked column %s', async (name, options) => {
  const dataset = logisticDesign({ recorded: RECORDED.selfMasked, seed: 3 });
  const result = await run(dataset, 'mnar', options);
  const slope = result.statistics['slope:x1'] / observedMoments(dataset.columns[1].values).standardDeviation;
  check(`self-masked ${name}, mean of x1`, 'simulation, where it is 0', meanOfFirst(dataset, result), {
    atLeast: -0.1,
    atMost: 0.1,
  });
  check(`self-masked ${name}, slope`, 'simulation, where it is -2', slope, { atLeast: -2.6, atMost: -1.5 });
});

// The refined estimate does not depend on how long the encoder was trained, so a short training serves for many runs.
it('covers the truth under self-masking, where its twin does not', async () => {
  const twins = [];
  const own = await biasAndCoverage(LOGISTIC_TRUTH, 100, async (seed) => {
    const result = await run(logisticDesign({ recorded: RECORDED.selfMasked, seed }), 'mnar', { steps: 10 });
    twins[seed] = result.comparisons[1].estimates;
    return result.estimates;
  });
  const twin = await biasAndCoverage(LOGISTIC_TRUTH, 100, (seed) => twins[seed]);
  check('self-masked, coverage', 'simulation; nominal 0.95', own.meanCoverage, { atLeast: 0.92, atMost: 0.98 });
  check('self-masked, largest bias', 'simulation with known truth', own.largestBias, { atMost: 0.05 });
  check('self-masked, largest bias under MAR, as a control', 'simulation with known truth', twin.largestBias, {
    atLeast: 0.15,
  });
});
