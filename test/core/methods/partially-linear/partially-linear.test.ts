import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { contrastCoefficients } from '../../../../core/analysis/compare/coefficients';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { partiallyLinear } from '../../../../core/methods/partially-linear/method';
import { checkKnownProbabilities } from '../../../../core/models/weighting/known-probabilities';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose, field } from '../../../support/expect';
import {
  runCurve,
  simulateCurve,
  simulatePaper,
  simulateSeveral,
  trueCurve,
} from '../../../support/partially-linear-design';
import {
  distanceFromLeastSquares,
  distanceFromNumpy,
  distanceFromStraightLine,
  NUMPY_FITS,
  visitFigures,
} from '../../../support/partially-linear-figures';
import { hasShared } from '../../../support/shared';
import { refusalOf } from '../../table/files';

const table = simulateCurve({ seed: 1, rows: 200 });
const changed = (name, change, from = table) => ({
  ...from,
  [name]: numberColumn(name, (from[name] ?? from.z).values.map(change)),
});
const W = { predictors: ['x', 'w', 'z'] };

describe('the estimators', () => {
  it('are least squares on the residuals when nothing is missing', async () => {
    expect(await distanceFromLeastSquares()).toBeLessThan(1e-10);
  });

  it.each([300, 3000])('are weighted least squares under a vast bandwidth, at %i rows', async (rows) => {
    expect(await distanceFromStraightLine(rows)).toBeLessThan(1e-6);
  });

  it.each(NUMPY_FITS)('agree with NumPy: %s', async (...reference) => {
    expect(await distanceFromNumpy(reference)).toBeLessThan(1e-7);
  });

  it.skipIf(!hasShared).each([
    ['exact', 1e-5],
    ['binned', 0.002],
  ])('reproduce the figures for pbcseq with %s sums', async (sums, tolerance) => {
    const figures = await visitFigures(sums);
    expectClose(field(figures, 1), field(figures, 2), tolerance);
  });

  it('resample patients, so that entering each row twice narrows nothing', async () => {
    const twice = Object.fromEntries(
      Object.values(table).map(({ name, values }) => [name, numberColumn(name, [...values, ...values])]),
    );
    const options = { intervals: 'bootstrap', resamples: 40, bandwidth: 0.4 };
    const [once, doubled] = [await runCurve(table, options), await runCurve(twice, options, { patient: ['id'] })];
    expectClose([doubled.estimates[0].se], [once.estimates[0].se], 1e-4);
    expect(once.exhibits[0].series[0].points.every(({ lower, upper }) => lower < upper)).toBe(true);
  });

  it('leave out a resample that lacks a rare level', async () => {
    const rare = [...table.x.values.keys()].filter((row) => !Number.isNaN(table.x.values[row])).slice(0, 3);
    const w = factorColumn(
      'w',
      table.x.values.map((_, row) => Number(rare.includes(row))),
    );
    const options = { intervals: 'bootstrap', resamples: 100 };
    const { estimates, account } = await runCurve({ ...table, w }, options, { ...W, probability: ['chance'] });
    expect(account).toMatch(/could not be fitted/);
    // The noise has an SD of 1, so even one row would give a standard error near 1.
    expect(estimates[1].se).toBeLessThan(2);
  });

  it('put the curve on logarithms or ranks', async () => {
    const slope = async (...given) => (await runCurve(...given)).estimates[0].estimate;
    const skewed = changed('z', (z) => Math.exp(12 * z));
    expectClose([await slope(skewed, { curveScale: 'log' })], [await slope(table)], 1e-9);
    const ranks = changed('z', (z) => table.z.values.filter((other) => other < z).length);
    expectClose([await slope(skewed, { curveScale: 'rank' })], [await slope(ranks)], 1e-9);
    expect((await runCurve(skewed)).warnings.join()).toMatch(/"z" is very skewed/);
  });
});

describe('the findings', () => {
  it('predict the true mean within the range of the curve, and nothing outside it', async () => {
    const { fitted } = await runCurve(simulateCurve({ seed: 1, rows: 20_000 }), { bandwidth: 0.08 });
    const columns = [numberColumn('x', [2, -1, 0, 0]), numberColumn('z', [0.25, 0.6, 1.1, NaN])];
    const [{ values }] = partiallyLinear.apply(fitted.parameters, columns);
    expectClose(values.slice(0, 2), [2 + trueCurve(0.25), -1 + trueCurve(0.6)], 0.1);
    expect([...values.slice(2)]).toEqual([NaN, NaN]);
  });

  it('choose the curve by its number of values, whatever the order, and say so', async () => {
    const rounded = changed('w', (_, row) => row % 20);
    for (const predictors of [W.predictors, W.predictors.toReversed()]) {
      const { model, adjustments } = await runCurve(rounded, { curve: null }, { predictors });
      expect([model.curve, adjustments[0]]).toEqual(['z', expect.stringMatching(/^"z" was taken as the curve/)]);
    }
  });

  it('count rows without an outcome, and those lost to the block', async () => {
    const several = simulateSeveral({ seed: 1, rows: 200 });
    const first = several.x.values.findIndex((value, row) => row > 0 && !Number.isNaN(value));
    const gappy = changed(
      'x',
      (x, row) => (row === first ? NaN : x),
      changed('y', (y, row) => (row ? y : NaN), several),
    );
    const { exclusions, adjustments, rowOutputs } = await runCurve(gappy, {}, { predictors: ['x', 'x2', 'z'] });
    expect(exclusions).toEqual([{ reason: 'outcome missing', rows: 1 }]);
    expect(adjustments.join()).toMatch(/values in 1 row with just some/);
    expect([rowOutputs[0].values[0], rowOutputs[0].values[first]]).toEqual([NaN, 0]);
  });

  it.each([
    [
      'poor overlap',
      simulatePaper(1),
      { propensity: 'probit', estimator: 'weighted' },
      {},
      /under a 1% chance.*Single-index/,
    ],
    ['few patients', changed('id', (id) => id % 12), {}, { patient: ['id'] }, /only 12 patients/],
    ['a predictor close to a curve', changed('w', (z) => z * z), {}, W, /explains over 98% of "w"/],
    [
      'known chances that miss the count',
      changed('chance', () => 0.9),
      {},
      { probability: ['chance'] },
      /about 180 rows/,
    ],
  ])('warn of %s', async (_, data, options, roles, message) => {
    expect((await runCurve(data, options, roles)).warnings.join()).toMatch(message);
  });

  it('are compared with a straight-line fit on the terms that both have', async () => {
    const roles = { outcome: ['y'], predictors: ['x', 'z'] };
    const straight = await runAnalysis(
      datasetFromColumns(Object.values(table)),
      { method: 'complete-case', roles },
      { backend: plainBackend },
    );
    const fits = [await runCurve(table), straight].map((result, k) => ({ label: 'AB'[k], result }));
    const { apart, exhibits, notes } = contrastCoefficients(fits);
    expect(apart.size).toBe(0);
    expect(exhibits[0].terms.map((term) => field(term.fits, 'label').join())).toEqual(['A,B', 'B']);
    expect(notes.join()).toMatch(/“A” adjusts for "z" as a curve/);
  });
});

describe('it refuses', () => {
  const noise = changed('w', (_, row) => Math.sin(row));
  const whole = simulateCurve({ seed: 1, rows: 200, complete: true });
  const visits = changed('z', (_, row) => row % 10);
  const KNOWN = { probability: ['chance'] };
  it.each([
    ['few values of the curve', changed('z', (z) => Math.floor(9 * z)), {}, {}, /"z".*under 10 different/],
    ['gaps in the curve', changed('z', (z, row) => (row ? z : NaN)), {}, {}, /"z".*missing in 1 row/],
    ['no column for the curve', changed('z', (z, row) => (row ? z : NaN)), { curve: null }, {}, /none of "x" and "z"/],
    ['two curves', noise, { curve: 'w,z' }, W, /one column/],
    [
      'a factor as the curve',
      {
        ...table,
        w: factorColumn(
          'w',
          table.id.values.map((id) => id % 2),
        ),
      },
      { curve: 'w' },
      W,
      /categories/,
    ],
    ['a curve alone', table, {}, { predictors: ['z'] }, /Add a predictor/],
    ['the logarithm of a negative', changed('z', (z) => z - 0.5), { curveScale: 'log' }, {}, /no logarithm/],
    ['a yes/no outcome', changed('y', (y) => Number(y > 0)), {}, {}, /"y" has under three/],
    ['under 30 complete rows', changed('x', (x, row) => (row < 29 ? x : NaN), whole), {}, {}, /only 29/],
    ['a function of the curve', changed('w', (z) => z * z, visits), { bandwidth: 0.5 }, W, /"w" can be worked out/],
    ['an exact fit', changed('y', (_, row) => 2 * whole.x.values[row], whole), {}, {}, /exactly/],
    ['separation', changed('x', (x, row) => (whole.y.values[row] > 0 ? x : NaN), whole), {}, {}, /"y".*separation/],
    ['planes with a complete predictor', noise, { estimator: 'published' }, W, /published.*"w"/],
    ['kernel chances with a complete predictor', noise, { propensity: 'kernel' }, W, /Kernel.*"w"/],
    ['a variance of 0', changed('w', () => 0), {}, { variance: ['w'] }, /"w" is missing or not above 0/],
    ['chances in percent', changed('chance', (chance) => 100 * chance), {}, KNOWN, /not percentages/],
    ['a missing chance', changed('chance', (chance, row) => (row ? chance : NaN)), {}, KNOWN, /missing in 1 row/],
    ['a gap that could not happen', changed('chance', () => 1), {}, KNOWN, /a certainty/],
  ])('%s', async (_, data, options, roles, message) => {
    await expect(runCurve(data, options, roles)).rejects.toMatchObject(refusalOf(message));
  });

  it('an indefinite equation, and offers the weighted estimator', async () => {
    // Rows close to their mean, with large weights, add little to sum A through w and take much through 1 - w.
    const isClose = (row) => Math.abs(table.x.values[row] - table.z.values[row]) < 0.3;
    const heavy = changed('chance', (chance, row) => (isClose(row) ? 0.02 : chance));
    await expect(runCurve(heavy, {}, KNOWN)).rejects.toMatchObject(refusalOf(/Choose the weighted one/));
    expect((await runCurve(heavy, { estimator: 'weighted' }, KNOWN)).comparisons[1].unavailable).toBeDefined();
  });

  it('a trial, which would have no coefficient of the curve to score', async () => {
    const plan = {
      method: 'partially-linear',
      roles: { outcome: ['y'], predictors: ['x', 'z'] },
      procedure: { kind: 'trial' },
    };
    await expect(runAnalysis(datasetFromColumns(Object.values(table)), plan)).rejects.toMatchObject(
      refusalOf(/cannot be tried/),
    );
  });
});

it('lets known chances miss the count by more where patients were sampled whole', () => {
  const chances = numberColumn('chance', Array(400).fill(0.5));
  const seen = chances.values.map((_, row) => Number(row < 260));
  const patients = Array.from({ length: 20 }, (_, id) => Int32Array.from({ length: 20 }, (__, k) => 20 * id + k));
  expect(checkKnownProbabilities(chances, seen, 'x')).toHaveLength(1);
  expect(checkKnownProbabilities(chances, seen, 'x', patients)).toEqual([]);
});
