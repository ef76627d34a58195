import { expect, it } from 'vitest';
import { runAnalysis } from '../../../core/analysis/run';
import { columnNamed } from '../../support/columns';
import { expectClose } from '../../support/expect';
import { PREDICTORS, ROLES, simulateRegression } from '../../support/regression-design';

it.each(['complete-case', 'richardson-sgd', 'debiased-sgd'])(
  '%s predicts by its coefficients, filling gaps',
  async (method) => {
    const dataset = simulateRegression({ family: 'linear', rows: 5000, seed: 1 });
    const { estimates, rowOutputs } = await runAnalysis(dataset, { method, mechanism: 'mcar', roles: ROLES });
    const [predictions, filled] = rowOutputs.map(({ values }) => values);
    const predict = (x) =>
      x.reduce((total, value, j) => total + value * estimates[j + 1].estimate, estimates[0].estimate);
    const rows = Array.from(predictions, (_, row) => ({
      row,
      x: PREDICTORS.map((name) => columnNamed(dataset, name).values[row]),
    }));
    expect([...filled]).toEqual(rows.map(({ x }) => x.filter(Number.isNaN).length));

    const complete = rows.filter(({ row }) => filled[row] === 0);
    expectClose(
      complete.map(({ row }) => predictions[row]),
      complete.map(({ x }) => predict(x)),
      1e-10,
    );

    // Known truth: given the others, x1 has mean x2 / 2. Filling by 0 would be off by 0.4 on average.
    const lackingFirst = rows.filter(({ row, x }) => filled[row] === 1 && Number.isNaN(x[0]));
    const errors = lackingFirst.map(({ row, x }) => (predictions[row] - predict(x.with(0, x[1] / 2))) ** 2);
    expect(Math.sqrt(errors.reduce((total, error) => total + error) / errors.length)).toBeLessThan(0.1);
  },
);
