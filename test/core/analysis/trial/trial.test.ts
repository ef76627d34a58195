import { describe, expect, test } from 'vitest';
import { checkPlan } from '../../../../core/analysis/check';
import { prepareJob } from '../../../../core/analysis/job';
import { runAnalysis, runJob } from '../../../../core/analysis/run';
import { runTrial } from '../../../../core/analysis/trial/trial';
import { Refusal } from '../../../../core/common/refusal';
import { plainBackend as backend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { singleThread } from '../../../../core/compute/threads';
import { hideCells } from '../../../../core/models/recovery';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { PREDICTORS, ROLES, simulateRegression } from '../../../support/regression-design';
import { loadSample } from '../../../support/sample';

const linear = simulateRegression({ family: 'linear', rows: 400, seed: 1 });
const planOf = (hiding, replicates, plan = {}) => ({
  method: 'complete-case',
  roles: ROLES,
  ...plan,
  procedure: { kind: 'trial', hiding, replicates },
});

const newContext = () => ({ backend, random: new Random(1), threads: singleThread, progress: () => undefined });

/** Runs only some methods, for speed; the others fail at once. */
function trialOf(dataset, plan, runs = (job) => job.plan.method === plan.method) {
  return runTrial(prepareJob(dataset, plan), plan.procedure, newContext(), async (job) => {
    if (!runs(job)) throw new Refusal('Not today.');
    return runJob(job, { backend });
  });
}

function expectValid(statistics, id) {
  expect(statistics[`${id}.bias`]).toBeLessThan(3 * statistics[`${id}.biasError`]);
  expect(Math.abs(statistics[`${id}.coverage`] - 0.95)).toBeLessThan(3.5 * statistics[`${id}.coverageError`]);
}

// Expected: Little and Rubin (2019), section 3.2, on when complete cases are biased.
describe('complete cases', () => {
  test('are unbiased under MCAR, but lose precision', async () => {
    const { statistics } = await trialOf(linear, planOf('mcar', 200));
    expectValid(statistics, 'complete-case');
    expectValid(statistics, 'yardstick');
    expect(Math.abs(statistics['yardstick.error'] - 1)).toBeLessThan(0.1);
    // 0.8 x 0.7 x 0.9 x 0.8 of the rows are complete.
    expect(Math.abs(statistics['complete-case.error'] - 0.4032 ** -0.5)).toBeLessThan(0.2);
  });

  test('tie with maximum likelihood under MCAR, whose smaller error is then mentioned', async () => {
    const { headline } = await trialOf(linear, planOf('mcar', 30), ({ plan }) =>
      ['complete-case', 'em-linear'].includes(plan.method),
    );
    expect(headline).toMatch(/tied .* within Monte Carlo error. Of these, Linear regression by EM had the smallest/);
  });

  test('are unbiased where gaps depend on the hidden predictors and not on the outcome', async () => {
    expectValid((await trialOf(linear, planOf('mnar', 200))).statistics, 'complete-case');
  });

  test('are biased where gaps depend on the outcome, and maximum likelihood is not', async () => {
    const dataset = simulateRegression({ family: 'linear', rows: 2000, seed: 2 });
    const { statistics, headline } = await trialOf(dataset, planOf('mar', 40), ({ plan }) =>
      ['complete-case', 'em-linear'].includes(plan.method),
    );
    expect(statistics['complete-case.bias']).toBeGreaterThan(0.5);
    expect(statistics['em-linear.bias']).toBeLessThan(0.4);
    expect([statistics['em-linear.rank'], statistics['complete-case.rank']]).toEqual([1, 2]);
    expect(headline).toContain('did best on bias and coverage');
  });
});

test.each(['logistic', 'poisson'])('%s outcomes are drawn from the truth', async (family) => {
  const { statistics } = await trialOf(simulateRegression({ family, rows: 800, seed: 3 }), planOf('mcar', 80));
  expectValid(statistics, 'yardstick');
});

test('survival times are drawn from the truth', async () => {
  const roles = { time: ['time'], event: ['status'], predictors: ['age', 'albumin', 'copper'] };
  const plan = planOf('mcar', 100, { roles, options: { eventLevel: '2' } });
  const { statistics } = await trialOf(await loadSample(), plan);
  expectValid(statistics, 'yardstick');
  expectValid(statistics, 'complete-case');
});

test('a table with no complete row can be tried, and says why complete cases were not', async () => {
  const holed = ['x1', 'x2', 'x3'].map((name, k) =>
    numberColumn(
      name,
      columnNamed(linear, name).values.map((value, row) => (row % 3 === k ? NaN : value)),
    ),
  );
  const plan = planOf('mar', 10, { method: 'mice', options: { m: 5 } });
  const { statistics, exhibits } = await trialOf(withColumns(linear, ...holed), plan);
  expect(statistics).toMatchObject({ 'mice.failures': 0, 'mice.rank': 1 });
  expect(exhibits.find(({ title }) => title === 'Not tried').rows.flat()).toContain('Complete-case analysis');
});

test('failures are counted and explained, and cost a method its rank', async () => {
  let calls = 0;
  const runs = ({ plan }) => plan.method === 'complete-case' && calls++ % 4 > 0;
  const { statistics, warnings, headline } = await trialOf(linear, planOf('mcar', 20), runs);
  expect(statistics['complete-case.failures']).toBe(5);
  expect(statistics).not.toHaveProperty(['complete-case.rank']);
  expect(warnings.join(' ')).toMatch(/failed on 5 of 20 replicates, so it is not ranked.*Not today/);
  expect(headline).toContain('every method failed too often');
});

test('selection takes the strongest predictors as true, and counts the others as false', async () => {
  const full = simulateRegression({ family: 'linear', gaps: 'none', rows: 400, seed: 1 });
  const [x2, x4, y] = ['x2', 'x4', 'y'].map((name) => columnNamed(full, name).values);
  const outcome = numberColumn(
    'y',
    y.map((value, row) => value + 5 * x2[row] + 4 * x4[row]),
  );
  const plan = planOf('mcar', 10, { method: 'robust-lasso-zero' });
  const job = prepareJob(
    withColumns(
      full,
      outcome,
      hideCells(columnNamed(full, 'x1'), (row) => row % 5 === 0),
    ),
    plan,
  );
  const { statistics, account } = await runTrial(job, plan.procedure, newContext(), async () => ({
    selected: ['x1', 'x4', 'x5'],
  }));
  expect(account).toMatch(/(x2 and x4|x4 and x2) alone/);
  expect(statistics).toMatchObject({
    'robust-lasso-zero.found': 0.5,
    'robust-lasso-zero.false': 2,
    'robust-lasso-zero.exact': 0,
  });
});

test('an imputer beats the mean, whose error is one standard deviation', async () => {
  const level = factorColumn(
    'g',
    columnNamed(linear, 'x5').values.map((value, row) => (row % 4 === 0 ? NaN : Number(value > 0))),
  );
  const plan = planOf('mcar', 10, {
    method: 'mice',
    roles: { features: [...PREDICTORS, 'y', 'g'] },
    options: { m: 10 },
  });
  const { statistics } = await trialOf(withColumns(linear, level), plan);
  expect(Math.abs(statistics['yardstick.numbers'] - 1)).toBeLessThan(0.06);
  expect(statistics['mice.numbers']).toBeLessThan(0.9);
  expect(statistics['yardstick.levels']).toBeGreaterThan(0.4);
  expect(statistics['mice.levels']).toBeLessThan(0.1);
});

test('the same seed gives the same result but for its times, and progress only rises', async () => {
  const plan = planOf('mar', 10, { roles: { outcome: ['y'], predictors: ['x1', 'x5'] } });
  const fractions = [];
  const run = async (progress) => {
    const result = await runAnalysis(linear, plan, { backend, progress });
    return { ...result, exhibits: result.exhibits.filter(({ title }) => title !== 'Time') };
  };
  expect(await run((fraction) => fractions.push(fraction))).toEqual(await run());
  expect(fractions).toEqual(fractions.toSorted((first, second) => first - second));
  expect(fractions.at(-1)).toBeGreaterThan(0.9);
});

test.each([
  [planOf('mar', 3), 'whole number from 10'],
  [planOf('mar', 10, { roles: { outcome: ['y'], predictors: ['x5'] } }), 'No predictor has a gap'],
  [planOf('mar', 10, { method: 'mnar-clustering', roles: { features: PREDICTORS } }), 'where a truth can be set'],
])('is refused beforehand: %#', (plan, words) => {
  expect(checkPlan(linear, plan).find(({ severity }) => severity === 'refusal').message).toContain(words);
});
