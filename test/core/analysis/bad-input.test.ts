import { describe, expect, it } from 'vitest';
import { adviseMethods } from '../../../core/analysis/advice';
import { checkPlan } from '../../../core/analysis/check';
import { runAnalysis } from '../../../core/analysis/run';
import { Refusal } from '../../../core/common/refusal';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../support/columns';
import { simulateRegression } from '../../support/regression-design';

const base = simulateRegression({ gaps: 'none', rows: 300, seed: 1 });
const [y, x1, x2] = ['y', 'x1', 'x2'].map((name) => columnNamed(base, name).values);
const make = (name, value, type?) =>
  numberColumn(
    name,
    y.map((_, row) => value(row)),
    type,
  );
const dataset = withColumns(
  base,
  make('constant', (row) => (row % 7 ? 3 : NaN)),
  make('empty', () => NaN),
  make('total', (row) => (row % 5 ? x1[row] + 2 * x2[row] : NaN)),
  make('leak', (row) => y[row] + Math.sin(row) / 3),
  make('exact', (row) => x1[row] - x2[row]),
  make('codes', (row) => row % 3, 'count'),
  factorColumn(
    'site',
    y.map((event, row) => (row % 9 === 0 && !event ? 2 : row % 2)),
    ['a', 'b', 'c'],
  ),
  factorColumn(
    'ruled',
    y.map((_, row) => Number(x1[row] > x2[row])),
  ),
  { ...factorColumn('remark', y), type: 'text' },
);

describe.each(['complete-case', 'richardson-sgd'])('%s refuses', (method) => {
  const plan = (outcome, predictors, options = {}) => ({ method, roles: { outcome: [outcome], predictors }, options });

  it.each([
    ['a constant predictor', plan('y', ['x1', 'constant']), ['constant'], /constant.*Remove/],
    ['an empty predictor', plan('y', ['x1', 'empty']), ['empty'], /empty.*Leave it out/],
    [
      'collinearity behind gaps',
      plan('y', ['x1', 'x3', 'x2', 'total']),
      ['total', 'x1', 'x2'],
      /collinear.*Remove one/,
    ],
    ['separation by a number', plan('y', ['x1', 'leak']), ['leak'], /separation.*Remove/],
    ['separation by a level', plan('y', ['x1', 'site']), ['site'], /"c", no row.*separation/],
    ['a text outcome', plan('remark', ['x1']), ['remark'], /type text.*change its type/],
    ['an outcome with three levels', plan('site', ['x1']), ['site'], /more than two levels.*event/],
    ['an outcome that may be codes', plan('codes', ['x1']), ['codes'], /may be codes/],
    ['a logistic model of a measurement', plan('x2', ['x1'], { family: 'logistic' }), ['x2'], /yes\/no outcome/],
    [
      'a Poisson model of a measurement',
      plan('x2', ['x1'], { family: 'poisson' }),
      ['x2'],
      /needs counts.*values such as -?\d\.\d/,
    ],
    ['an event that never occurs', plan('y', ['x1'], { event: 'yes' }), ['y'], /never has the value "yes"/],
    ['the outcome as a predictor', plan('y', ['x1', 'y']), ['y'], /chosen twice/],
    ['an unknown option', plan('y', ['x1'], { colour: 'red' }), [], /no option "colour"/],
    ['an unknown choice', plan('y', ['x1'], { family: 'gamma' }), [], /must be auto, linear, logistic or poisson/],
  ])('%s, before the run', (_, refused, columns, message) => {
    const [problem] = checkPlan(dataset, refused).filter(({ severity }) => severity === 'refusal');
    expect(problem.message).toMatch(message);
    expect(problem.columns.toSorted()).toEqual(columns);
  });

  it.each([
    ['separation by two predictors together', plan('ruled', ['x1', 'x2', 'x5']), /"x1" and "x2" together.*separation/],
    ['an outcome calculated from the predictors', plan('exact', ['x1', 'x2']), /reproduce the outcome "exact" exactly/],
  ])('%s, in the run', async (_, refused, message) => {
    const error = await runAnalysis(dataset, refused).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Refusal);
    expect(error.message).toMatch(message);
  });
});

it('lists the methods that fit first, and says why the others do not', () => {
  const roles = { outcome: ['y'], predictors: ['x1', 'total'] };
  const advice = adviseMethods(dataset, { question: 'regression', roles, mechanism: 'mnar' });
  expect(advice.map(({ fits }) => fits)).toEqual(advice.map(({ fits }) => fits).sort((a, b) => b - a));
  expect(advice[0]).toMatchObject({ fits: true, advised: true });
  const richardson = advice.find(({ method }) => method === 'richardson-sgd');
  expect(richardson).toMatchObject({ fits: false, reason: expect.stringContaining('not under MNAR') });
});
