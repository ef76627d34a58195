import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { sigmoid } from '../../../../core/compute/distributions';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { fitBoth } from '../../../../core/methods/weighted-ee/fit';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { hasShared } from '../../../support/shared';
import {
  actg,
  ACTG_FIGURES,
  ACTG_LIKELIHOOD,
  fitPopulation,
  POPULATION_ERRORS,
  POPULATION_FIGURES,
  sharedRows,
  simulateStudy,
  studyWith,
} from '../../../support/weighted-ee-design';
import { refusalOf } from '../../table/files';

const run = (dataset, plan, options = {}) =>
  runAnalysis(dataset, { ...plan, options: { ...plan.options, ...options } }, { backend: plainBackend });
const output = (result, name) => result.rowOutputs.find((column) => column.name === name)?.values;
const exhibit = (result, title) => result.exhibits.find((each) => each.title === title);
const tableOf = (rows) => datasetFromColumns(Object.keys(rows[0]).map((name) => numberColumn(name, field(rows, name))));
const planOf = (roles, options = {}) => ({ method: 'weighted-ee', roles, options });

describe('the exact population', () => {
  it.each(POPULATION_FIGURES)('%s, %o', (estimator, models, expected) => {
    expectClose(field(fitPopulation(models)[estimator].estimates, 'estimate'), expected, 1e-5);
  });

  it('has the standard errors of an independent implementation', () => {
    expectClose(field(fitPopulation(POPULATION_FIGURES[0][1]).weighted.estimates, 'se'), POPULATION_ERRORS, 1e-5);
  });
});

it.each([[[]], [[[0]]]])(
  'with a saturated propensity is inverse probability weighting, whatever the covariate model',
  (covariate) => {
    const rows = simulateStudy('logistic', 'normal', 300, 1).rows.map(({ x, y, z }) => ({ x: Number(x > 0), y, z }));
    const [x, y, z] = tableOf(rows).columns;
    const study = studyWith(
      { family: 'logistic', outcome: y, predictors: [x, z] },
      { covariate, propensity: [[0], [1], [0, 1]] },
    );
    const [b0, b1, b2] = field(fitBoth(plainBackend, study).weighted.estimates, 'estimate');
    const seen = rows.filter((row) => !Number.isNaN(row.z));
    const alike = (row, among) => among.filter((other) => other.x === row.x && other.y === row.y).length;
    const residual = (row) => (alike(row, rows) / alike(row, seen)) * (row.y - sigmoid(b0 + b1 * row.x + b2 * row.z));
    const scores = [() => 1, (row) => row.x, (row) => row.z].map((term) =>
      seen.reduce((total, row) => total + term(row) * residual(row), 0),
    );
    expectClose(scores, [0, 0, 0], 1e-8);
  },
);

describe.skipIf(!hasShared)('public data', () => {
  it.each(['binary', 'normal'])('ACTG 175 with a %s covariate matches an independent implementation', async (kind) => {
    const result = await run(...actg(kind));
    const { estimate, se, tolerance } = ACTG_FIGURES[kind];
    expectClose(field(result.estimates, 'estimate'), estimate, tolerance);
    expectClose(field(result.estimates, 'se'), se, tolerance);
    if (kind === 'normal') expectClose(field(result.comparisons[1].estimates, 'estimate'), ACTG_LIKELIHOOD, tolerance);
    // R 4: glm(r ~ cd40 + treat + cens, binomial).
    const { rows } = exhibit(result, 'Model for being recorded');
    expectClose(field(rows, 1), [0.09321328064, 0.14974827962, 0.07958415584], 1e-7);
    expectClose(field(rows, 2), [0.03910262203, 0.10378534742, 0.10733248329], 1e-7);
  });

  it("steps up as R's add1(test = 'Rao') does, whose next p-value is 0.2004", async () => {
    const plan = planOf(
      { outcome: ['cens'], predictors: ['age', 'wtkg', 'karnof', 'cd40', 'cd496'] },
      { family: 'logistic' },
    );
    const { adjustments } = await run(tableOf(sharedRows('actg175')), plan, { stepwise: true });
    expect(adjustments[0]).toContain('recorded, "age" × "cens", "karnof" × "cens" and "cd40" × "cens";');
  });

  it("compares survival with the complete-case exponential fit of R's survreg, and says that it is no Cox model", async () => {
    const plan = planOf({ time: ['time'], event: ['status'], predictors: ['age', 'sex', 'meal.cal'] });
    const { comparisons, warnings, model } = await run(tableOf(sharedRows('lung')), plan);
    const { estimates } = comparisons[0];
    expectRelative(
      field(estimates, 'estimate'),
      [-6.1505407354668, 0.0142108553465, -0.4658822326139, -0.0001170143999],
      1e-7,
    );
    expectRelative(field(estimates, 'se'), [0.8228255818432, 0.0103714324708, 0.1907925095832, 0.0002333937933], 1e-7);
    expect(model.name).toBe('Exponential survival regression');
    expect(warnings[0]).toMatch(/not a Cox model/);
  });
});

describe('a simulated study', () => {
  const { dataset, plan, rows } = simulateStudy('linear', 'normal', 400, 1);
  const changed = (name, change) =>
    withColumns(dataset, numberColumn(name, columnNamed(dataset, name).values.map(change)));
  const isSeen = (row) => !Number.isNaN(rows[row].z);
  const filled = (keep) => changed('z', (value, row) => (keep(row) ? NaN : isSeen(row) ? value : Math.sin(row)));

  it('can lead with maximum likelihood, which then exports no weights', async () => {
    const [weighted, likelihood] = [await run(dataset, plan), await run(dataset, plan, { estimator: 'likelihood' })];
    expect(likelihood.estimates).toEqual(weighted.comparisons[1].estimates);
    expect(likelihood.comparisons[1].estimates).toEqual(weighted.estimates);
    expect(output(likelihood, '.weight')).toBeUndefined();
    expect([...output(weighted, '.weight')].map((weight) => weight > 1)).toEqual(rows.map((_, row) => isSeen(row)));
  });

  it('has bootstrap errors near those of the sandwich', async () => {
    const resampled = await run(dataset, plan, { intervals: 'bootstrap', resamples: 200 });
    expectRelative(field(resampled.estimates, 'se'), field((await run(dataset, plan)).estimates, 'se'), 0.2);
  });

  it('is the ordinary fit when nothing is missing', async () => {
    const whole = filled(() => false);
    expect((await run(whole, plan)).estimates).toEqual(
      (await run(whole, { ...plan, method: 'complete-case', options: {} })).estimates,
    );
  });

  it('predicts a rate without z by the mean over p(z | x), exp(b0 + b1 x + b2 m(x) + (b2 s)^2 / 2)', async () => {
    const study = simulateStudy('poisson', 'normal', 400, 1);
    const result = await run(study.dataset, study.plan);
    const [b0, b1, b2] = field(result.estimates, 'estimate');
    const { parameters, covariate } = result.fitted.parameters.joint;
    const [{ centre, scale }] = covariate.terms;
    const [[, slope]] = exhibit(result, 'Model for “z”').rows;
    const meanX = study.rows.reduce((total, { x }) => total + x, 0) / 400;
    const averaged = (x) =>
      b2 * (centre + scale * parameters[3] + slope * (x - meanX)) + (b2 * scale * Math.exp(parameters[5])) ** 2 / 2;
    const expected = study.rows.map(({ x, z }) => Math.exp(b0 + b1 * x + (Number.isNaN(z) ? averaged(x) : b2 * z)));
    expectRelative(output(result, '.prediction'), expected, 1e-9);
  });

  it('finds the interaction that the covariate model lacks', async () => {
    const random = new Random(1);
    const table = tableOf(
      Array.from({ length: 1500 }, () => {
        const [a, b] = [random.normal(), random.normal()];
        const z = 1.5 * a * b + random.normal();
        const y = a + z + random.normal();
        return { a, b, y, z: random.uniform() < sigmoid(0.5 + 1.2 * a) ? z : NaN };
      }),
    );
    const own = planOf({ outcome: ['y'], predictors: ['a', 'b', 'z'] });
    const result = await run(table, own, { stepwise: true });
    const [label, coefficient, se] = exhibit(result, 'Model for “z”').rows[2];
    expect(label).toBe('a × b');
    expect(Math.abs(coefficient - 1.5)).toBeLessThan(3 * se);
  });

  it('finds the posterior where the outcome nearly determines z', async () => {
    const study = simulateStudy('linear', 'logNormal', 300, 1);
    const random = new Random(2);
    const y = study.rows.map(
      ({ x, z }) => (Number.isNaN(z) ? Math.exp(0.3 * x + 0.5 * random.normal()) : z) + 0.01 * random.normal(),
    );
    const { estimates } = await run(withColumns(study.dataset, numberColumn('y', y)), study.plan);
    expectClose(field(estimates, 'estimate'), [0, 0, 1], 4, field(estimates, 'se'));
  });

  it('solves the equations of a long table, which starts otherwise, as those of the rows that it repeats', async () => {
    const study = simulateStudy('logistic', 'normal', 400, 1);
    const long = await run(tableOf(new Array(26).fill(study.rows).flat()), study.plan);
    expectClose(
      field(long.estimates, 'estimate'),
      field((await run(study.dataset, study.plan)).estimates, 'estimate'),
      1e-6,
    );
  });

  it('penalises a separated covariate model, and says so', async () => {
    const group = factorColumn(
      'group',
      rows.map((_, row) => Number(row % 4 === 0)),
    );
    const z = factorColumn(
      'z',
      rows.map((own, row) => (isSeen(row) ? Number(own.z > 0 && row % 4 > 0) : NaN)),
    );
    const result = await run(
      withColumns(dataset, group, z),
      planOf({ outcome: ['y'], predictors: ['x', 'group', 'z'] }),
    );
    expect(result.adjustments.join()).toMatch(/rule out a level of "z"/);
  });

  it.each([
    ['few gaps', filled((row) => row < 6), /only 6 rows.*maximum likelihood/],
    ['few recorded rows', dataset, /intervals may be too narrow/],
    ['skewed values', changed('z', Math.exp), /Try the log-normal/],
    ['a recorded row with a small chance', filled((row) => rows[row].x > 0 && row % 12 > 0), /under a 5% chance/],
  ])('warns of %s', async (_, table, message) => {
    expect((await run(table, plan)).warnings.join(' ')).toMatch(message);
  });

  const zAs = (code, levels) =>
    withColumns(
      dataset,
      factorColumn(
        'z',
        rows.map((_, row) => (isSeen(row) ? code(row) : NaN)),
        levels,
      ),
    );
  it.each([
    [
      'two incomplete predictors',
      changed('x', (value, row) => (row ? value : NaN)),
      {},
      /"x" and "z" have them.*Multistage/,
    ],
    ['a missing outcome', changed('y', (value, row) => (row ? value : NaN)), {}, /"y" is missing in 1 row/],
    ['a level of z that is never seen', zAs((row) => row % 2, ['a', 'b', 'c']), {}, /"z" is never recorded as "c"/],
    ['too many levels', zAs((row) => row % 13, [...'abcdefghijklm']), {}, /"z" has 13 levels/],
    [
      'a category in which z is never seen',
      withColumns(
        dataset,
        factorColumn(
          'x',
          rows.map((_, row) => (isSeen(row) ? row % 2 : row % 3)),
          ['a', 'b', 'c'],
        ),
      ),
      {},
      /No row at which "x" is "c"/,
    ],
    [
      'separation by one predictor',
      changed('y', (_, row) => Number(rows[row].z > 0)),
      { family: 'logistic' },
      /"z" separates/,
    ],
    [
      'separation by two',
      changed('y', (_, row) => Number(rows[row].z > rows[row].x)),
      { family: 'logistic' },
      /"x" and "z" together/,
    ],
    [
      'a weight so large that no root is found',
      filled((row) => rows[row].x > 0.3 && row !== rows.findIndex(({ x }) => x > 1.5)),
      {},
      /could not be solved/,
    ],
    ['the log of a negative value', dataset, { distribution: 'logNormal' }, /above zero, but "z"/],
  ])('refuses %s', async (_, table, options, message) => {
    await expect(run(table, plan, options)).rejects.toMatchObject(refusalOf(message));
  });
});

describe('survival', () => {
  const { dataset, plan, rows } = simulateStudy('survival', 'normal', 400, 1);
  const timed = (change) =>
    withColumns(
      dataset,
      numberColumn(
        'time',
        rows.map(({ time }, row) => change(time, row)),
      ),
    );

  it('moves only the intercept with the unit of time', async () => {
    const [years, days] = [
      await run(dataset, plan),
      await run(
        timed((time) => 365 * time),
        plan,
      ),
    ];
    const expected = years.estimates.map(({ estimate }, k) => estimate - (k === 0 ? Math.log(365) : 0));
    expectClose(field(days.estimates, 'estimate'), expected, 1e-8);
  });

  it('doubts a constant hazard only where it is not constant', async () => {
    expect((await run(dataset, plan)).warnings[0]).not.toMatch(/doubtful/);
    expect((await run(timed(Math.cbrt), plan)).warnings[0]).toMatch(/doubtful/);
  });

  it('refuses a time of zero', async () => {
    await expect(
      run(
        timed((time, row) => (row ? time : 0)),
        plan,
      ),
    ).rejects.toMatchObject(refusalOf(/"time" has zeros/));
  });
});
