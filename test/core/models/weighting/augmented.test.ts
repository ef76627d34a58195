import { describe, expect, test } from 'vitest';
import { rowOf } from '../../../../core/compute/matrix';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { buildDesign } from '../../../../core/models/design-matrix';
import { covariateModel, describeCovariate } from '../../../../core/models/weighting/augmented/covariate';
import { augmentedDerivatives } from '../../../../core/models/weighting/augmented/equation';
import { solveAugmented } from '../../../../core/models/weighting/augmented/solve';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';

const ROWS = 80;
const grid = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, k) => from + k * step);
const logNormal = (value, mean, logSd) => -logSd - ((value - mean) * Math.exp(-logSd)) ** 2 / 2;

const OUTCOMES = {
  linear: { draw: (eta, random) => eta + random.normal(), log: logNormal },
  logistic: {
    draw: (eta, random) => Number(random.uniform() < 1 / (1 + Math.exp(-eta))),
    log: (y, eta) => -Math.log1p(Math.exp(y ? -eta : eta)),
  },
  poisson: {
    draw: (eta, random) => Math.floor(-Math.log(random.uniform()) * Math.exp(eta)),
    log: (y, eta) => y * eta - Math.exp(eta),
  },
};

// Each density is written out, for a variable v on an even `support`; `toLatent` and `fromLatent` go between z and v.
const scaled = (z, { terms }) => z.map((value, j) => (value - terms[j].centre) / terms[j].scale);
const COVARIATES = {
  categorical: {
    draw: (random) => [random.integer(3)],
    support: [[0], [1], [2]],
    toLatent: (z) => z,
    terms: ([v], covariate) => scaled([Number(v === 1), Number(v === 2)], covariate),
    log: ([v], x, a) => {
      const odds = [1, Math.exp(a[0] + a[1] * x), Math.exp(a[2] + a[3] * x)];
      return Math.log(odds[v] / (odds[0] + odds[1] + odds[2]));
    },
  },
  normal: {
    draw: (random) => [random.normal()],
    support: grid(-8, 8, 0.25).map((v) => [v]),
    toLatent: scaled,
    terms: (v) => v,
    log: ([v], x, a) => logNormal(v, a[0] + a[1] * x, a[2]),
  },
  logNormal: {
    draw: (random) => [Math.exp(0.3 * random.normal())],
    support: grid(-8, 8, 0.125).map((v) => [v]),
    toLatent: ([z], { logScaling }) => [(Math.log(z) - logScaling.centre) / logScaling.scale],
    terms: ([v], own) => scaled([Math.exp(own.logScaling.centre + own.logScaling.scale * v)], own),
    log: ([v], x, a) => logNormal(v, a[0] + a[1] * x, a[2]),
  },
  exponential: {
    draw: (random) => [-Math.log(random.uniform())],
    support: grid(-20, 4, 0.125).map((v) => [v]),
    toLatent: ([z], { terms }) => [Math.log(z / terms[0].centre)],
    terms: ([v], covariate) => scaled([Math.exp(v) * covariate.terms[0].centre], covariate),
    log: ([v], x, a) => v + a[0] + a[1] * x - Math.exp(v + a[0] + a[1] * x),
  },
  pair: {
    draw: (random) => [random.normal(), random.normal()],
    support: grid(-7, 7, 0.5).flatMap((first) => grid(-7, 7, 0.5).map((second) => [first, second])),
    toLatent: scaled,
    terms: (v) => v,
    log: (v, x, a) => logNormal(v[0], a[0] + a[1] * x, a[2]) + logNormal(v[1], a[3] + a[4] * x + a[5] * v[0], a[6]),
  },
};

function simulate(family, kind) {
  const random = new Random(1);
  const rows = Array.from({ length: kind === 'categorical' ? 3 * ROWS : ROWS }, () => {
    const [x, z] = [random.normal(), COVARIATES[kind].draw(random)];
    const y = OUTCOMES[family].draw(0.3 * x + 0.4 * z[0] - 0.5, random);
    return { x, y, z: random.uniform() < 0.7 ? z : z.map(() => NaN) };
  });
  const columns = rows[0].z.map((_, j) => {
    const values = rows.map(({ z }) => z[j]);
    return kind === 'categorical' ? factorColumn('z', values, ['a', 'b', 'c']) : numberColumn(`z${j}`, values);
  });
  const { x } = buildDesign([
    numberColumn(
      'x',
      rows.map((row) => row.x),
    ),
  ]);
  const covariate = describeCovariate(columns, kind === 'logNormal' || kind === 'exponential' ? kind : 'normal');
  const problem = {
    family,
    x,
    y: Float64Array.from(rows, ({ y }) => y),
    offset: Float64Array.from(rows, () => 0.2 * random.normal()),
    covariate: covariateModel(covariate, columns, x),
    h: Float64Array.from(rows, ({ z }) => Number(!Number.isNaN(z[0]))),
    counts: Float64Array.from(rows, () => random.integer(4)),
  };
  return { rows, covariate, problem };
}

const nudged = (parameters, position, by) => parameters.with(position, parameters[position] + by);
const CASES = Object.keys(OUTCOMES).flatMap((family) => Object.keys(COVARIATES).map((kind) => [family, kind]));

describe.each(CASES)('a %s outcome with a %s covariate', (family, kind) => {
  const { rows, covariate, problem } = simulate(family, kind);

  test('with h = r, the root maximises the observed likelihood, integrated here on an even grid', () => {
    const { support, toLatent, terms, log } = COVARIATES[kind];
    const size = 2 + covariate.terms.length;
    const logLikelihood = (t) => {
      const a = t.subarray(size + Number(family === 'linear'));
      return rows.reduce((total, { y, z }, row) => {
        const x = problem.x.data[2 * row + 1];
        const density = (problem.h[row] ? [toLatent(z, covariate)] : support).reduce((mass, v) => {
          const eta = terms(v, covariate).reduce((sum, term, j) => sum + t[2 + j] * term, t[0] + t[1] * x);
          return mass + Math.exp(OUTCOMES[family].log(y, eta + problem.offset[row], t[size]) + log(v, x, a));
        }, 0);
        return total + problem.counts[row] * Math.log(density);
      }, 0);
    };
    const { parameters } = solveAugmented(plainBackend, problem);
    const slopes = parameters.map(
      (_, k) => (logLikelihood(nudged(parameters, k, 1e-5)) - logLikelihood(nudged(parameters, k, -1e-5))) / 2e-5,
    );
    expectClose(
      slopes,
      slopes.map(() => 0),
      1e-4 * ROWS,
    );
  });

  test('with signed weights, A is the numerical derivative of the equation', () => {
    const weighted = { ...problem, h: problem.h.map((seen, row) => seen * (1.1 + (row % 3) / 3)) };
    const { parameters } = solveAugmented(plainBackend, weighted);
    const nodes = kind === 'pair' ? 12 : 64;
    const at = (t) => augmentedDerivatives(plainBackend, weighted, { parameters: t, nodes, ridge: 0.5 }, 'full');
    const { hessian } = at(parameters);
    parameters.forEach((_, k) => {
      const [above, below] = [1e-5, -1e-5].map((by) => at(nudged(parameters, k, by)).gradient);
      expectClose(
        rowOf(hessian, k),
        above.map((value, j) => (value - below[j]) / 2e-5),
        1e-4 * ROWS,
      );
    });
  });
});

test('a covariate that does not enter the outcome model leaves least squares on all rows', () => {
  const { problem } = simulate('linear', 'normal');
  const plain = { ...problem, entering: [], offset: undefined, counts: undefined, h: problem.h.map((r) => 1.4 * r) };
  const { coefficients } = solveAugmented(plainBackend, plain);
  const x = problem.y.map((_, row) => problem.x.data[2 * row + 1]);
  expect(coefficients[0]).toBeCloseTo(problem.y.reduce((total, y) => total + y) / ROWS, 10);
  expect(coefficients[1]).toBeCloseTo(
    x.reduce((total, value, row) => total + value * problem.y[row], 0) / (ROWS - 1),
    10,
  );
});

test('there is no root where a level of the covariate has no event', () => {
  const { rows, problem } = simulate('logistic', 'categorical');
  const y = problem.y.map((value, row) => (rows[row].z[0] === 1 || Number.isNaN(rows[row].z[0]) ? 0 : value));
  expect(solveAugmented(plainBackend, { ...problem, y })).toBeUndefined();
});
