import { test } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { mean, observedMoments } from '../../core/compute/vector';
import { datasetFromColumns } from '../../core/table/dataset';
import { numberColumn } from '../support/columns';
import { dropoutTrial, TREATED } from '../support/mnar-design';
import { checkFigure } from './figure';

const REPLICATES = 200;
const ROWS = 600;

/** The gaps of x are 1 lower than the other values at the same y. The imputation model, x given y, is exactly right. */
function lowPredictor({ rows, seed }) {
  const random = new Random(seed);
  const y = Array.from({ length: rows }, () => random.normal());
  const gone = y.map((value) => random.uniform() < 1 / (1 + Math.exp(0.5 - value)));
  const x = y.map((value, row) => 0.7 * value + random.normal() - Number(gone[row]));
  const table = (values) => datasetFromColumns([numberColumn('y', y), numberColumn('x', values)]);
  return { dataset: table(x.map((value, row) => (gone[row] ? NaN : value))), whole: table(x) };
}

const trial = (outcome) => ({ outcome: [outcome], predictors: ['arm', 'baseline'] });

// The truth is the ordinary fit to each table before its values were hidden.
test.each([
  ['a continuous outcome in one arm', dropoutTrial, trial('score'), { column: 'score', within: TREATED }, -2, 'pmm'],
  [
    'a binary outcome in one arm',
    dropoutTrial,
    trial('response'),
    { column: 'response', within: TREATED },
    -1.5,
    'pmm',
  ],
  ['a continuous predictor', lowPredictor, { outcome: ['y'], predictors: ['x'] }, { column: 'x' }, -1, 'norm'],
])('the right delta removes the MNAR bias of %s', async (name, design, roles, shift, delta, continuous) => {
  const run = (dataset, plan) => runAnalysis(dataset, { roles, ...plan }, { backend: plainBackend });
  const fitWhole = async ({ whole }) => (await run(whole, { method: 'complete-case' })).estimates[1].estimate;
  const population = await fitWhole(design({ rows: 400_000, seed: 0, delta }));
  const [underMar, shifted, covered] = [[], [], []];
  for (let seed = 1; seed <= REPLICATES; seed++) {
    const drawn = design({ rows: ROWS, seed, delta });
    const procedure = { kind: 'sensitivity', ...shift, from: delta, to: 0 };
    // With one incomplete column, one iteration is exact.
    const options = { m: 10, iterations: 1, continuous };
    const { comparisons } = await run(drawn.dataset, { method: 'mice', options, seed: 1000 + seed, procedure });
    const [right, none] = [comparisons[0], comparisons.at(-1)].map(({ estimates }) => estimates[1]);
    const truth = await fitWhole(drawn);
    underMar.push(none.estimate - truth);
    shifted.push(right.estimate - truth);
    covered.push(Number(right.lower < population && population < right.upper));
  }

  const figure = (what, obtained, range) =>
    checkFigure({ method: 'sensitivity', what: `${name}: ${what}`, obtained, ...range });
  const monteCarloError = (errors) => observedMoments(errors).standardDeviation / Math.sqrt(REPLICATES);
  figure('bias under MAR, as a control', mean(underMar), {
    against: 'the fit before masking; ten Monte Carlo errors',
    atLeast: 10 * monteCarloError(underMar),
  });
  const noise = 3 * monteCarloError(shifted);
  figure('bias at the right delta', mean(shifted), {
    against: 'the fit before masking; three Monte Carlo errors',
    atLeast: -noise,
    atMost: noise,
  });
  figure('coverage at the right delta', mean(covered), {
    against: 'simulation; 0.95 within 2.6 Monte Carlo errors',
    atLeast: 0.91,
    atMost: 0.99,
  });
});

test('the Monte Carlo error of a tipping point is its spread over seeds', async () => {
  const { dataset } = dropoutTrial({ rows: ROWS, seed: 1 });
  const procedure = { kind: 'sensitivity', column: 'score', within: TREATED, to: 0 };
  const plan = { method: 'mice', roles: trial('score'), options: { m: 20, iterations: 1 }, procedure };
  const runs = [];
  for (let seed = 1; seed <= 60; seed++) {
    runs.push((await runAnalysis(dataset, { ...plan, seed }, { backend: plainBackend })).statistics);
  }
  const spread = observedMoments(runs.map(({ tippingPoint }) => tippingPoint)).standardDeviation;
  checkFigure({
    method: 'sensitivity',
    what: 'stated Monte Carlo error over the spread of 60 seeds',
    against: 'simulation; 1 within three Monte Carlo errors',
    obtained: mean(runs.map(({ tippingPointError }) => tippingPointError)) / spread,
    atLeast: 0.72,
    atMost: 1.28,
  });
});
