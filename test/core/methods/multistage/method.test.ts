import { describe, expect, it } from 'vitest';
import { adviseMethods } from '../../../../core/analysis/advice';
import { checkPlan } from '../../../../core/analysis/check';
import { proceduresFor } from '../../../../core/analysis/procedures';
import { runAnalysis } from '../../../../core/analysis/run';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { MNAR_CONDITION } from '../../../../core/methods/multistage/words';
import { expectClose, field } from '../../../support/expect';
import { coxRow, designOf, normalRow, simulate } from '../../../support/multistage-design';

const run = ({ dataset, plan }, options = {}) =>
  runAnalysis(dataset, plan({ intervals: 'none', ...options }), { backend: plainBackend });

/** Without the condition that every plan under MNAR carries. */
const problemsOf = (dataset, plan) => checkPlan(dataset, plan).filter(({ message }) => message !== MNAR_CONDITION);

describe('with no gap in the predictors', () => {
  const rows = Array.from({ length: 40 }, (_, index) => index + 1).map((i) => ({
    x1: Math.sin(i),
    x2: Math.cos(i * i),
    time: 1 + ((i * 7) % 9),
    y: Number(i % 3 > 0),
    a: Number(i % 7 > 2),
  }));

  it.each(['imputation', 'weighting', 'multiplyRobust'])(
    "%s is R's Breslow coxph, and predicts as survfit",
    async (estimator) => {
      const { estimates, rowOutputs } = await run(designOf('survival', rows), { estimator, horizon: 5 });
      expectClose(field(estimates, 'estimate'), [0.023093400818, -0.1542887215826], 1e-8);
      expectClose(rowOutputs[0].values.subarray(0, 2), [0.3502245742825, 0.4049714253106], 1e-8);
    },
  );

  // R: the three formulas on glm(a ~ x1 + x2, binomial) and a glm of y in each arm.
  it.each([
    ['weighting', 0.665308674, 0.67185329294],
    ['regression', 0.65682456282, 0.67756597966],
    ['doublyRobust', 0.65382901979, 0.67539972228],
  ])('an effect by %s is the ordinary estimate', async (adjustment, treated, control) => {
    const { estimates } = await run(designOf('effect', rows), { adjustment });
    expectClose(field(estimates, 'estimate'), [treated - control, treated, control], 1e-8);
    const [reversed] = (await run(designOf('effect', rows), { adjustment, treated: '0' })).estimates;
    expect(reversed).toMatchObject({ label: 'a: 0 vs 1', estimate: expect.closeTo(control - treated, 8) });
  });

  it('the mean of a complete outcome is its average', async () => {
    expect((await run(designOf('mean', rows))).estimates[0].estimate).toBeCloseTo(27 / 40, 12);
  });
});

const treated = simulate(300, 1, normalRow('effect'));
const survivors = simulate(300, 1, coxRow);
const changed = (rows, change) => rows.map((row, index) => ({ ...row, ...change(row, index) }));
const isComplete = ({ x1, x2 }) => !Number.isNaN(x1 + x2);

it('shows an effect by every estimator, with its sensitivity, weights and overlap', async () => {
  const result = await run(designOf('effect', treated), { intervals: 'bootstrap', resamples: 20 });
  expect(field(result.comparisons, 'label')).toEqual([
    'Complete cases',
    'Inverse probability weighting',
    'Multiply robust',
  ]);
  for (const { estimates } of [result, ...result.comparisons])
    expect(estimates[0].lower).toBeLessThan(estimates[0].upper);
  const [, curve, ...others] = result.exhibits;
  const { estimate: y, lower, upper } = result.estimates[0];
  expect(curve.series[0].points[2]).toEqual({ x: 0, y, lower, upper });
  expect(field(others, 'title')).toEqual(['Patterns of gaps and their models', 'Weights', 'Overlap of the treatments']);
  expect(result.adjustments.filter((text) => text.includes('plainer model'))).toHaveLength(1);
  expect(result.headline).toMatch(/a difference of .* \(95% CI/);
});

describe('with one wild value of a predictor', () => {
  const many = simulate(2000, 1, normalRow('effect'));
  const place = many.findIndex(isComplete);
  const wild = changed(many, (_, index) => index === place && { x1: 60 });
  const fit = (rows, options) => run(designOf('effect', rows), { tiltRange: 0, otherFits: false, ...options });
  const named = expect.stringContaining('One value of "x1"');

  it('the default adjustment loses its squares, and says why', async () => {
    const [usual, plain, chosen] = [await fit(many), await fit(wild), await fit(wild, { adjustmentModel: 'main' })];
    expect(usual.estimates).toEqual((await fit(many, { adjustmentModel: 'interactions' })).estimates);
    expect(plain.estimates).toEqual(chosen.estimates);
    expect(plain.warnings).toContainEqual(named);
    expect([...usual.warnings, ...chosen.warnings]).not.toContainEqual(named);
  });

  it('a mean beyond every recorded outcome is not to be reported', async () => {
    // The treated follow x1 squared, which is 3,600 at the wild row, a control.
    const rows = Array.from({ length: 200 }, (_, row) => ({ x1: (row % 7) / 6, x2: row % 5, a: row % 2 }));
    const curved = changed(rows, ({ x1 }, row) => (row === 0 ? { x1: 60, y: 0.5 } : { y: x1 ** 2 + (row % 3) / 100 }));
    const impossible = expect.stringContaining('outside every recorded value');
    const { estimates, warnings } = await fit(curved, { adjustment: 'regression', adjustmentModel: 'interactions' });
    expect(estimates[1].estimate).toBeGreaterThan(10);
    expect(warnings).toContainEqual(impossible);
    expect((await fit(many)).warnings).not.toContainEqual(impossible);
  });
});

it('shows regression adjustment, and says so, where the multiply robust fit has no root', async () => {
  for (let seed = 1; seed <= 200; seed++) {
    const design = designOf('survival', simulate(350, seed, coxRow));
    const result = await run(design, { estimator: 'multiplyRobust', tiltRange: 0 });
    if (!result.warnings.some((text) => text.includes('has no solution'))) continue;
    expect(result.estimates).toEqual((await run(design)).estimates);
    return expect(result.comparisons.at(-1)).toMatchObject({ label: 'Multiply robust', estimates: [] });
  }
  expect.unreachable('some such samples have no root');
});

it('takes a treatment to ask for its effect, and declines the checks that need a regression', () => {
  const { dataset, plan, roles } = designOf('effect', treated);
  expect(problemsOf(dataset, { ...plan(), question: undefined })).toEqual([]);
  expect(adviseMethods(dataset, { question: 'effect', roles, mechanism: 'mar' })).toMatchObject([{ advised: true }]);
  expect(field(proceduresFor(dataset, plan()), 'procedure')).toEqual([undefined, undefined, undefined]);
});

it.each([
  [
    'a missing outcome of a treatment',
    'effect',
    changed(treated, (_, i) => i < 9 && { y: NaN }),
    {},
    /"y" is missing in 9 rows.*How is an outcome related.*"a" among the predictors.*Multiple imputation/,
  ],
  [
    'a missing treatment',
    'effect',
    changed(treated, (_, i) => i < 9 && { a: NaN }),
    {},
    /"a" is missing.*Multiple imputation/,
  ],
  [
    'a missing time',
    'survival',
    changed(survivors, (_, i) => i < 1 && { time: NaN }),
    {},
    /"time" is missing in 1 row,/,
  ],
  ['a missing event', 'survival', changed(survivors, (_, i) => i < 1 && { y: NaN }), {}, /"y" is missing/],
  ['no complete row', 'survival', survivors.filter((row) => !isComplete(row)), {}, /No rows have every predictor/],
  [
    'no complete event',
    'survival',
    survivors.filter((row) => !(isComplete(row) && row.y)),
    {},
    /rows with the event in "y" has/,
  ],
  ['no complete row in an arm', 'effect', treated.filter((row) => !(isComplete(row) && row.a)), {}, /"a" is "1" has/],
  [
    'no complete row at a level',
    'survival',
    survivors.filter((row) => !(isComplete(row) && row.x2)),
    {},
    /"x2" is "1"/,
  ],
  ['exponential times with numbers', 'effect', treated, { imputationModel: 'exponential' }, /Exponential times need/],
  ['normal groups of a continuous outcome', 'effect', treated, { adjustmentModel: 'normal' }, /yes\/no outcome/],
  ['an adjustment of a Cox model', 'survival', survivors, { adjustment: 'weighting' }, /for a mean or a treatment/],
  ['a pull without a reference', 'effect', treated, { pull: 1, tiltColumns: 'x1' }, /reference value/],
  ['borrowing with none who lack both', 'survival', survivors, { borrowFirst: 0.5 }, /both alone and together/],
  ['shares over 1', 'effect', treated, { borrowFirst: 0.6, borrowSecond: 0.6 }, /more than 1/],
  ['an unnormalised imputation', 'effect', treated, { normaliseTilt: false }, /Only inverse probability/],
  ['a horizon past the follow-up', 'survival', survivors, { horizon: 99 }, /within its follow-up/],
])('refuses %s', (_, question, rows, options, message) => {
  const { dataset, plan } = designOf(question, rows);
  expect(problemsOf(dataset, plan(options))).toMatchObject([
    { severity: 'refusal', message: expect.stringMatching(message) },
  ]);
});

it('refuses a tilt under MCAR, and warns of one pattern under MNAR and of few complete events', () => {
  const { dataset, plan } = designOf('survival', survivors.filter(({ x2 }) => !Number.isNaN(x2)).slice(0, 50));
  expect(problemsOf(dataset, { ...plan({ tilt: 1 }), mechanism: 'mcar' })[0].message).toMatch(/Choose MNAR/);
  expect(field(problemsOf(dataset, plan()), 'message')).toEqual([
    expect.stringMatching(/^Among the complete rows, only \d+ rows with the event/),
    expect.stringMatching(/no more than MAR/),
  ]);
});
