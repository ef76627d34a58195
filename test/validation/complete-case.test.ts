import { expect, test } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { readReferenceData, rolesOfFormula } from '../support/reference-data';
import { hasShared } from '../support/shared';
import { checkAgreement } from './agreement';
import { checkFigure } from './figure';

const method = 'complete-case';
const MODELS = {
  linear: { against: 'R 4.2.2’s lm', statistic: 'residualSd', key: 'residual_sd', label: 'residual SD' },
  logistic: { against: 'R 4.2.2’s glm', statistic: 'deviance', key: 'deviance', label: 'deviance' },
  cox: { against: 'R’s coxph (survival 3.5-3)', statistic: 'logLikelihood', key: 'loglik', label: 'log-likelihood' },
};

test.skipIf(!hasShared).each([
  ['linear', ['pbc', 'lung', 'pima_tr2', 'airquality', 'support2', 'nhanes2', 'pbcseq']],
  ['logistic', ['pbc', 'pima_tr2', 'support2']],
  ['cox', ['pbc', 'lung', 'support2']],
])('%s regression agrees with R', async (family, names) => {
  const { against, statistic, key, label } = MODELS[family];
  const kind = family === 'cox' ? 'Cox' : family;
  for (const data of names) {
    const { dataset, reference } = await readReferenceData(data);
    const { formula, complete_case: fit } = reference.models[family];
    const { estimates, statistics, rowsUsed } = await runAnalysis(dataset, { method, roles: rolesOfFormula(formula) });
    expect(rowsUsed).toBe(fit.rows_used);
    const tolerance = { estimate: 1e-5, se: 1e-5 };
    checkAgreement({ method, kind, data, against, estimates, expected: fit.coefficients, tolerance });
    checkFigure({
      method,
      what: `${kind} ${label}: ${data}`,
      against,
      obtained: statistics[statistic],
      expected: fit[key],
      tolerance: 1e-9 * Math.abs(fit[key]),
    });
  }
});
