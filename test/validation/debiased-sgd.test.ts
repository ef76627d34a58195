import { it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { crossProduct, multiply, multiplyVector } from '../../core/compute/dense';
import { symmetricEigen } from '../../core/compute/eigen';
import { columnOf } from '../../core/compute/matrix';
import { Random } from '../../core/compute/random';
import { dot, mean } from '../../core/compute/vector';
import { independentGradient } from '../../core/methods/debiased-sgd/gradient';
import { constantStep, onePass } from '../../core/methods/debiased-sgd/one-pass';
import { ROLES, simulateRegression, trueCoefficients } from '../support/regression-design';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const method = 'debiased-sgd';
const against = 'simulation with known truth';

/** Section 5.1 of the paper: eigenvalues 1, 1/2, ..., 1/10 on random axes; coefficients all 1; 30% missing. */
function excessRisks(seed) {
  const random = new Random(seed);
  const normals = (rows) => ({ rows, columns: 10, data: new Float64Array(rows * 10).map(() => random.normal()) });
  const axes = symmetricEigen(crossProduct(normals(10))).vectors;
  const root = { ...axes, data: axes.data.map((value, cell) => value / Math.sqrt(1 + Math.floor(cell / 10))) };
  const full = multiply(normals(100_000), root);
  const ones = new Float64Array(10).fill(1);
  const observed = { ...full, data: full.data.map(() => Number(random.uniform() < 0.7)) };
  const x = { ...full, data: full.data.map((value, cell) => value * observed.data[cell]) };
  const data = { x, observed, y: multiplyVector(full, ones).map((value) => value + random.normal()) };

  const p = ones.map((_, j) => mean(columnOf(observed, j)));
  return [p, ones].map((rates) => {
    const { coefficients } = onePass(data, independentGradient(rates), constantStep(data, p, 0), 0, random);
    const error = multiplyVector(
      root,
      coefficients.map((value) => value - 1),
    );
    return dot(error, error) / 2;
  });
}

it("removes the plateau of plain SGD in the paper's design", () => {
  const runs = Array.from({ length: 20 }, (_, seed) => excessRisks(seed + 1));
  const [debiased, plain] = [0, 1].map((which) => mean(runs.map((run) => run[which])));
  checkFigure({ method, against, what: 'excess risk of one pass, 100,000 rows', obtained: debiased, atMost: 0.0005 });
  checkFigure({ method, against, what: 'the same without debiasing, as a control', obtained: plain, atLeast: 0.03 });
});

it.each(['mcar', 'panel'])('covers the truth, intercept included, with %s gaps', async (gaps) => {
  const { coverages, meanCoverage } = await biasAndCoverage(trueCoefficients('linear'), 500, async (seed) => {
    return (await runAnalysis(simulateRegression({ family: 'linear', gaps, seed }), { method, roles: ROLES }))
      .estimates;
  });
  checkFigure({
    method,
    against,
    what: `mean coverage (${gaps} gaps)`,
    obtained: meanCoverage,
    atLeast: 0.93,
    atMost: 0.97,
  });
  // One coefficient's coverage has a Monte Carlo error of 0.01.
  checkFigure({
    method,
    against,
    what: `intercept's coverage (${gaps} gaps)`,
    obtained: coverages[0],
    atLeast: 0.92,
    atMost: 0.98,
  });
});
