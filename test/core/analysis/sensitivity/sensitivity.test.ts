import { describe, expect, test } from 'vitest';
import { checkPlan } from '../../../../core/analysis/check';
import { proceduresFor } from '../../../../core/analysis/procedures';
import { runAnalysis } from '../../../../core/analysis/run';
import { deltaGrid, findTipping } from '../../../../core/analysis/sensitivity/search';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { resultBlocks } from '../../../../core/report/result-blocks';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { readDataset } from '../../../../core/table/read';
import { takeRows } from '../../../../core/table/column';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { dropoutTrial, TREATED } from '../../../support/mnar-design';
import { hasShared, sharedPath } from '../../../support/shared';

const { dataset } = dropoutTrial({ rows: 300, seed: 1, effect: 1.5 });
const options = { m: 4, iterations: 2 };
const plan = { method: 'mice', roles: { outcome: ['score'], predictors: ['arm', 'baseline'] }, options, seed: 7 };
const run = (asked, data = dataset) => runAnalysis(data, asked, { backend: plainBackend });
const shifting = (shift, base = plan) => ({ ...base, procedure: { kind: 'sensitivity', column: 'score', ...shift } });
const at = (result, delta) => result.comparisons.find((fit) => fit.delta === delta).estimates;
const treated = (estimates) => estimates.find(({ term }) => term === 'arm=treated');
const gapShare = (data, name, arm, level) => {
  const inArm = columnNamed(data, name).values.filter((_, row) => columnNamed(data, arm).values[row] === level);
  return inArm.filter(Number.isNaN).length / inArm.length;
};

const times = columnNamed(dataset, 'baseline').values.map((value, row) =>
  row % 50 ? Math.exp(value / 2) + (row % 7) : NaN,
);
const survival = withColumns(
  dataset,
  numberColumn('days', times),
  factorColumn(
    'died',
    times.map((_, row) => Number(row % 3 > 0)),
  ),
);

test.each([
  ['a numeric outcome', 'score', plan.roles],
  ['a binary outcome', 'response', { outcome: ['response'], predictors: ['arm'], auxiliary: ['baseline'] }],
  ['a binary predictor', 'response', { outcome: ['baseline'], predictors: ['score', 'response'] }],
  ['a predictor of survival', 'score', { time: ['days'], event: ['died'], predictors: ['score', 'arm'] }],
])('with %s, delta 0 is the result of mice, and every row is accounted for', async (_, column, roles) => {
  const result = await run(shifting({ column }, { ...plan, roles }), survival);
  expect(at(result, 0)).toEqual((await run({ ...plan, roles }, survival)).estimates);
  expect(result.exclusions.reduce((total, { rows }) => total + rows, result.rowsUsed)).toBe(300);
  expect(JSON.stringify(resultBlocks(result))).not.toMatch(/NaN|undefined/);
});

describe('shifting the outcome in one arm', () => {
  const byArm = { ...plan, roles: { outcome: ['score'], predictors: ['arm'], auxiliary: ['baseline'] } };

  test('moves the difference in means by delta times the share of gaps in that arm', async () => {
    for (const [level, sign] of [
      [0, -1],
      [1, 1],
    ]) {
      const result = await run(shifting({ within: { column: 'arm', level: ['control', 'treated'][level] } }, byArm));
      for (const { delta, estimates } of result.comparisons) {
        const moved = treated(estimates).estimate - treated(at(result, 0)).estimate;
        expect(moved).toBeCloseTo(sign * delta * gapShare(dataset, 'score', 'arm', level), 8);
      }
    }
  });

  test('tips where a fresh run puts the lower limit at 0, whatever the grid', async () => {
    const { statistics, headline, plan: resolved } = await run(shifting({ within: TREATED }));
    const { tippingPoint } = statistics;
    const again = await run(shifting({ within: TREATED, from: tippingPoint, to: 0 }));
    expect(treated(at(again, tippingPoint)).lower).toBeCloseTo(0, 4);
    expect(headline).toMatch(/where arm is treated are on average .* lower .* times the observed standard deviation/);
    expect(resolved).toMatchObject({ mechanism: 'mnar', procedure: { term: 'arm=treated' } });
    expect((await run(resolved)).statistics).toEqual(statistics);
  });

  test('says when there is no tipping point in the range', async () => {
    const result = await run(shifting({ within: TREATED, from: 0.5, to: 2 }));
    expect(result.headline).toMatch(/no tipping point in the range.*from 0 to \+2/);
    expect(result.statistics.tippingPoint).toBeUndefined();
    expect(result.adjustments[0]).toMatch(/extended/);
  });

  test('finds the arm although some rows are not applicable', async () => {
    const baseline = numberColumn(
      'baseline',
      columnNamed(dataset, 'baseline').values.map((value, row) => (row < 31 ? NaN : value)),
    );
    const gaps = { kinds: [{ code: 'n/a', notApplicable: true }], kindOfRow: new Uint8Array(300) };
    const rest = Array.from({ length: 269 }, (_, row) => row + 31);
    const asked = shifting({ within: TREATED });
    const result = await run(asked, withColumns(dataset, { ...baseline, gaps }));
    const filtered = await run(asked, datasetFromColumns(dataset.columns.map((column) => takeRows(column, rest))));
    expect(result.comparisons).toEqual(filtered.comparisons);
  });
});

test('for a binary outcome, delta multiplies the odds of the chosen event', async () => {
  const roles = { outcome: ['response'], predictors: ['arm'] };
  for (const event of ['yes', 'no']) {
    const result = await run(
      shifting({ column: 'response', within: TREATED }, { ...plan, roles, options: { ...options, event } }),
    );
    const curve = result.comparisons.map(({ estimates }) => treated(estimates).estimate);
    expect(curve).toEqual(curve.toSorted((a, b) => a - b));
    expect(curve.at(-1)).toBeGreaterThan(curve[0]);
    expect(result.exhibits[0].caption).toContain(`the odds of “response (${event} vs`);
  }
});

test('starts from mice whatever the method, keeps its model, and says so', () => {
  const counts = withColumns(
    dataset,
    numberColumn('score', columnNamed(dataset, 'score').values.map(Math.round), 'count'),
  );
  const asked = shifting({ from: -1, to: 0 }, { method: 'em-linear', roles: plan.roles });
  return expect(run(asked, counts)).resolves.toMatchObject({
    plan: { method: 'mice' },
    model: { effect: 'difference' },
    warnings: expect.arrayContaining([expect.stringContaining('not from Linear regression by EM')]),
  });
});

test.each([
  [{ column: 'baseline' }, /"baseline" has no gap.*Choose "score"/],
  [{ column: 'response' }, /not a predictor or an imputed outcome/],
  [{ column: 'scor' }, /Did you mean "score"/],
  [{ term: 'arm' }, /no term "arm". Choose "arm=treated" or "baseline"/],
  [{ from: 2, to: 1 }, /must start below its end/],
  [{ to: Infinity }, /standard deviations/],
  [{ within: { column: 'arm', level: 'placebo' } }, /never has the value "placebo"/],
  [{ within: { column: 'response', level: 'yes' } }, /cannot say which to shift/],
])('refuses %j before the run', (shift, message) => {
  expect(checkPlan(dataset, shifting(shift))).toMatchObject([
    { severity: 'refusal', message: expect.stringMatching(message) },
  ]);
});

test('is offered with its defaults, or with the reason why not', () => {
  expect(proceduresFor(dataset, plan)[1].procedure).toMatchObject({ column: 'score', term: 'arm=treated' });
  const complete = { method: 'complete-case', roles: { outcome: ['baseline'], predictors: ['arm'] } };
  expect(proceduresFor(dataset, complete)[1]).toEqual({
    kind: 'sensitivity',
    reason: expect.stringContaining('has gaps'),
  });
});

test('the grid holds both ends and zero', () => {
  expect(deltaGrid(-33, 12, true)).toEqual([-33, ...Array.from({ length: 17 }, (_, k) => 2.5 * k - 30), 12]);
});

test('the search finds the first crossing when one step jumps over the whole interval', async () => {
  const point = (delta) => ({ delta, estimate: { lower: 1 - delta, upper: 1.5 - delta } });
  const tipping = await findTipping([point(0), point(7)], async (delta) => point(delta));
  expect(tipping).toMatchObject({ delta: expect.closeTo(1, 12), beyond: 0 });
});

test.skipIf(!hasShared)('ACTG 175: CD4 at 96 weeks by arm follows the same identity', async () => {
  const actg = await readDataset(sharedPath('data/actg175.csv'));
  const roles = { outcome: ['cd496'], predictors: ['treat'], auxiliary: ['cd40', 'cd420'] };
  const result = await run(
    shifting({ column: 'cd496', within: { column: 'treat', level: '1' } }, { ...plan, roles }),
    actg,
  );
  expect(at(result, -100)[1].estimate - at(result, 0)[1].estimate).toBeCloseTo(
    -100 * gapShare(actg, 'cd496', 'treat', 1),
    6,
  );
  expect(result.statistics.tippingPoint).toBeLessThan(0);
});
