import { describe, expect, it } from 'vitest';
import { normalCdf } from '../../../../core/compute/distributions';
import { fromRows } from '../../../../core/compute/matrix';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { mean, sum } from '../../../../core/compute/vector';
import { prepareBatch } from '../../../../core/methods/mnar-clustering/batch';
import { drawCompletion } from '../../../../core/methods/mnar-clustering/draws';
import { climbDiagonal, climbFull, withDiagonalCovariance } from '../../../../core/methods/mnar-clustering/em';
import { exactProblem } from '../../../../core/methods/mnar-clustering/exact-fit';
import { expectedValues } from '../../../../core/methods/mnar-clustering/imputation';
import { expectRows } from '../../../../core/methods/mnar-clustering/likelihood';
import { missingGaussian } from '../../../../core/methods/mnar-clustering/missing-cell';
import { parameterCount } from '../../../../core/methods/mnar-clustering/mixture';
import { MODEL_NAMES, dependsOnValue } from '../../../../core/methods/mnar-clustering/models';
import { probitStart } from '../../../../core/methods/mnar-clustering/probit';
import { likelihoodConstant } from '../../../../core/methods/mnar-clustering/sample';
import { drawStarts } from '../../../../core/methods/mnar-clustering/starts';
import { maximise } from '../../../../core/methods/mnar-clustering/totals';
import { DESIGNS, simulateClusters } from '../../../support/cluster-design';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { sampleOf, simulateMixed } from './mixed-table';

function fitByEm(sample, model, k, iterations = 50) {
  const batch = prepareBatch(sample, plainBackend);
  const [totals] = drawStarts(batch, k, 1, new Random(1));
  const mixture = maximise(sample, batch.layout, model, totals);
  return climbDiagonal(batch, [{ model, mixture, trace: [], converged: false }], iterations)[0];
}

const { columns } = simulateMixed(200, 1).dataset;
const mixed = sampleOf(columns);
const continuous = sampleOf(simulateClusters(DESIGNS.zj, 200, 1).dataset.columns);
const logLikelihood = (sample, mixture) => expectRows(sample, mixture).logLikelihood;
function expectCompletion(sample, mixture) {
  const { memberships, logLikelihood } = expectRows(sample, mixture);
  return { logLikelihood, completed: expectedValues(sample, mixture, memberships) };
}
const BY_VALUE = MODEL_NAMES.filter(dependsOnValue);

describe('exact identities', () => {
  it('MNARzj is an ignorable fit with the masks appended as binary columns (Theorem 2.1)', () => {
    const incomplete = columns.filter(({ missingCount }) => missingCount > 0);
    const masks = incomplete.map(({ name, values }) =>
      factorColumn(
        `~${name}`,
        values.map((value) => Number(Number.isNaN(value))),
      ),
    );
    const augmented = sampleOf([...columns, ...masks]);
    const maskTerm = sum(
      incomplete.map(({ missingCount: gaps }) => gaps * Math.log(gaps / 200) + (200 - gaps) * Math.log(1 - gaps / 200)),
    );
    // Both start from the same random partition, so every iteration must agree.
    const climb = (sample, model) => {
      const batch = prepareBatch(sample, plainBackend);
      const mixture = maximise(sample, batch.layout, model, drawStarts(batch, 3, 2, new Random(1))[1]);
      return climbDiagonal(batch, [{ model, mixture, trace: [], converged: false }], 60)[0].trace;
    };
    expectClose(
      climb(mixed, 'MNARzj'),
      climb(augmented, 'MCAR').map((value) => value - maskTerm),
      1e-8,
    );
  });

  it.each([
    ['MNARyz', 'MNARz', 3],
    ['MNARykz', 'MNARz', 3],
    ['MNARyzj', 'MNARzj', 3],
    ['MNARykzj', 'MNARzj', 3],
    ['MNARy', 'MNARz', 1],
    ['MNARyk', 'MNARz', 1],
  ])('%s at beta = 0 is %s with K = %s', (model, counterpart, k) => {
    const { mixture } = fitByEm(continuous, counterpart, k);
    const atZero = probitStart(continuous, model, mixture, 0);
    expectClose([logLikelihood(continuous, atZero)], [logLikelihood(continuous, mixture)], 1e-8);
  });

  it('the batched likelihood is the one summed row by row', () => {
    const [before, after] = [5, 6].map((iterations) => fitByEm(mixed, 'MNARz', 3, iterations));
    expectClose([after.trace.at(-1)], [logLikelihood(mixed, before.mixture)], 1e-8);
  });

  it('a full covariance that is diagonal changes neither the likelihood nor the imputations', () => {
    const mixture = probitStart(mixed, 'MNARykzj', fitByEm(mixed, 'MNARzj', 2).mixture, 1.5);
    const [diagonal, full] = [mixture, mixture.map((one) => withDiagonalCovariance(one, 3))].map((one) =>
      expectCompletion(mixed, one),
    );
    expectClose([full.logLikelihood], [diagonal.logLikelihood], 1e-8);
    // The chance is exact here, but the mean comes from 128 quasi-random points.
    full.completed.forEach((values, j) => expectClose(values, diagonal.completed[j], 0.005));
  });

  it('one Poisson has R’s likelihood', () => {
    // sum(dpois(c(0, 2, 3, 7), 3, log = TRUE)) + log(1 / 5) + 4 * log(4 / 5)
    const sample = sampleOf([numberColumn('n', [0, 2, 3, 7, NaN], 'count')]);
    expectClose([fitByEm(sample, 'MCAR', 1).trace.at(-1) + likelihoodConstant(sample)], [-12.32873266453], 1e-9);
  });

  it('counts the parameters of the paper’s nine models', () => {
    const [k, q] = [3, 6];
    const masks = [q, k, k * q, 1 + q, 1 + k * q, k + q, k + k * q, k * q + q, 2 * k * q];
    const { mixture } = fitByEm(continuous, 'MCAR', k, 1);
    expect(MODEL_NAMES.map((model) => parameterCount(continuous, model, mixture))).toEqual(
      masks.map((count) => count + 38),
    );
  });
});

it.each(['MCAR', 'MNARz', 'MNARzj'])('EM never lowers the likelihood of %s', (model) => {
  const start = fitByEm(mixed, model, 4, 1).mixture.map((one) => withDiagonalCovariance(one, 3));
  const full = climbFull(mixed, { model, mixture: start, trace: [], converged: false }, 60);
  for (const { trace } of [fitByEm(mixed, model, 4, 200), full]) {
    expect(trace.length).toBeGreaterThan(20);
    expect(Math.min(...trace.slice(1).map((value, index) => value - trace[index]))).toBeGreaterThan(-1e-8);
  }
});

describe('gaps that depend on the value', () => {
  it('has the chance and mean found by numerical integration', () => {
    const { logChance, mean } = missingGaussian(1, 4, -0.7, 1.5);
    expectClose([Math.exp(logChance), mean], [0.599859, 2.222122], 1e-6);
  });

  it.each(
    BY_VALUE.flatMap((model) => [
      [model, true],
      [model, false],
    ]),
  )('%s has the gradient of finite differences (centred: %s)', (model, centre) => {
    const sample = sampleOf(columns, centre);
    const { objective, free } = exactProblem(
      sample,
      model,
      probitStart(sample, model, fitByEm(sample, 'MNARzj', 2).mixture, 0.5),
    );
    const random = new Random(2);
    const point = Float64Array.from(free, ({ value }) => value + 0.2 * random.normal());
    const moved = (at, step) => objective(point.map((value, index) => (index === at ? value + step : value))).value;
    expectClose(
      objective(point).gradient,
      point.map((_, at) => (moved(at, 1e-5) - moved(at, -1e-5)) / 2e-5),
      1e-5,
    );
  });

  describe('with correlated features', () => {
    const [rho, alpha, beta] = [0.7, [-0.5, 0.2], [2, -1]];
    const covariance = fromRows([
      [1, rho],
      [rho, 1],
    ]);
    const mixture = [
      {
        proportion: 1,
        mean: [0.3, 0],
        variance: [1, 1],
        shares: [],
        missingRate: [],
        covariance,
        probit: { alpha, beta },
      },
    ];
    const features = continuous.features.slice(0, 2);
    const empty = (rowCount) => ({
      features,
      rowCount,
      gaussianCount: 2,
      values: features.map(() => new Float64Array(rowCount).fill(NaN)),
    });

    // The integral over both cells, on a grid.
    const grid = Array.from({ length: 161 }, (_, step) => step / 10 - 8);
    const points = grid.flatMap((u) =>
      grid.map((v) => {
        const y = [0.3 + u, rho * u + Math.sqrt(1 - rho ** 2) * v];
        const mass = (0.01 * Math.exp(-(u * u + v * v) / 2)) / (2 * Math.PI);
        return { y, mass: mass * normalCdf(alpha[0] + beta[0] * y[0]) * normalCdf(alpha[1] + beta[1] * y[1]) };
      }),
    );
    const chance = sum(points.map(({ mass }) => mass));
    const means = [0, 1].map((j) => sum(points.map(({ y, mass }) => mass * y[j])) / chance);

    it('integrates a row with nothing observed as a grid does', () => {
      const { logLikelihood, completed } = expectCompletion(empty(1), mixture);
      expectClose([logLikelihood], [Math.log(chance)], 0.001);
      expectClose(completed.map(mean), means, 0.005);
    });

    it('draws its cells with those means', () => {
      const draws = drawCompletion(empty(4000), mixture, [new Float64Array(4000).fill(1)], new Random(1), 30);
      expectClose(draws.map(mean), means, 4 / Math.sqrt(4000));
    });
  });
});
