import { describe, expect, it } from 'vitest';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { fromRows, identity } from '../../../../core/compute/matrix';
import { Random } from '../../../../core/compute/random';
import { dot, sum } from '../../../../core/compute/vector';
import { kernelTilt } from '../../../../core/methods/el-nonignorable/kernel-tilt';
import { countRemoteRows } from '../../../../core/methods/el-nonignorable/remote-rows';
import { jointCriticalValue, likelihoodRatio } from '../../../../core/methods/el-nonignorable/likelihood';
import { OPTIONS } from '../../../../core/methods/el-nonignorable/options';
import { tiltModelOf } from '../../../../core/methods/el-nonignorable/resampling';
import { likelihoodLimits, solveAt } from '../../../../core/methods/el-nonignorable/solution';
import { prepareStudy } from '../../../../core/methods/el-nonignorable/study';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { hasShared } from '../../../support/shared';
import {
  ACTG_FITS,
  ACTG_INFERENCE,
  ALONE,
  oddsRatioOf,
  readActg,
  runTilt,
  simulateTilted,
} from '../../../support/tilt-design';

const ESTIMATORS = ['weighted', 'imputed', 'augmented'];
const DEFAULTS = Object.fromEntries(Object.entries(OPTIONS).map(([name, option]) => [name, option.default]));
const columns = simulateTilted({ seed: 1, rows: 200 });
const studyOf = (chosen, options = {}) =>
  prepareStudy({ columns: chosen, options: { ...DEFAULTS, ...options }, mechanism: 'mnar' });
const fit = (chosen, options) => runTilt(chosen, { ...ALONE, missingnessModel: 'kernel', oddsRatio: 2, ...options });
const values = ({ estimates }) => field(estimates, 'estimate');

describe('exact identities', () => {
  it.each([...ESTIMATORS.map((estimator) => ({ estimator })), { missingnessModel: 'logistic' }])(
    'is least squares with nothing missing: %o',
    async (options) => {
      const outcome = numberColumn(
        'y',
        columns.outcome.values.map((value, row) => value || Math.sin(row)),
      );
      const result = await fit({ ...columns, outcome }, options);
      expectClose(values(result), values(result.comparisons[0]), 1e-8);
    },
  );

  it('is the complete-case fit at an odds ratio of 1 with a flat kernel', async () => {
    const result = await fit(columns, { oddsRatio: 1, bandwidth: 1e6, estimator: 'weighted' });
    expectClose(values(result), values(result.comparisons[0]), 1e-8);
  });

  it('has one answer with categories only, which the saturated logistic model shares', async () => {
    // Everyone at level c responds, so its odds of being missing are zero.
    const codes = columns.outcome.values.map((value, row) => (row % 5 === 0 && !Number.isNaN(value) ? 2 : row % 2));
    const grouped = { ...columns, predictors: [factorColumn('group', codes, ['a', 'b', 'c'])] };
    const [first, ...others] = await Promise.all(
      ESTIMATORS.map((estimator) => fit(grouped, { estimator, logOddsRatioSe: 0.3 })),
    );
    for (const other of others) expectClose(values(other), values(first), 1e-8);
    const logistic = await fit(grouped, { missingnessModel: 'logistic', logOddsRatioSe: 0.3 });
    expectClose(values(logistic), values(first), 1e-6);
    expectClose(field(logistic.estimates, 'se'), field(first.estimates, 'se'), 1e-6);
  });

  it.each(ESTIMATORS)('moves only the intercept with a constant added to the outcome: %s', async (estimator) => {
    const outcome = numberColumn(
      'y',
      columns.outcome.values.map((value) => value + 5000),
    );
    const [intercept, slope] = values(await fit(columns, { estimator }));
    expectClose(values(await fit({ ...columns, outcome }, { estimator })), [intercept + 5000, slope], 1e-8);
  });

  it('makes the responders match the non-responders in the logistic model', async () => {
    const many = simulateTilted({ seed: 2, rows: 200, count: 4 });
    const weights = (await fit(many, { missingnessModel: 'auto' })).rowOutputs.find(
      ({ name }) => name === '.weight',
    ).values;
    expectClose(
      [sum(weights), ...many.predictors.map((column) => dot(weights, column.values))],
      [200, ...many.predictors.map((column) => sum(column.values))],
      1e-5,
    );
  });

  it.each(['kernel', 'logistic'])('takes a resample as counts of its rows: %s', (missingnessModel) => {
    const study = studyOf(columns, { missingnessModel });
    const drawn = [...study.rows.y.keys()].flatMap((row) => Array(row % 3).fill(row));
    const take = (vector) => Float64Array.from(drawn, (row) => vector[row]);
    const { x, y, seen } = study.rows;
    const copied = tiltModelOf(plainBackend, {
      rows: { x: fromRows(drawn.map((row) => [1, x.data[2 * row + 1]])), y: take(y), seen: take(seen) },
      kernel: study.kernel && {
        ...study.kernel,
        axes: study.kernel.axes.map(take),
        groups: [Int32Array.from(drawn.keys())],
      },
    })(0.7);
    const counted = tiltModelOf(plainBackend, study)(
      0.7,
      y.map((_, row) => row % 3),
    );
    expectClose(take(counted.weights), copied.weights, 1e-8);
    expectClose(take(counted.means), copied.means, 1e-8);
  });
});

describe('the kernel', () => {
  const x = Float64Array.of(0, 0.1, 0.2, 0.3, 100, 0.15);
  const rows = { y: Float64Array.of(0, 1, 40, 2, 0, 0), seen: Float64Array.of(1, 1, 1, 1, 0, 0) };
  const kernel = { axes: [x], groups: [Int32Array.from(x.keys())], bandwidth: 0.02 };

  it.each([-3, 0.5, 3])('follows equations 2.6 to 2.9 on the log scale, where sums underflow, at gamma %d', (gamma) => {
    const tilt = kernelTilt(rows, kernel)(gamma);
    x.forEach((at, i) => {
      const logKernel = [...x].map((other) => -(((other - at) / 0.02) ** 2) / 2);
      const logs = logKernel.slice(0, 4).map((log, j) => log + gamma * rows.y[j]);
      const terms = logs.map((log) => Math.exp(log - Math.max(...logs)));
      const weight = i < 4 ? 1 + (terms[i] / sum(terms)) * sum(logKernel.slice(4).map(Math.exp)) : 0;
      expectClose([tilt.means[i], tilt.weights[i]], [dot(terms, rows.y) / sum(terms), weight], 1e-5);
    });
  });

  it('counts the rows that are far from any responder', () => {
    expect([3, 2].map((reach) => countRemoteRows(rows.seen, kernel, reach))).toEqual([1, 2]);
  });
});

describe('the likelihood', () => {
  const study = studyOf(columns);
  const tilt = tiltModelOf(plainBackend, study)(-1);
  const ratioAt = ({ equation }, at) =>
    likelihoodRatio(plainBackend, equation, Float64Array.from(at))?.statistic ?? Infinity;

  it.each(ESTIMATORS)('is 0 at the estimate, and infinite outside the hull: %s', (estimator) => {
    const solution = solveAt(plainBackend, study.rows, tilt, estimator, 0);
    expectClose([ratioAt(solution, solution.coefficients)], [0], 1e-8);
    expect(ratioAt(solution, [100, 0])).toBe(Infinity);
  });

  it('has limits at which a direct search over the other coefficient finds the 95% point of chi-square', () => {
    const solution = solveAt(plainBackend, study.rows, tilt, 'augmented', 0);
    const [limits] = likelihoodLimits(plainBackend, solution, [Float64Array.of(0, 1)]);
    const profile = limits.map((slope) =>
      Math.min(
        ...Array.from({ length: 201 }, (_, k) =>
          ratioAt(solution, [solution.coefficients[0] + (k - 100) / 1000, slope]),
        ),
      ),
    );
    expectClose(profile, [3.8415, 3.8415], 2e-3);
  });

  it('finds the joint critical value of equal weights, a multiple of qchisq(0.95, 3)', () => {
    const scaled = (factor) => ({ ...identity(3), data: identity(3).data.map((value) => factor * value) });
    expectRelative([jointCriticalValue(scaled(8), scaled(4), new Random(1))], [2 * 7.8147], 0.03);
  });
});

describe.skipIf(!hasShared)('ACTG 175, against an independent calculation', () => {
  const actg = hasShared && readActg();

  it.each(ACTG_FITS)('gives the coefficients at gamma %d, %o', async (gamma, options, expected) => {
    expectClose(
      values(await fit(await actg, { ...options, oddsRatio: oddsRatioOf(await actg, gamma) })),
      expected,
      1e-3,
    );
  });

  it.each(['likelihood', 'wald'])('gives the standard errors and the %s interval', async (intervals) => {
    const { estimates, warnings } = await fit(await actg, { intervals, oddsRatio: oddsRatioOf(await actg, -0.005) });
    expectClose(field(estimates, 'se'), ACTG_INFERENCE.se, 1e-3);
    expectClose([estimates[1].lower, estimates[1].upper], ACTG_INFERENCE[intervals], 0.02);
    expect(warnings.join()).toMatch(/over 3 bandwidths from any responder/);
  });
});
