import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { createThreads } from '../../../../core/compute/threads';
import { meanImputer } from '../../../../core/methods/richardson-sgd/imputers/imputer';
import { buildIncompleteDesign } from '../../../../core/methods/richardson-sgd/incomplete-design';
import { meanFillEquation } from '../../../../core/methods/richardson-sgd/mean-fill-equation';
import { fitMissingness, hidingOdds } from '../../../../core/methods/richardson-sgd/missingness';
import { limitThinning } from '../../../../core/methods/richardson-sgd/thinning';
import { buildVersions, versionEquation } from '../../../../core/methods/richardson-sgd/versions';
import { FAMILIES } from '../../../../core/models/family';
import { columnNamed, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { ROLES, simulateRegression, trueCoefficients } from '../../../support/regression-design';
import { loadSample } from '../../../support/sample';

const sample = await loadSample();
const run = (dataset, plan, settings?) =>
  runAnalysis(dataset, { method: 'richardson-sgd', roles: ROLES, mechanism: 'mcar', ...plan }, settings);
const detail = (result, label) => result.details.find((entry) => entry.label === label)?.value;

// Expected values: R 4.2.2 glm on age, sex and bili, with sandwich::vcovHC(type = "HC0").
describe.each(['limit', 'polished'])('with nothing missing, the %s form', (form) => {
  it.each([
    [
      'albumin',
      {},
      [3.979387041928, -0.007738378956088, 0.07301292896418, -0.03010887498098],
      [0.09023062322683, 0.001773838376121, 0.06954390890103, 0.005015812372323],
    ],
    [
      'status',
      { event: '2' },
      [-4.558252887289, 0.05958696525034, 0.5560959140939, 0.3308166430947],
      [0.69263311695, 0.01215308738441, 0.3805167994793, 0.0654137717358],
    ],
    [
      'time',
      { family: 'poisson' },
      [8.131898739821, -0.007177101480722, 0.02731842444277, -0.08145785494679],
      [0.1235395303172, 0.002404615165722, 0.09243015528211, 0.01024666122335],
    ],
  ])('equals glm and its sandwich for %s', async (outcome, options, estimates, errors) => {
    const roles = { outcome: [outcome], predictors: ['age', 'sex', 'bili'] };
    const result = await run(sample, { roles, options: { ...options, form } });
    expectClose(field(result.estimates, 'estimate'), estimates, 1e-8);
    expectRelative(field(result.estimates, 'se'), errors, 1e-8);
  });
});

describe.each(['linear', 'logistic', 'poisson'])('the mean-fill shortcut, %s', (family) => {
  it.each([0, 1, 2])('equals the sum over built versions at order %d, with factors and merged columns', (order) => {
    const predictors = ['hepato', 'age', 'stage', 'chol', 'ast', 'platelet'].map((name) => columnNamed(sample, name));
    const design = buildIncompleteDesign(predictors);
    expect(field(design.units, 'names')).toEqual([['hepato', 'ast'], ['stage'], ['chol'], ['platelet']]);
    const odds = hidingOdds(design, fitMissingness(plainBackend, design, [predictors[1]]));
    const y = columnNamed(sample, 'sex').values;
    const problem = { backend: plainBackend, family: FAMILIES[family], design, y, imputer: meanImputer };
    const built = versionEquation(
      problem,
      buildVersions(problem, limitThinning(design, odds, order), 1, new Random(1)),
    );
    const shortcut = meanFillEquation(problem, odds, order);

    const w = Float64Array.from(design.terms, (_, k) => Math.sin(k + 1) / 3);
    expectClose(shortcut.evaluate(w).gradient, built.evaluate(w).gradient, 1e-9);
    expectClose(shortcut.evaluate(w).hessian.data, built.evaluate(w).hessian.data, 1e-9);
    expectClose(shortcut.contributions(w).data, built.contributions(w).data, 1e-10);
  });
});

describe('on one simulated table with known truth', () => {
  const expectNearTruth = (result, family) =>
    expectClose(field(result.estimates, 'estimate'), trueCoefficients(family), 3.5, field(result.estimates, 'se'));

  it.each(['mean', 'gaussian', 'knn', 'chained', 'forest'])(
    'the %s imputer gives the truth, and its SGD ends near the root',
    async (imputer) => {
      const dataset = simulateRegression({ family: 'linear', rows: 1000, seed: 1 });
      expectNearTruth(await run(dataset, { options: { imputer } }), 'linear');
      const sgd = await run(dataset, { options: { imputer, form: 'sgd', order: 2 } });
      expect(sgd.statistics.sgdDistance).toBeLessThan(1);
      expect(sgd.estimates[1].se).toBeUndefined();
    },
  );

  it('removes a bias of mean fill that is many standard errors large', async () => {
    const result = await run(simulateRegression({ gaps: 'mar', rows: 20_000, seed: 1 }), {
      mechanism: 'mar',
      options: { imputer: 'mean' },
    });
    expectNearTruth(result, 'logistic');
    const truth = trueCoefficients('logistic');
    const plainErrors = result.comparisons[1].estimates.map(
      ({ estimate, se }, k) => Math.abs(estimate - truth[k]) / se,
    );
    expect(Math.max(...plainErrors)).toBeGreaterThan(5);
  });

  it('does not let a single gap shrink the intervals under MAR', async () => {
    const complete = simulateRegression({ gaps: 'none', seed: 1 });
    const oneGap = withColumns(complete, numberColumn('x1', columnNamed(complete, 'x1').values.with(0, NaN)));
    const [before, after] = [await run(complete, {}), await run(oneGap, { mechanism: 'mar' })];
    expectRelative(field(after.estimates, 'se'), field(before.estimates, 'se'), 0.01);
  });

  it('notices a panel, and warns if told to ignore it', async () => {
    const dataset = simulateRegression({ family: 'linear', gaps: 'panel', seed: 1 });
    const result = await run(dataset, {});
    expect(result.adjustments.join()).toContain('donor thinning');
    expectNearTruth(result, 'linear');
    expect((await run(dataset, { options: { masks: 'independent' } })).warnings.join()).toContain('badly biased');
  });

  it('warns that a short SGD run has not converged, and cuts a step that diverges', async () => {
    const dataset = simulateRegression({ family: 'linear', seed: 1 });
    expect((await run(dataset, { options: { form: 'sgd', epochs: 5, step: 0.01 } })).warnings.join()).toContain(
      'not converged',
    );
    expect((await run(dataset, { options: { form: 'sgd', epochs: 5, step: 10 } })).adjustments.join()).toContain(
      'diverged',
    );
  });

  it('uses the limit gradient, and says so, when C times a missing rate passes 1', async () => {
    const result = await run(simulateRegression({ seed: 1 }), { options: { form: 'polished', scale: 5 } });
    expect(result.adjustments.join()).toContain('gradient of the limit form');
    expect(detail(result, 'Values hidden')).toContain('exact weights');
  });

  it('bootstraps to about the sandwich errors, the same on one thread and two', async () => {
    const dataset = simulateRegression({ rows: 600, seed: 1 });
    const plan = { options: { intervals: 'bootstrap', imputer: 'mean' } };
    const threads = createThreads(new URL('../../../../dist/worker.js', import.meta.url), 2);
    const [single, threaded] = [await run(dataset, plan), await run(dataset, plan, { threads })];
    await threads.close();
    expect(threaded.estimates).toEqual(single.estimates);
    // 200 resamples estimate an SE to within 5%.
    const sandwich = await run(dataset, { options: { imputer: 'mean' } });
    expectRelative(field(single.estimates, 'se'), field(sandwich.estimates, 'se'), 0.2);
  });
});

describe('refuses, naming the column', () => {
  const dataset = simulateRegression({ seed: 1 });
  const [x5, y] = [columnNamed(dataset, 'x5').values, columnNamed(dataset, 'y').values];
  const withGaps = (isMissing) =>
    withColumns(
      dataset,
      numberColumn(
        'x1',
        y.map((_, row) => (isMissing(row) ? NaN : Math.sin(row))),
      ),
    );

  it('a column that is nearly all missing', async () => {
    await expect(
      run(
        withGaps((row) => row % 20),
        {},
      ),
    ).rejects.toThrow(/"x1" has only 100 observed values/);
  });

  it('a column that some patients never have, under MAR', async () => {
    await expect(
      run(
        withGaps((row) => x5[row] > 0.5),
        { mechanism: 'mar' },
      ),
    ).rejects.toThrow(/"x1" more than a 90% chance/);
  });

  it('an auxiliary column with gaps', async () => {
    const roles = { outcome: ['y'], predictors: ['x1'], auxiliary: ['x2'] };
    await expect(run(dataset, { roles, mechanism: 'mar' })).rejects.toThrow(/auxiliary column "x2"/);
  });
});
