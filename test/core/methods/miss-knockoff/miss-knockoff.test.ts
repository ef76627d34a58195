import { expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { crossProduct, multiply } from '../../../../core/compute/dense';
import { fromRows, zeros } from '../../../../core/compute/matrix';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { aggregate, benjaminiHochberg } from '../../../../core/methods/miss-knockoff/aggregate';
import { contrastWithDecoys, drawKnockoffs } from '../../../../core/methods/miss-knockoff/knockoffs';
import { midRanks } from '../../../../core/compute/order-statistics';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { drawAutoregressive } from '../../../support/regression-design';
import { selectionDesign } from '../../../support/selection-design';

const design = selectionDesign({ rows: 300, width: 8, effects: 4, strength: 8, seed: 1 });
const valuesOf = (name) => columnNamed(design.dataset, name).values;
const run = (added, options = {}, mechanism = 'mcar') => {
  const predictors = [...design.roles.predictors, ...added.map(({ name }) => name).filter((name) => name !== 'y')];
  const plan = { method: 'miss-knockoff', mechanism, roles: { outcome: ['y'], predictors }, options };
  return runAnalysis(withColumns(design.dataset, ...added), plan, { backend: plainBackend });
};

it('sets the threshold worked by hand', () => {
  const verdict = aggregate([Float64Array.of(9, 8, 7, 6, 5, -4, 3, 2, -1, 0.5)], { fdr: 0.25, aggregation: 'average' });
  expect(verdict.threshold).toBe(5);
  expect(verdict.selected.map(Number)).toEqual([1, 1, 1, 1, 1, 0, 0, 0, 0, 0]);
});

it('aggregates p-values by a quantile, as worked by hand', () => {
  const w = Float64Array.of(4, 3, 2, -1);
  // p = 1/4, 1/4, 1/4, 1; over 0.8; times 4/3 for Benjamini-Hochberg.
  expectClose(
    aggregate([w, w], { fdr: 0.5, aggregation: 'quantile', quantile: 0.8 }).adjusted,
    [5 / 12, 5 / 12, 5 / 12, 1],
    1e-12,
  );
  expectClose(benjaminiHochberg(Float64Array.of(0.04, 0.01, 0.03, 0.5)), [0.16 / 3, 0.04, 0.16 / 3, 0.5], 1e-12);
  expect([...midRanks(Float64Array.of(5, 1, 5, 9))]).toEqual([2.5, 1, 2.5, 4]);
});

const correlation = fromRows([
  [1, 0.5, 0.25],
  [0.5, 1, 0.5],
  [0.25, 0.5, 1],
]);
const drawRows = (rows, random) => fromRows(Array.from({ length: rows }, () => drawAutoregressive(3, 0.5, random)));

it('draws knockoffs with the covariance of eq. 4.2', () => {
  const random = new Random(1);
  const x = drawRows(100_000, random);
  const { decoys, separation } = drawKnockoffs(x, correlation, random);
  // The smallest eigenvalue is (9 - sqrt(33)) / 8.
  expect(separation).toBeCloseTo((0.999 * (9 - Math.sqrt(33))) / 4, 4);
  const perRow = ({ data }) => data.map((value) => value / x.rows);
  expectClose(perRow(crossProduct(decoys)), correlation.data, 0.02);
  const across = correlation.data.map((value, at) => value - (at % 4 === 0 ? separation : 0));
  expectClose(perRow(multiply(x, decoys, { transposeLeft: true })), across, 0.02);
});

it.each([false, true])('flips W when a column is swapped with its knockoff (binary: %s)', (binary) => {
  const random = new Random(2);
  const x = drawRows(200, random);
  const { decoys } = drawKnockoffs(x, correlation, random);
  const y = new Float64Array(200).map((_, row) => x.data[3 * row] - x.data[3 * row + 2] + random.normal());
  const outcome = { binary, y: binary ? y.map((value) => Number(value > 0)) : y };
  const contrast = () => contrastWithDecoys({ adjusters: zeros(200, 0), x, decoys }, outcome, new Random(3), 1e-15);
  const before = contrast();
  for (let at = 0; at < 600; at += 3) [x.data[at], decoys.data[at]] = [decoys.data[at], x.data[at]];
  expect(before[0]).toBeGreaterThan(0.5);
  expectClose(contrast(), [-before[0], before[1], before[2]], 1e-5);
});

it.each(['mcar', 'mar'])('adjusts for a category, so that its marker is not selected (%s)', async (mechanism) => {
  const random = new Random(4);
  const site = valuesOf('y').map(() => random.integer(2));
  const marker = numberColumn(
    'marker',
    site.map((level) => 3 * level + random.normal()),
  );
  const y = numberColumn(
    'y',
    valuesOf('y').map((value, row) => value + 5 * site[row]),
  );
  const result = await run([y, factorColumn('site', site), marker], {}, mechanism);
  expect(result.selected).toEqual(expect.arrayContaining(design.truth));
  const table = result.exhibits.find(({ title }) => title === 'Variables');
  // The marker goes with the outcome only through the site.
  const median = table.columns.findIndex(({ heading }) => heading === 'Median W');
  expect(table.rows.find(([name]) => name === 'marker')[median]).toBeLessThan(0.05);
  expect(result.adjustments.join()).toMatch(/adjusted for.*"site"/);
  expect(result.warnings.join()).toMatch(/published guarantee fails/);
  expect(result.headline).toMatch(/likelihood fit lists/);
});

it('names near-duplicates, explains an empty result and ranks a skewed outcome', async () => {
  const random = new Random(5);
  const first = valuesOf('y').map(() => random.normal());
  const twins = [
    numberColumn('a', first),
    numberColumn(
      'b',
      first.map((value) => value + 0.01 * random.normal()),
    ),
  ];
  const skewed = numberColumn('y', valuesOf('y').map(Math.exp));
  const { warnings, adjustments } = await run([skewed, ...twins], { aggregation: 'strict', draws: 3 }, 'mar');
  expect(warnings.join()).toMatch(/at least 10 variables.*nearly determine each other.*"a" and "b"/);
  expect(adjustments.join()).toMatch(/ranks were used/);
});

it('refuses a category with gaps, and the outcome-aware draws on too few rows', async () => {
  const stage = factorColumn(
    'stage',
    valuesOf('x1').map((value) => (Number.isNaN(value) ? NaN : Number(value > 0))),
  );
  await expect(run([stage])).rejects.toThrow(/with gaps: "stage"/);
  await expect(run([], { filling: 'outcome-aware' })).rejects.toThrow(/needs 400 rows/);
});
