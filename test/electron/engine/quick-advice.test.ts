import { expect, test } from 'vitest';
import { adviseMethods } from '../../../core/analysis/advice';
import { checkPlan } from '../../../core/analysis/check';
import { datasetFromColumns } from '../../../core/table/dataset';
import { adviseQuickly } from '../../../electron/engine/quick-advice';

const ROWS = 120_000;

function column(name, valueAt) {
  const values = Float64Array.from({ length: ROWS }, (_, row) => valueAt(row));
  return { name, type: 'continuous', values, levels: [], missingCount: 0 };
}

// Every thirtieth row is sampled, and `rare` varies in none of those.
const dataset = datasetFromColumns([
  column('y', (row) => Math.sin(row)),
  column('x', (row) => Math.cos(3 * row)),
  column('twice', (row) => 2 * Math.cos(3 * row)),
  column('rare', (row) => (row % 6 === 1 ? row % 101 : 0)),
]);

test.each([[['x']], [['x', 'rare']], [['x', 'twice']]])('the advice on %j is that on all rows', (predictors) => {
  const enquiry = { question: 'regression', roles: { outcome: ['y'], predictors }, mechanism: 'mar' };
  const advice = adviseQuickly(dataset, enquiry, (plan) => checkPlan(dataset, plan));
  expect(advice).toEqual(adviseMethods(dataset, enquiry));
  expect(advice.find(({ method }) => method === 'complete-case').fits).toBe(!predictors.includes('twice'));
});

test('of the methods that fit, only the advised one is checked on all rows', () => {
  const checked = [];
  const enquiry = { question: 'regression', roles: { outcome: ['y'], predictors: ['x'] }, mechanism: 'mcar' };
  const advice = adviseQuickly(dataset, enquiry, (plan) => {
    checked.push(plan.method);
    return checkPlan(dataset, plan);
  });
  const fitting = advice.filter(({ fits }) => fits).map(({ method }) => method);
  expect(fitting.length).toBeGreaterThan(3);
  expect(fitting.filter((method) => checked.includes(method))).toEqual([advice[0].method]);
});
