import { afterEach, describe, expect, test, vi } from 'vitest';
import { checkPlan } from '../../../../core/analysis/check';
import { fitsOf } from '../../../../core/analysis/compare/candidates';
import { contrastCoefficients } from '../../../../core/analysis/compare/coefficients';
import { contrastFills } from '../../../../core/analysis/compare/fills';
import { runAnalysis } from '../../../../core/analysis/run';
import { Refusal } from '../../../../core/common/refusal';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { findMethod, METHODS } from '../../../../core/methods/registry';
import { resultBlocks } from '../../../../core/report/result-blocks';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { numberColumn } from '../../../support/columns';

const random = new Random(3);
const draw = (value) => Array.from({ length: 150 }, (_, row) => value(row));
const [x, z, noise] = [
  draw((row) => random.normal() + 6 * (row % 2)),
  draw(() => random.normal()),
  draw(() => random.normal()),
];
const y = draw((row) => 20 + x[row] + 2 * z[row] + random.normal());
const dataset = datasetFromColumns([
  numberColumn('y', y),
  numberColumn('visits', y.map(Math.round), 'count'),
  numberColumn('x', x),
  numberColumn(
    'z',
    z.map((value) => (random.uniform() < 0.2 ? NaN : value)),
  ),
  numberColumn('noise', noise),
]);
const plan = { method: 'mice', roles: { outcome: ['y'], predictors: ['x', 'z'] }, options: { m: 3 }, seed: 5 };
const run = (asked) => runAnalysis(dataset, asked, { backend: plainBackend });
const compare = (base, more = {}) => run({ ...base, procedure: { kind: 'compare', ...more } });
const fitted = ({ comparisons }) => comparisons.filter(({ unavailable }) => !unavailable);

// Each comparison would spend seconds on its bootstrap.
Object.assign(findMethod('multistage').options.resamples, { default: 20 });

afterEach(() => vi.restoreAllMocks());

test('each fit is that method run alone, under any of the assumptions that it stands for', async () => {
  const result = await compare(plan);
  expect(fitted(result)[0].method).toBe('mice');
  expect(fitted(result).filter(({ method }) => method === 'richardson-sgd')).toHaveLength(2);
  expect(fitted(result).map(({ method }) => method)).toEqual(
    expect.arrayContaining(['em-linear', 'debiased-sgd', 'complete-case']),
  );
  for (const { method, mechanisms, estimates } of fitted(result)) {
    for (const mechanism of mechanisms) {
      const alone = await run({ ...plan, method, mechanism, options: method === 'mice' ? plan.options : {} });
      expect(estimates, `${method} under ${mechanism}`).toEqual(alone.estimates);
    }
  }
  expect(result.comparisons.find(({ method }) => method === 'saem-logistic').unavailable).toMatch(/yes\/no outcome/);
  const blocks = resultBlocks(result);
  expect(blocks.filter(({ kind }) => kind === 'chart')).toHaveLength(1);
  // The partially linear model has no coefficient for its curve.
  expect(blocks.find(({ kind }) => kind === 'table').rows).toHaveLength(2 * fitted(result).length - 1);
});

test('every assumption of every method belongs to exactly one fit', () => {
  for (const method of METHODS) expect(fitsOf(method).flat().sort()).toEqual(method.mechanisms.toSorted());
});

test('a refusal during a fit does not stop the rest, and a slow method is left out until asked for', async () => {
  vi.spyOn(findMethod('richardson-sgd'), 'run').mockRejectedValue(new Refusal('It broke down.'));
  vi.spyOn(findMethod('em-linear'), 'isSlow').mockReturnValue(true);
  // The networks are truly slow, and one slow method is enough here.
  for (const method of METHODS.filter(({ standing }) => standing === 'exploratory')) {
    vi.spyOn(method, 'check').mockReturnValue([{ severity: 'refusal', message: 'No.', columns: [] }]);
  }
  const result = await compare(plan);
  expect(result.comparisons).toContainEqual(
    expect.objectContaining({ method: 'richardson-sgd', unavailable: 'It broke down.' }),
  );
  expect(fitted(result).map(({ method }) => method)).toContain('complete-case');
  expect(result.warnings[0]).toMatch(/slow on this data: “Linear regression by EM”.*To include/);
  const hasEm = (one) => fitted(one).some(({ method }) => method === 'em-linear');
  const own = await compare({ ...plan, method: 'em-linear', options: {} });
  expect([result, await compare(plan, { includeSlow: true }), own].map(hasEm)).toEqual([false, true, true]);
});

test('rate ratios and differences never share a plot', async () => {
  vi.spyOn(findMethod('richardson-sgd'), 'run').mockRejectedValue(new Refusal('Not needed here.'));
  const roles = { ...plan.roles, outcome: ['visits'] };
  const plotted = ({ exhibits }) => exhibits[0].terms[0].fits.map(({ label }) => label);
  const poisson = await compare({ ...plan, roles });
  expect(poisson.model.effect).toBe('rate ratio');
  expect(plotted(poisson)).not.toContain('Linear regression by EM');
  expect(poisson.warnings.join()).toMatch(
    /“Linear regression by EM” is not set beside the others. It gives the difference/,
  );
  const linear = await compare({ method: 'em-linear', roles });
  expect(fitted(linear).every(({ model }) => model.effect === 'difference')).toBe(true);
  expect(plotted(linear)).toContain('Complete-case analysis');
});

describe('the sentence', () => {
  const model = { name: 'Logistic regression', outcome: 'death', effect: 'odds ratio' };
  const fit = (label, lower, upper, termLabel = 'Age') => ({
    label,
    result: { model, estimates: [{ term: 'age', column: 'age', label: termLabel, estimate: 0.1, lower, upper }] },
  });
  test.each([
    [[fit('A', 0.1, 1), fit('B', 0.2, 2)], /No conclusion changes across the 2 fits/],
    [
      [fit('A', 0.1, 1), fit('B', -1, 1), fit('C', 0.2, 1)],
      /“Age”, the interval includes 1 with “B” but is above 1 with 2 other fits/,
    ],
    [[fit('A', 0.1, 1), fit('B', -1, -0.1)], /is below 1 with “B” but is above 1 with “A”/],
    [[fit('A', 0.1, 1), fit('B')], /Fewer than two/],
    [
      [fit('A', -1, 1, 'Age, per doubling'), fit('B', 0.1, 1), fit('C', 0.1, 1)],
      /No conclusion changes across the 2 fits/,
    ],
  ])('case %#', (fits, sentence) => expect(contrastCoefficients(fits).headline).toMatch(sentence));
});

test('for selection, it names the columns that truly matter as agreed', async () => {
  const result = await compare({
    method: 'robust-lasso-zero',
    roles: { outcome: ['y'], predictors: ['x', 'z', 'noise'] },
    options: { nullDraws: 19, dictionaries: 5 },
  });
  expect(result.headline).toMatch(/select "x" and "z"\./);
  expect(fitted(result).map(({ method }) => method)).toContain('em-linear');
  expect(result.exhibits.every(({ kind }) => kind === 'table')).toBe(true);
});

test('for subgroups six SDs apart, the assumptions agree', async () => {
  const result = await compare({
    method: 'mnar-clustering',
    roles: { features: ['x', 'z'] },
    options: { k: 2, starts: 3 },
  });
  expect(fitted(result).map(({ mechanisms }) => mechanisms)).toEqual(
    expect.arrayContaining([['mnar'], ['mcar', 'mar']]),
  );
  expect(result.statistics.leastAgreement).toBeGreaterThan(0.95);
});

test('for imputation, it sets the means of the filled values side by side', () => {
  const column = numberColumn('a', [1, 3, NaN, NaN]);
  const filled = (...fills) => [{ name: 'a', rows: Int32Array.of(2, 3), fills: Float64Array.from(fills) }];
  const fits = [
    { label: 'Several', result: { imputations: [filled(1, 2), filled(3, 6)] } },
    { label: 'One', result: { rowOutputs: [numberColumn('a', [1, 3, 4, 6])] } },
  ];
  const { exhibits, statistics } = contrastFills(fits, [column]);
  expect(exhibits[0].rows).toEqual([
    ['a', 'Several', 2, 3],
    ['a', 'One', 2, 5],
  ]);
  expect(statistics.widestSpread).toBeCloseTo(2 / Math.SQRT2, 12);
});

test('refuses where there is nothing to compare, or the question is not the method’s', () => {
  const refusalOf = (asked, more) =>
    checkPlan(dataset, { ...asked, ...more, procedure: { kind: 'compare' } })[0].message;
  expect(refusalOf(plan, { question: 'subgroups' })).toMatch(/answers regression, not "subgroups"/);
  for (const method of METHODS.filter(({ id }) => id !== 'mice')) {
    vi.spyOn(method, 'check').mockReturnValue([{ severity: 'refusal', message: 'No.', columns: [] }]);
  }
  expect(refusalOf(plan)).toMatch(/Only Multiple imputation .* nothing to compare/);
});
