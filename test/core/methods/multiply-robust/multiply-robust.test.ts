import { describe, expect, it } from 'vitest';
import { adviseMethods } from '../../../../core/analysis/advice';
import { checkPlan } from '../../../../core/analysis/check';
import { runAnalysis } from '../../../../core/analysis/run';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { range, sum } from '../../../../core/compute/vector';
import { fitMultiplyRobust } from '../../../../core/methods/multiply-robust/estimator';
import { buildProblem, resampled, seenFirst } from '../../../../core/methods/multiply-robust/problem';
import { prepareStudy } from '../../../../core/methods/multiply-robust/study';
import { resolvePlan } from '../../../../core/analysis/resolve';
import { findMethod } from '../../../../core/methods/registry';
import { originalCoefficients } from '../../../../core/models/estimates';
import { takeRows } from '../../../../core/table/column';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { readDataset } from '../../../../core/table/read';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, field } from '../../../support/expect';
import {
  ACTG_ROLES,
  ACTG_TABLE,
  comparatorEstimates,
  HAN_ROLES,
  hanModels,
  simulateHan,
} from '../../../support/multiply-robust-design';
import { hasShared, sharedPath } from '../../../support/shared';

const method = 'multiply-robust';
const planOf = (options = {}, roles = HAN_ROLES) => ({ method, roles, options: { intervals: 'none', ...options } });
const run = (dataset, options?, roles?) => runAnalysis(dataset, planOf(options, roles), { backend: plainBackend });
const values = ({ estimates }) => field(estimates, 'estimate');
const weightsOf = ({ rowOutputs }) => rowOutputs.find(({ name }) => name === '.weight').values;
const han = simulateHan({ rows: 400, seed: 1 });
const valuesOf = (name) => columnNamed(han, name).values;
const isSeen = (row) => !Number.isNaN(valuesOf('y')[row]);
const atRows = (rows) => datasetFromColumns(han.columns.map((column) => takeRows(column, rows)));
const withAuxiliary = (name) => ({ ...HAN_ROLES, auxiliary: [name] });
const COMPARATORS = ['Inverse weighting', 'Outcome regression', 'Doubly robust', 'Doubly robust, normalised'];

describe.skipIf(!hasShared)('ACTG 175', () => {
  it('reproduces table 6 of Han (2014), and an independent calculation of the rest', async () => {
    const dataset = await readDataset(sharedPath('data/actg175.csv'));
    const result = await run(dataset, { intervals: 'sandwich' }, ACTG_ROLES);
    expectClose(values(result), ACTG_TABLE.estimates, 1e-3);
    expectClose(values(result.comparisons[0]), ACTG_TABLE.completeCases, 1e-3);
    expectClose([result.estimates[1].se], [10.087], 1e-3);
    expectClose([result.statistics.effectiveSampleSize], [1125.2], 0.05);
  });
});

// From the paper's equations written in R 4.2.2 with glm and qr.solve: the estimates, then each comparator's slope of x1.
it.each([
  [
    'linear',
    [3.411828901, 0.45870116, 2.313667554, 1.208478067, 0.83409767],
    [0.575535083, 0.441062948, 0.482628821, 0.476295456],
  ],
  [
    'logistic',
    [-3.329673397, 0.563462064, 0.871003255, 0.668493466, -0.344807178],
    [0.511800452, 0.486508091, 0.535204724, 0.535830663],
  ],
  [
    'poisson',
    [-0.474036364, 0.205577702, 0.305172908, 0.203104736, -0.284492722],
    [0.20581957, 0.198139564, 0.197077942, 0.197082682],
  ],
])('agrees with R on a %s model with two working models of each kind', async (family, estimates, slopes) => {
  // The comparators use the first propensity model; under a saturated one, normalising would change nothing.
  const models = { ...hanModels('1111'), propensityColumns: 'x1,x2,x3,x4,s1', secondPropensityColumns: 's2' };
  const result = await run(simulateHan({ rows: 400, seed: 1, family }), { family, ...models });
  expectClose(values(result), estimates, 1e-7);
  expectClose(
    COMPARATORS.map((label) => comparatorEstimates(result, label)[0].estimate),
    slopes,
    1e-7,
  );
  expect(result.statistics.constraints).toBe(12);
});

describe('exact identities', () => {
  const problemOf = (options) => {
    const study = prepareStudy(resolvePlan(han, planOf(options), findMethod(method)).inputs);
    return { study, problem: buildProblem(plainBackend, study) };
  };

  it('has weights that total 1 and meet every constraint', () => {
    const { weights, constraints } = fitMultiplyRobust(plainBackend, problemOf(hanModels('1111')).problem);
    const { columns, data } = constraints.g;
    const means = [...range(columns)].map((j) => sum(weights.map((weight, row) => weight * data[row * columns + j])));
    expectClose([sum(weights), ...means], [1, ...new Array(12).fill(0)], 1e-8);
  });

  it('is unchanged when each model is listed twice', async () => {
    const twice = await run(han, { secondPropensityTerms: 'main', secondOutcomeTerms: 'main' });
    expectClose(values(twice), values(await run(han)), 1e-8);
    expect(twice.adjustments.join()).toMatch(
      /second model for being recorded adds nothing.*second model for the outcome/,
    );
  });

  it('is inverse weighting under one saturated propensity model, and exports those weights', async () => {
    const result = await run(han, hanModels('1000'));
    const { columns, rows } = result.exhibits.find(({ title }) => title === 'Simpler estimators');
    expectClose(values(result).slice(1), field(rows, field(columns, 'heading').indexOf('Inverse weighting')), 1e-8);
    const inverseShare = (level) => {
      const rows = range(400).filter((row) => valuesOf('s2')[row] === level);
      return rows.length / rows.filter(isSeen).length;
    };
    expectClose(
      weightsOf(result),
      valuesOf('s2').map((level, row) => (isSeen(row) ? inverseShare(level) : 0)),
      1e-8,
    );
  });

  it.each(['linear', 'logistic'])(
    'is the complete-case fit under a %s outcome model on the predictors alone',
    async (family) => {
      const options = { propensityColumns: '', outcomeColumns: 'x1,x2,x3,x4' };
      const result = await run(simulateHan({ rows: 400, seed: 1, family }), options);
      expectClose(values(result), values(result.comparisons[0]), 1e-8);
      expect(result.warnings.join()).toMatch(/this is the complete-case estimate/);
    },
  );

  it('fits a resample given as counts as it fits the repeated rows', async () => {
    const { study, problem } = problemOf(hanModels('1111'));
    const counts = new Float64Array(400).map((_, row) => row % 3);
    const { coefficients } = fitMultiplyRobust(plainBackend, resampled(plainBackend, problem, counts));
    const rows = [...seenFirst(study.seen)].flatMap((row, index) => new Array(counts[index]).fill(row));
    const repeated = await run(atRows(rows), hanModels('1111'));
    expectClose(originalCoefficients(problem.terms, problem.scaling, coefficients), values(repeated), 1e-8);
  });

  it('is an ordinary fit when no outcome is missing', async () => {
    const complete = atRows(range(400).filter(isSeen));
    const ordinary = await runAnalysis(
      complete,
      { method: 'complete-case', roles: { ...HAN_ROLES, auxiliary: [] } },
      { backend: plainBackend },
    );
    expectClose(values(await run(complete)), values(ordinary), 1e-8);
  });
});

describe('awkward data', () => {
  it('drops a constant column, and says so', async () => {
    const dataset = withColumns(han, numberColumn('site', new Float64Array(400).fill(1)));
    const result = await run(dataset, {}, { ...HAN_ROLES, auxiliary: [...HAN_ROLES.auxiliary, 'site'] });
    expectClose(values(result), values(await run(han)), 1e-8);
    expect(result.adjustments.join()).toMatch(/same value in every row: "site"/);
  });

  it('drops a term that repeats another, and says so', async () => {
    const result = await run(withColumns(han, numberColumn('copy', valuesOf('x1'))), {}, withAuxiliary('copy'));
    expect(result.adjustments.join()).toMatch(/model for the outcome lost 1 term/);
  });

  it('bootstraps a single gap, which many resamples lack', async () => {
    const rows = range(100).filter((row) => isSeen(row) || row === valuesOf('y').findIndex(Number.isNaN));
    const result = await run(atRows(rows), { intervals: 'bootstrap', resamples: 20, ...hanModels('1000') });
    expect(result.estimates.every(({ se }) => se > 0)).toBe(true);
  });

  it('warns of separation in either kind of model', async () => {
    const events = simulateHan({ rows: 400, seed: 1, family: 'logistic' });
    const sure = columnNamed(events, 'y').values.map((event, row) => Number(event === 1 && row % 4 === 0));
    const { warnings } = await run(withColumns(events, factorColumn('sure', sure)), {}, withAuxiliary('sure'));
    expect(warnings.join()).toMatch(/"sure" tells perfectly.*model for the outcome predicts some rows perfectly/);
  });

  it.each(['0100', '1100', '0010'])('warns of poor positivity with the models %s', async (digits) => {
    expect((await run(han, hanModels(digits))).warnings.join()).toMatch(/poor positivity/);
  });

  it('warns when there are under 10 rows to a constraint', () => {
    expect(field(checkPlan(atRows(range(120)), planOf(hanModels('1111'))), 'message').join()).toMatch(/12 constraints/);
  });

  const gappy = (name) => withColumns(han, numberColumn(name, valuesOf(name).with(3, NaN)));
  const unseenLevel = factorColumn(
    'x2',
    valuesOf('x2').map((level, row) => (isSeen(row) ? level : 2)),
    ['a', 'b', 'c'],
  );
  const apart = numberColumn(
    's1',
    valuesOf('s1').map((value, row) => value + (isSeen(row) ? 0 : 100)),
  );
  it.each([
    ['a gap in a predictor', gappy('x3'), {}, /"x3" has some: use /],
    ['a gap in an auxiliary column', gappy('s3'), {}, /"s3" has some: take it out/],
    ['a level with no outcome', withColumns(han, unseenLevel), {}, /"x2" is "c"/],
    ['too few rows for the constraints', atRows(range(18)), hanModels('1111'), /12 constraints, which is too many/],
    ['too few rows for a working model', atRows(range(40)), { outcomeTerms: 'interactions' }, /outcome has 34 terms/],
    ['no working model', han, hanModels('0000'), /No working model/],
    ['a sandwich without a propensity model', han, { ...hanModels('0010'), intervals: 'sandwich' }, /Sandwich/],
    ['recorded rows unlike all others', withColumns(han, apart), {}, /cannot be weighted to match/],
  ])('refuses %s', async (_, dataset, options, message) => {
    await expect(run(dataset, options)).rejects.toThrow(message);
  });
});

it('comes next to multiple imputation where only the outcome has gaps and there are auxiliary columns', () => {
  const advice = adviseMethods(han, { question: 'regression', roles: HAN_ROLES, mechanism: 'mar' });
  expect(field(advice, 'method').slice(0, 2)).toEqual(['mice', method]);
});

it('starts a tipping point from multiple imputation, and says so', () => {
  const problems = checkPlan(han, { ...planOf(hanModels('1111')), procedure: { kind: 'sensitivity', column: 'y' } });
  expect(field(problems, 'severity')).not.toContain('refusal');
  expect(field(problems, 'message').join()).toMatch(/not from Multiply robust weighting/);
});
