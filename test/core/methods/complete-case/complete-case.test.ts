import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { columnNamed, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { readReferenceData, rolesOfFormula } from '../../../support/reference-data';
import { loadSample } from '../../../support/sample';
import { hasShared } from '../../../support/shared';

describe.skipIf(!hasShared)("against R's lm, glm and coxph in the shared reference", () => {
  it.each([
    ['pbc', 'linear'],
    ['pbc', 'logistic'],
    ['lung', 'linear'],
    ['pima_tr2', 'linear'],
    ['pima_tr2', 'logistic'],
    ['airquality', 'linear'],
    ['support2', 'linear'],
    ['support2', 'logistic'],
    ['pbc', 'cox'],
    ['lung', 'cox'],
    ['support2', 'cox'],
    ['nhanes2', 'linear'],
    ['pbcseq', 'linear'],
  ])('%s, %s', async (name, model) => {
    const { dataset, reference } = await readReferenceData(name);
    const { formula, complete_case: expected } = reference.models[model];
    const result = await runAnalysis(dataset, { method: 'complete-case', roles: rolesOfFormula(formula) });

    const errors = field(expected.coefficients, 'se');
    expect(result.rowsUsed).toBe(expected.rows_used);
    expect(result.estimates.map(({ term }) => term.replace('=', ''))).toEqual(field(expected.coefficients, 'term'));
    expectClose(field(result.estimates, 'estimate'), field(expected.coefficients, 'estimate'), 1e-5, errors);
    expectRelative(field(result.estimates, 'se'), errors, 1e-5);
    const { residualSd, rSquared, deviance, nullDeviance, logLikelihood, nullLogLikelihood } = result.statistics;
    if (model === 'linear') expectRelative([residualSd, rSquared], [expected.residual_sd, expected.r_squared], 1e-9);
    else if (model === 'cox')
      expectRelative([logLikelihood, nullLogLikelihood], [expected.loglik, expected.loglik_null], 1e-9);
    else expectRelative([deviance, nullDeviance], [expected.deviance, expected.null_deviance], 1e-9);
  });
});

describe('on the sample, against R 4.2.2', async () => {
  const sample = await loadSample();
  const predictors = ['age', 'sex', 'copper'];

  it('gives t intervals for a linear model: lm(chol ~ age + sex + copper)', async () => {
    const result = await runAnalysis(sample, { method: 'complete-case', roles: { outcome: ['chol'], predictors } });
    expect(field(result.estimates, 'term')).toEqual(['(Intercept)', 'age', 'sex=m', 'copper']);
    expectRelative(
      field(result.estimates, 'lower'),
      [380.5567356013, -6.267744796881, -93.04066006325, 0.05819748516306],
      1e-9,
    );
    expectRelative(
      field(result.estimates, 'pValue'),
      [6.787191000671e-13, 0.006830716712444, 0.8708369089556, 0.02050063653459],
      1e-9,
    );
    expect(result.statistics.logLikelihood).toBeCloseTo(-1930.113966636, 7);
  });

  it('fits counts, and warns of overdispersion: glm(platelet ~ age + sex + copper, poisson)', async () => {
    const plan = {
      method: 'complete-case',
      roles: { outcome: ['platelet'], predictors },
      options: { family: 'poisson' },
    };
    const { estimates, statistics, rowsUsed, warnings } = await runAnalysis(sample, plan);
    expect(rowsUsed).toBe(306);
    expectRelative(
      field(estimates, 'estimate'),
      [5.809064051734, -0.004323468606205, -0.07451024869754, -0.0001810643325165],
      1e-9,
    );
    expectRelative(
      field(estimates, 'se'),
      [0.01757536729367, 0.0003451371362917, 0.01221758663511, 4.33982302118e-5],
      1e-8,
    );
    const { logLikelihood, deviance, nullDeviance } = statistics;
    expectRelative([logLikelihood, deviance, nullDeviance], [-6414.521762276, 10585.07578666, 10868.38144396], 1e-10);
    expect(warnings.join()).toContain('too narrow');
  });

  it('says when a level has no complete row, and which is then the reference', async () => {
    const stage = columnNamed(sample, 'stage').values;
    const dose = numberColumn(
      'dose',
      columnNamed(sample, 'bili').values.map((value, row) => (stage[row] === 0 ? NaN : value)),
    );
    const plan = { method: 'complete-case', roles: { outcome: ['albumin'], predictors: ['stage', 'dose'] } };
    const result = await runAnalysis(withColumns(sample, dose), plan);
    expect(field(result.estimates, 'term')).toEqual(['(Intercept)', 'stage=3', 'stage=4', 'dose']);
    expect(result.adjustments.join()).toMatch(/"stage".*reference level/);
  });
});
