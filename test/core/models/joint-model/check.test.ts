import { describe, expect, it } from 'vitest';
import { checkPlan } from '../../../../core/analysis/check';
import { runAnalysis } from '../../../../core/analysis/run';
import { Refusal } from '../../../../core/common/refusal';
import { Random } from '../../../../core/compute/random';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, field } from '../../../support/expect';
import { simulateRegression } from '../../../support/regression-design';

describe.each([
  ['saem-logistic', 'logistic'],
  ['em-linear', 'linear'],
])('%s', (method, family) => {
  const base = simulateRegression({ family, rows: 400, seed: 1 });
  const [y, x1, x2, x5] = ['y', 'x1', 'x2', 'x5'].map((name) => columnNamed(base, name).values);
  const random = new Random(4);
  const setUp = (columns, options = {}) => {
    const predictors = [...new Set(['x1', 'x2', 'x5', ...field(columns, 'name')])].filter((name) => name !== 'y');
    return [withColumns(base, ...columns), { method, roles: { outcome: ['y'], predictors }, options }];
  };
  const messages = (severity, ...columns) =>
    field(
      checkPlan(...setUp(columns)).filter((problem) => problem.severity === severity),
      'message',
    ).join('\n');
  const added = (value) =>
    numberColumn(
      'new',
      x1.map((_, row) => value(row)),
    );

  it.each([
    ['a square', (row) => x1[row] ** 2, /"new" can be calculated from "x1"/],
    ['a centred cube', (row) => (x1[row] - 1) ** 3, /can be calculated from/],
    ['a spline', (row) => Math.max(0, x1[row] - 0.3), /can be calculated from/],
    ['a rounded product', (row) => Number((x1[row] * x5[row]).toPrecision(4)), /"new" can be .* "x1" and "x5"/],
    ['a difference', (row) => x1[row] - x2[row], /"x1".* are collinear/],
    ['a column with a few values', (row) => (row < 5 ? random.normal() : NaN), /"new" is observed in only 5 rows/],
  ])('refuses %s before the run', (_, value, message) => {
    expect(messages('refusal', added(value))).toMatch(message);
  });

  it.each([
    ['the square of a complete column', (row) => x5[row] ** 2],
    ['a close correlate', (row) => x1[row] + 0.05 * random.normal()],
    ['a count that is mostly zero', (row) => (row % 10 === 0 ? NaN : Number(random.uniform() < 0.05))],
    ['a column with one wild value', (row) => (row % 10 === 0 ? NaN : row === 5 ? 1e6 : random.normal())],
  ])('accepts %s', (_, value) => expect(messages('refusal', added(value))).toBe(''));

  it('refuses a level that no row with an outcome has', () => {
    const outcome = {
      ...columnNamed(base, 'y'),
      values: y.map((value, row) => (row < 5 ? NaN : value)),
      missingCount: 5,
    };
    const site = factorColumn(
      'site',
      y.map((_, row) => (row < 5 ? 2 : row % 2)),
      ['a', 'b', 'c'],
    );
    expect(messages('refusal', outcome, site)).toMatch(/No row where "site" is "c" has an outcome/);
  });

  it('warns of columns, and levels, that are never observed together', () => {
    const apart = added((row) => (Number.isNaN(x2[row]) ? random.normal() : NaN));
    expect(messages('warning', apart)).toMatch(/Never observed together: "new" and "x2"/);
    const site = factorColumn(
      'site',
      x2.map((value, row) => Number(Number.isNaN(value) && row % 2 === 0)),
    );
    expect(messages('warning', site)).toMatch(/"x2" and "site" at "1"/);
  });

  it('warns of skew, and takes the logarithm when asked', async () => {
    const skewed = numberColumn(
      'x1',
      x1.map((value) => 2 ** (2 * value)),
    );
    expect(messages('warning', skewed)).toMatch(/"x1" has gaps and is strongly skewed.*logSkewed/);
    const logged = await runAnalysis(...setUp([skewed], { logSkewed: true }));
    const plain = await runAnalysis(...setUp([]));
    expect(logged.estimates[1].term).toBe('log2(x1)');
    expect(logged.estimates[1].estimate).toBeCloseTo(plain.estimates[1].estimate / 2, 7);
    expectClose(logged.rowOutputs[0].values, plain.rowOutputs[0].values, 1e-7);
    expect([logged.warnings, logged.adjustments.length]).toEqual([[], 1]);
  });

  it('refuses an outcome that two predictors give away together', async () => {
    const hint = added((row) =>
      row % 7 === 0 ? NaN : (family === 'linear' ? y[row] : y[row] + random.uniform()) - 3 * x5[row],
    );
    const error = await runAnalysis(...setUp([hint])).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Refusal);
    expect(error.message).toMatch(family === 'linear' ? /reproduce the outcome/ : /"new".*separation/);
  });
});

it('refuses a linear model that the data cannot identify', async () => {
  const base = simulateRegression({ family: 'linear', gaps: 'none', rows: 400, seed: 1 });
  const halves = ['x1', 'x2'].map((name, half) =>
    numberColumn(
      name,
      columnNamed(base, name).values.map((value, row) => (row % 2 === half ? value : NaN)),
    ),
  );
  const plan = { method: 'em-linear', roles: { outcome: ['y'], predictors: ['x1', 'x2'] } };
  await expect(runAnalysis(withColumns(base, ...halves), plan)).rejects.toThrow(/do not determine the model for "x/);
});
