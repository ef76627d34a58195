import { expect, it } from 'vitest';
import { checkPlan } from '../../../core/analysis/check';
import { ROLES, simulateRegression } from '../../support/regression-design';

it.each([
  ['richardson-sgd', 40, true],
  ['debiased-sgd', 40, true],
  ['em-linear', 40, true],
  ['richardson-sgd', 200, false],
  ['mice', 40, false],
  ['complete-case', 40, false],
])('warns of large-sample intervals: %s with %i rows, %s', (method, rows, warns) => {
  const problems = checkPlan(simulateRegression({ family: 'linear', rows, seed: 1 }), { method, roles: ROLES });
  expect(problems.map(({ severity }) => severity)).not.toContain('refusal');
  expect(problems.some(({ message }) => /made for large samples/.test(message))).toBe(warns);
});
