import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { fromRows } from '../../../../core/compute/matrix';
import { generalGradient, independentGradient } from '../../../../core/methods/debiased-sgd/gradient';
import { limitThinning } from '../../../../core/methods/richardson-sgd/thinning';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { columnNamed, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { ROLES, simulateRegression } from '../../../support/regression-design';
import { loadSample } from '../../../support/sample';

const run = (dataset, plan = {}) => runAnalysis(dataset, { method: 'debiased-sgd', roles: ROLES, ...plan });

// Expected values: R 4.2.2 lm(albumin ~ age + sex + bili), with sandwich::vcovHC(type = "HC0").
it('equals least squares and its sandwich when nothing is missing', async () => {
  const { estimates } = await run(await loadSample(), {
    roles: { outcome: ['albumin'], predictors: ['age', 'sex', 'bili'] },
  });
  expectClose(
    field(estimates, 'estimate'),
    [3.979387041928, -0.007738378956088, 0.07301292896418, -0.03010887498098],
    1e-10,
  );
  expectRelative(
    field(estimates, 'se'),
    [0.09023062322683, 0.001773838376121, 0.06954390890103, 0.005015812372323],
    1e-10,
  );
});

const [X, BETA, Y, P] = [[1, 2, -1], [0.5, -1, 2], 1, [0.9, 0.8, 0.7]];
const MASKS = [...Array(8).keys()].map((bits) => [0, 1, 2].map((j) => (bits >> j) & 1));
const zeroFilled = (mask) => X.map((value, j) => (mask[j] ? 0 : value));

describe.each([
  ['published', independentGradient(P)],
  ['general', generalGradient(fromRows(P.map((first, j) => P.map((second, k) => (j === k ? first : first * second)))))],
])('the %s gradient', (_, rowGradient) => {
  const gradientAt = (mask) => {
    const gradient = new Float64Array(3);
    rowGradient(zeroFilled(mask), Y, BETA, gradient);
    return gradient;
  };

  it('matches a case worked independently, and averages to the complete gradient', () => {
    expectClose(gradientAt([0, 1, 0]), [-3.730159, 0, 3.492063], 1e-6);
    const chance = (mask) => P.reduce((product, p, j) => product * (mask[j] ? 1 - p : p), 1);
    const average = X.map((_, j) => MASKS.reduce((total, mask) => total + chance(mask) * gradientAt(mask)[j], 0));
    expectClose(average, [-4.5, -9, 4.5], 1e-12);
  });

  it.each(MASKS)("equals Richardson's limit form of order 2 for the mask %d%d%d", (...mask) => {
    const odds = fromRows([P.map((p, j) => (mask[j] ? 0 : (1 - p) / p))]);
    const expected = [0, 0, 0];
    limitThinning({ units: X, missing: Uint8Array.from(mask) }, odds, 2).thin(0, undefined, (weight, hidden) => {
      const x = zeroFilled(hidden);
      const residual = x.reduce((total, value, j) => total + value * BETA[j], -Y);
      x.forEach((value, j) => (expected[j] += weight * residual * value));
    });
    expectClose(gradientAt(mask), expected, 1e-12);
  });
});

describe('on simulated tables', () => {
  const dataset = simulateRegression({ family: 'linear', seed: 1 });

  it('gives no intervals for one pass or for a penalised fit, and says that the pass falls short', async () => {
    const pass = await run(dataset, { options: { form: 'sgd' } });
    expect(pass.warnings.join()).toContain('not converged');
    const penalised = await run(dataset, { options: { ridge: 0.5 } });
    expect([...pass.estimates, ...penalised.estimates].some((estimate) => 'se' in estimate)).toBe(false);
  });

  it('cross-validates a small penalty for a strong signal, and a large one for none', async () => {
    const options = { tuneRidge: true };
    const unrelated = withColumns(dataset, columnNamed(simulateRegression({ family: 'linear', seed: 2 }), 'y'));
    expect((await run(dataset, { options })).statistics.ridge).toBeLessThan(0.05);
    expect((await run(unrelated, { options })).statistics.ridge).toBeGreaterThan(0.1);
  });

  it('warns when the data speak against MCAR', async () => {
    expect((await run(simulateRegression({ family: 'linear', gaps: 'mar', seed: 1 }))).warnings.join()).toContain(
      'against MCAR',
    );
  });
});

describe('with pairs observed on different rows', () => {
  // a goes with b, and b with c, but a goes against c: no table without gaps could do that.
  const column = (name, signs) =>
    numberColumn(
      name,
      Array.from({ length: 120 }, (_, row) => signs[row % 3] * Math.sin(row) + Math.cos(row * name.charCodeAt(0)) / 9),
    );
  const [y, a, b] = [column('y', [1, 1, 1]), column('a', [1, NaN, 1]), column('b', [1, 1, NaN])];
  const roles = { outcome: ['y'], predictors: ['a', 'b', 'c'] };

  it('withholds intervals when the correlations contradict one another', async () => {
    const result = await run(datasetFromColumns([y, a, b, column('c', [NaN, 1, -1])]), { roles });
    expect(result.warnings.join()).toContain('contradict');
    expect(result.estimates[1].se).toBeUndefined();
  });

  it('refuses a pair never observed together', async () => {
    const dataset = datasetFromColumns([y, a, b, column('c', [NaN, 1, NaN])]);
    await expect(run(dataset, { roles })).rejects.toThrow('"a" and "c" are never observed together');
  });
});
