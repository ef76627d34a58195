import { describe, expect, it } from 'vitest';
import { checkPlan } from '../../../../core/analysis/check';
import { runAnalysis } from '../../../../core/analysis/run';
import { fUpperTail } from '../../../../core/compute/distributions';
import { Random } from '../../../../core/compute/random';
import { createThreads } from '../../../../core/compute/threads';
import { robustLassoZero } from '../../../../core/methods/robust-lasso-zero/method';
import { resultBlocks } from '../../../../core/report/result-blocks';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { sparseDesign } from '../../../support/sparse-design';

const QUICK = { dictionaries: 9, nullDraws: 19 };
const design = sparseDesign({ rows: 80, width: 12, missing: 0.08, seed: 1 });
const { dataset, truth } = design.withOutcome();
const plan = design.plan(QUICK);
const truthNames = [...truth.keys()].sort();
const valuesOf = (name) => columnNamed(dataset, name).values;
const changed = (name, change, type?) => withColumns(dataset, numberColumn(name, valuesOf(name).map(change), type));
const adding = (...names) => ({ ...plan, roles: { ...plan.roles, predictors: [...plan.roles.predictors, ...names] } });

function tableColumn(result, heading) {
  const { columns, rows } = result.exhibits.find(({ title }) => title === 'Variables');
  return field(
    rows,
    columns.findIndex((column) => column.heading === heading),
  );
}

describe('the search', () => {
  it.each([
    ['simplex', 'wasm'],
    ['admm-cosine', 'wasm'],
    ['admm-gaussian', 'tensorflow'],
  ])('finds the true variables and their signs by %s, and says that %s did the work', async (solver, backend) => {
    const result = await runAnalysis(dataset, design.plan({ ...QUICK, solver }));
    expect(result.selected.toSorted()).toEqual(truthNames);
    expect(tableColumn(result, 'Direction').slice(0, 3)).toEqual(
      result.selected.map((name) => (truth.get(name) > 0 ? 'Higher' : 'Lower')),
    );
    expect(result.backend).toBe(backend);
  });

  it('gives the same scores for 10 y + 7 and for a rescaled predictor', async () => {
    const scores = tableColumn(await runAnalysis(dataset, plan), 'Score');
    for (const table of [changed('y', (y) => 10 * y + 7), changed(truthNames[0], (x) => 300 * x - 2)]) {
      expectClose(tableColumn(await runAnalysis(table, plan), 'Score'), scores, 1e-6);
    }
  });

  it('is plain Lasso-Zero when nothing is missing, and only then', async () => {
    const whole = sparseDesign({ rows: 80, width: 12, missing: 0, seed: 1 }).withOutcome().dataset;
    const exhibits = async (table, variant) => (await runAnalysis(table, design.plan({ ...QUICK, variant }))).exhibits;
    expect(await exhibits(whole, 'robust')).toEqual(await exhibits(whole, 'plain'));
    expect((await exhibits(dataset, 'robust'))[0]).not.toEqual((await exhibits(dataset, 'plain'))[0]);
  });

  it('selects exactly the variables whose adjusted p is at most alpha', async () => {
    const weak = design.withOutcome({ effects: 8, size: 0.15 }).dataset;
    for (const alpha of [0.05, 0.29, 0.5]) {
      const result = await runAnalysis(weak, design.plan({ dictionaries: 5, nullDraws: 99, alpha, confirm: false }));
      expect(tableColumn(result, 'Status').map((status) => status === 'Selected')).toEqual(
        tableColumn(result, 'Adjusted p').map((p) => p <= alpha),
      );
    }
  });

  it('remembers the noise outcomes for another outcome, unless they are that outcome shuffled', async () => {
    const other = design.withOutcome().dataset;
    const groups = async (table, nulls) => {
      let count = 0;
      const progress = (fraction, stage) => (count += Number(fraction > 0 && stage.startsWith('Searching')));
      await runAnalysis(table, design.plan({ ...QUICK, nulls }, 77), { progress });
      return count;
    };
    expect([await groups(dataset, 'gaussian'), await groups(other, 'gaussian')]).toEqual([5, 1]);
    expect([await groups(dataset, 'permutation'), await groups(other, 'permutation')]).toEqual([5, 5]);
    expect(await groups(changed('x1', Math.abs), 'gaussian')).toBe(5);
  });

  it.each(['simplex', 'admm-cosine'])('gives the same threshold on two threads by %s', async (solver) => {
    const threads = createThreads(new URL('../../../../dist/worker.js', import.meta.url), 2);
    const long = design.plan({ dictionaries: 15, nullDraws: 99, solver }, 5);
    try {
      // Another unit for one predictor, so that nothing is remembered from the first run.
      const parallel = await runAnalysis(
        changed('x1', (x) => 3 * x),
        long,
        { threads },
      );
      expectClose(tableColumn(parallel, 'Adjusted p'), tableColumn(await runAnalysis(dataset, long), 'Adjusted p'), 0);
    } finally {
      await threads.close();
    }
  });

  it("gives Justice Pursuit's coefficients in the file's units, by count or by threshold", async () => {
    const pursuit = { variant: 'justice-pursuit', confirm: false };
    for (const cut of [{ keep: 3 }, { threshold: 4 }]) {
      const { estimates } = await runAnalysis(
        changed('y', (y) => 10 * y),
        design.plan({ ...pursuit, ...cut }),
      );
      expect(field(estimates, 'term').toSorted()).toEqual(truthNames);
      expectClose(
        field(estimates, 'estimate'),
        estimates.map(({ term }) => 10 * truth.get(term)),
        3,
      );
    }
  });

  it('points to a mistyped outcome, in the window only', async () => {
    const result = await runAnalysis(
      changed('y', (y, row) => y + (row === 41 ? 30 : 0)),
      design.plan({ ...QUICK, outliers: true }),
    );
    const table = result.exhibits.find(({ patientLevel }) => patientLevel);
    expect(table.rows[0][0]).toBe(42);
    expectClose([table.rows[0][1]], [30], 4);
    expect(result.adjustments.join()).toMatch(/shuffling/);
  });
});

describe('the confirmation', () => {
  it('drops what the search wrongly kept, and reports the complete-case fit of the rest with its own rows', async () => {
    const result = await runAnalysis(
      changed('y', (y, row) => (row === 0 ? NaN : y)),
      design.plan({ dictionaries: 9, keep: 7 }),
    );
    expect(result.selected.toSorted()).toEqual(truthNames);
    expect(tableColumn(result, 'Status').filter((status) => status === 'Selected only')).toHaveLength(4);
    const ordinary = await runAnalysis(
      changed('y', (y, row) => (row === 0 ? NaN : y)),
      {
        method: 'complete-case',
        roles: { outcome: ['y'], predictors: result.selected },
      },
    );
    for (const name of ['estimate', 'se'])
      expectClose(field(result.estimates, name), field(ordinary.estimates, name), 1e-10);
    expect(result.rowsUsed).toBe(79);
    expect(JSON.stringify(resultBlocks(result))).toContain(`Refit on complete rows (${ordinary.rowsUsed} rows)`);
  });

  it('confirms nothing without 20 residual degrees of freedom, and says so', async () => {
    const tiny = sparseDesign({ rows: 21, width: 4, missing: 0, seed: 2 });
    const result = await runAnalysis(tiny.withOutcome({ effects: 1, size: 3 }).dataset, tiny.plan(QUICK));
    expect(result.selected).toEqual([]);
    expect(result.headline).toMatch(/none was confirmed.*Selected, but not confirmed/);
    expect(result.warnings.join()).toMatch(/could not be tested/);
  });

  it('has the F tail of R', () => {
    // pf(c(3.2, 40), c(4, 7), c(25, 9000), lower.tail = FALSE)
    expectRelative([fUpperTail(3.2, 4, 25), fUpperTail(40, 7, 9000)], [2.980829240954e-2, 8.791618645182e-56], 1e-8);
  });

  it('pools rare levels, keeps a factor whole, prefers it to its grouping, and scores new rows by its own levels', async () => {
    const codes = Array.from({ length: 80 }, (_, row) => (row < 6 ? 4 + (row % 2) : row % 4));
    const site = factorColumn('site', codes, ['a', 'b', 'c', 'd', 'e', 'f']);
    const region = factorColumn(
      'region',
      codes.map((code) => Number(code === 1 || code === 2)),
    );
    const table = withColumns(
      changed('y', (y, row) => y + [0, 5, 8, -4, 0, 0][codes[row]]),
      site,
      region,
    );
    const result = await runAnalysis(table, adding('site', 'region'));
    expect(result.selected.toSorted()).toEqual(['site', ...truthNames]);
    const levels = result.estimates.filter(({ column }) => column === 'site');
    expect(field(levels, 'term')).toEqual(['site=b', 'site=c', 'site=d', 'site=rare levels']);
    expectClose(field(levels, 'estimate'), [5, 8, -4, 0], 0.8);
    expect(result.warnings.join()).not.toMatch(/could not be tested/);
    expect(tableColumn(result, 'Status')).toContain('Selected, redundant');

    const { inputs, parameters } = result.fitted;
    expect(inputs.find(({ name }) => name === 'site')).toMatchObject({
      levels: site.levels,
      knownLevels: [0, 1, 2, 3, 4, 5],
    });
    const [predictions] = robustLassoZero.apply(
      parameters,
      inputs.map(({ name }) => columnNamed(table, name)),
    );
    expectClose(predictions.values, result.rowOutputs[0].values, 1e-12);
  });
});

describe('bad input', () => {
  it('leaves out constants and duplicates, and says so', async () => {
    const twin = numberColumn(
      'z',
      valuesOf(truthNames[0]).map((x) => 5 - 2 * x),
    );
    const result = await runAnalysis(
      withColumns(dataset, twin, numberColumn('flat', new Array(80).fill(0.1))),
      adding('z', 'flat'),
    );
    expect(result.adjustments.join()).toMatch(/constant.*"flat".*duplicates: "z"/);
    expect(result.exhibits).toEqual((await runAnalysis(dataset, plan)).exhibits);
  });

  it.each([
    [
      /must be continuous or count/,
      withColumns(
        dataset,
        factorColumn(
          'y',
          valuesOf('y').map((y) => Number(y > 0)),
        ),
      ),
      {},
    ],
    [/only the values -1 and 1/, changed('y', Math.sign), {}],
    [/only the values 0, 1 and 2/, changed('y', (_, row) => row % 3, 'count'), {}],
    [/only 19 rows/, changed('y', (y, row) => (row < 19 ? y : NaN)), {}],
    [/"x1" is a copy/, changed('x1', (x, row) => 0 * x + 3 * valuesOf('y')[row]), {}],
    [/cannot find its own threshold/, dataset, { variant: 'justice-pursuit' }],
    [/always solved exactly/, dataset, { variant: 'justice-pursuit', keep: 2, solver: 'admm-cosine' }],
    [/not both/, dataset, { keep: 2, threshold: 1 }],
    [/discounts no row/, dataset, { variant: 'plain', outliers: true }],
    [/at least 999 noise outcomes/, dataset, { alpha: 0.001 }],
    [
      /at most 1,000 rows/,
      sparseDesign({ rows: 1001, width: 12, seed: 1 }).withOutcome().dataset,
      { solver: 'simplex' },
    ],
  ])('refuses before the run: %s', (message, table, options) => {
    expect(checkPlan(table, design.plan(options))).toContainEqual(
      expect.objectContaining({ severity: 'refusal', message: expect.stringMatching(message) }),
    );
  });

  it.each(['simplex', 'admm-cosine', 'admm-gaussian'])('refuses an outcome without noise by %s', async (solver) => {
    const whole = sparseDesign({ rows: 80, width: 12, missing: 0, seed: 1 }).withOutcome().dataset;
    const total = columnNamed(whole, 'x1').values.map((x, row) => x + columnNamed(whole, 'x2').values[row]);
    const run = runAnalysis(
      withColumns(whole, numberColumn('y', total)),
      design.plan({ ...QUICK, solver, confirm: false }),
    );
    await expect(run).rejects.toThrow(/No noise is left in "y"/);
  });

  it('warns of mostly missing columns, follow-up times and unconfirmed selections', () => {
    const random = new Random(1);
    const table = withColumns(
      changed('x1', (x) => (random.uniform() < 0.7 ? NaN : x)),
      numberColumn('d.time', valuesOf('y')),
    );
    const problems = checkPlan(table, {
      ...plan,
      roles: { ...plan.roles, outcome: ['d.time'] },
      options: { confirm: false },
    });
    expect(field(problems, 'message').join()).toMatch(/time to an event.*Over half.*"x1".*confirmation step is off/);
    expect(checkPlan(dataset, plan)).toEqual([]);
  });
});
