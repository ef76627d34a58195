import { describe, expect, it } from 'vitest';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { dataDrivenPValue, holmAdjusted } from '../../../../core/methods/score-tests/data-driven';
import { OPTIONS } from '../../../../core/methods/score-tests/options';
import { buildProblem } from '../../../../core/methods/score-tests/problem';
import { scoreTest } from '../../../../core/methods/score-tests/statistic';
import { prepareStudy } from '../../../../core/methods/score-tests/study';
import { analyse } from '../../../../core/methods/score-tests/tests';
import { columnOf } from '../../../../core/compute/matrix';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { CARS, runScoreTests, simulateScoreDesign, testPbc } from '../../../support/score-designs';

const XZ = { predictors: ['x', 'z'] };
const table = simulateScoreDesign('normal', { seed: 1 });
const values = (name) => columnNamed(table, name).values;

describe('against an independent calculation', () => {
  it.each([{}, { augmented: true }, { propensity: 'shares' }])('with nothing missing: %o', async (options) => {
    const result = await runScoreTests(CARS, { predictors: ['wt', 'hp', 'qsec'] }, { tested: 'hp,qsec', ...options });
    expectClose([result.statistics['terms.statistic']], [5.748717], 1e-5);
    expect(result.warnings.join()).toMatch(/needs only the model without.*separation/);
  });

  it('on PBC', async () => {
    const { estimated, known, nullFit } = await testPbc();
    expectClose([nullFit.Intercept, nullFit.chol, nullFit.age], [-6.538954, 1.114332, 0.013153], 1e-4);
    expectClose(
      [estimated, known].map(({ statistics }) => statistics['terms.statistic']),
      [28.935566, 28.459177],
      1e-4,
    );
  });

  it.each([
    [1, 1.841],
    [3, 3.114],
    [5, 3.593],
    [10, 4.005],
  ])('the critical point of the data-driven test of %i shapes', (shapes, point) => {
    expect(dataDrivenPValue(point - 0.005, shapes)).toBeGreaterThan(0.05);
    expect(dataDrivenPValue(point + 0.005, shapes)).toBeLessThan(0.05);
  });

  it("Holm's adjustment, as R's p.adjust gives it", () => {
    expectClose(holmAdjusted([0.04, 0.01, 0.03, 0.6, 0.01]), [0.09, 0.05, 0.09, 0.6, 0.05], 1e-15);
  });
});

describe('identities', () => {
  it.each([{}, { augmented: true }])('T is unchanged by rescaling F or adding W to it: %o', (changes) => {
    const options = {
      ...Object.fromEntries(Object.entries(OPTIONS).map(([name, one]) => [name, one.default])),
      ...changes,
    };
    const [outcome, ...predictors] = ['y', 'x', 'z'].map((name) => columnNamed(table, name));
    const study = prepareStudy({ columns: { outcome, predictors, auxiliary: [] }, options });
    const { whole, weighting } = analyse(plainBackend, buildProblem(plainBackend, study));
    const test = (...shapes) =>
      scoreTest(plainBackend, whole, weighting, (x) => shapes.map((shape) => columnOf(x, 1).map(shape)));
    const plain = test((x) => x * x);
    const mixed = test(
      (x) => 300 * x * x - 7 * x + 2,
      (x) => x,
      (x) => -x * x,
    );
    expect(mixed.df).toBe(1);
    expectClose([mixed.statistic], [plain.statistic], 1e-8);
  });

  it.each([{}, { augmented: true }])('a coefficient tested against its own estimate scores 0: %o', async (options) => {
    const { estimates } = await runScoreTests(table, XZ, { ...options, fitTests: false });
    const tested = await runScoreTests(table, XZ, { ...options, tested: 'z', nullValue: estimates[2].estimate });
    expect(tested.statistics['terms.statistic']).toBeLessThan(1e-10);
  });

  it('cell shares are a saturated logistic model', async () => {
    const cells = simulateScoreDesign('cells', { seed: 1 });
    const [logistic, shares] = await Promise.all(
      [{}, { propensity: 'shares' }].map((one) => runScoreTests(cells, XZ, one)),
    );
    expectClose(Object.values(shares.statistics), Object.values(logistic.statistics), 1e-7);
    expectClose(field(shares.estimates, 'se'), field(logistic.estimates, 'se'), 1e-9);
  });

  it('tied values give the same tests in any order of the rows', async () => {
    const tied = withColumns(
      table,
      numberColumn(
        'z',
        values('z').map((z) => Math.round(4 * z)),
      ),
    );
    const reversed = withColumns(
      tied,
      ...tied.columns.map((column) => ({ ...column, values: column.values.toReversed() })),
    );
    const [forward, backward] = await Promise.all([tied, reversed].map((one) => runScoreTests(one, XZ)));
    expectClose(Object.values(backward.statistics), Object.values(forward.statistics), 1e-8);
  });

  it('the bootstrap agrees with the sandwich, within four Monte Carlo errors', async () => {
    const [sandwich, resampled] = await Promise.all(
      ['sandwich', 'bootstrap'].map((intervals) =>
        runScoreTests(table, XZ, { intervals, resamples: 200, fitTests: false }),
      ),
    );
    expectRelative(field(resampled.estimates, 'se'), field(sandwich.estimates, 'se'), 4 / Math.sqrt(2 * 200));
  });
});

it.each(['waves', 'polynomials'])('finds a bend by %s, and offers the partially linear model', async (basis) => {
  const { headline, warnings } = await runScoreTests(simulateScoreDesign('normal', { seed: 1, c: 2 }), XZ, { basis });
  expect(headline).toMatch(/a straight line fits “z” poorly/);
  expect(warnings[0]).toMatch(/Partially linear model.*not at random/);
});

it('says which tests of fit the complete rows are too few for', async () => {
  const { adjustments } = await runScoreTests(CARS, { predictors: ['wt'] });
  expect(adjustments.join()).toMatch(/too few complete rows for 2 tests of fit/);
});

const isSeen = (row) => !Number.isNaN(values('x')[row]);
const site = (rule) =>
  factorColumn(
    'site',
    values('z').map((z, row) => Number(rule(z, row))),
  );
it.each([
  [
    'a level with no complete row',
    site((z, row) => z > 0.8 && !isSeen(row)),
    { auxiliary: ['site'] },
    {},
    /"site" is "1"/,
  ],
  [
    'separation of the gaps',
    site((z, row) => z > 0.8 && isSeen(row)),
    { auxiliary: ['site'] },
    {},
    /"site".*separation/,
  ],
  ['an incomplete auxiliary column', numberColumn('other', values('x')), { auxiliary: ['other'] }, {}, /"other"/],
  [
    'too few complete rows',
    numberColumn(
      'x',
      values('x').map((x, row) => (row < 14 ? x : NaN)),
    ),
    {},
    {},
    /5 complete rows/,
  ],
  ['two numbers to smooth over', site(() => 0), {}, { propensity: 'shares' }, /one numeric column/],
  ['a null value for two terms', site(() => 0), {}, { tested: 'x,z', nullValue: 1 }, /one term/],
])('refuses %s', async (_, column, roles, options, message) => {
  await expect(runScoreTests(withColumns(table, column), { ...XZ, ...roles }, options)).rejects.toThrow(message);
});
