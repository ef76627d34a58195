import { expect, test } from 'vitest';
import { adviseMethods, rankMethods } from '../../../core/analysis/advice';
import { factsOf } from '../../../core/analysis/enquiry';
import { Random } from '../../../core/compute/random';
import { METHODS } from '../../../core/methods/registry';
import { datasetFromColumns } from '../../../core/table/dataset';
import { factorColumn, numberColumn } from '../../support/columns';

const random = new Random(1);
/** The first `gaps` of 200 rows are missing. */
const values = (gaps, draw = () => random.normal()) =>
  Array.from({ length: 200 }, (_, row) => (row < gaps ? NaN : draw()));
const many = Array.from({ length: 50 }, (_, index) => `v${index}`);
const dataset = datasetFromColumns([
  ...Object.entries({ y: 0, x: 0, helper: 0, lost: 60, few: 3, some: 8, much: 50 }).map(([name, gaps]) =>
    numberColumn(name, values(gaps)),
  ),
  ...['f1', 'f2', 'f3', 'f4'].map((name) =>
    factorColumn(
      name,
      values(20, () => random.integer(2)),
    ),
  ),
  numberColumn(
    'status',
    values(0, () => random.integer(3)),
    'count',
  ),
  ...many.map((name) => numberColumn(name, values(0))),
]);
const enquiry = (mechanism, outcome, predictors, auxiliary = []) => ({
  question: 'regression',
  mechanism,
  roles: { outcome: [outcome], predictors, auxiliary },
});

test.each([
  [enquiry('mar', 'y', ['x']), 'complete-case', /Nothing is missing .* 200 rows/],
  [enquiry('mnar', 'y', ['x']), 'complete-case', /needs no assumption/],
  [enquiry('mar', 'lost', ['x']), 'complete-case', /60 \(30%\) have a gap, only in the outcome/],
  [enquiry('mar', 'lost', ['x'], ['helper']), 'mice', /your 1 auxiliary column/],
  [enquiry('mcar', 'y', ['x', 'some']), 'complete-case', /8 \(4%\) .* so few rows/],
  [enquiry('mar', 'y', ['x', 'some']), 'mice', /only in "some"/],
  [enquiry('mar', 'y', ['x', 'few']), 'complete-case', /so few rows/],
  [enquiry('mar', 'y', ['f1', 'f2', 'f3', 'f4']), 'mice', /each of the 4 categorical/],
  [enquiry('mar', 'y', [...many, 'much']), 'mice', /few rows for 52 terms/],
  [enquiry('mnar', 'y', ['x', 'much']), 'mice', /multiple imputation and then a tipping point/],
  [enquiry('mnar', 'lost', ['x']), 'mice', /multiple imputation and then a tipping point/],
  [{ ...enquiry('mar', 'y', [...many, 'much']), question: 'selection' }, 'robust-lasso-zero', /among 51 terms/],
])('case %# advises in two sentences about this data', (asked, method, reason) => {
  const advice = adviseMethods(dataset, asked);
  expect(advice.filter(({ advised }) => advised)).toEqual([
    { method, fits: true, advised: true, reason: expect.stringMatching(reason) },
  ]);
  expect(advice[0].reason.match(/\.( |$)/g)).toHaveLength(2);
});

test.each(['regression', 'selection'])(
  'no method takes a status of 0, 1 and 2 for a number unasked: %s',
  (question) => {
    const advice = adviseMethods(dataset, { ...enquiry('mar', 'status', ['x', 'much']), question });
    expect(advice.filter(({ fits }) => fits)).toEqual([]);
    expect(advice[0].reason).toMatch(/"status" takes only the values 0, 1 and 2/);
  },
);

test('naming the event among those codes is enough for a logistic method', () => {
  const advice = adviseMethods(dataset, { ...enquiry('mar', 'status', ['x', 'much']), options: { event: '2' } });
  const fitting = advice.filter(({ fits }) => fits).map(({ method }) => method);
  expect(fitting).toEqual(expect.arrayContaining(['mice', 'saem-logistic', 'av-lr']));
  expect(fitting).not.toContain('em-linear');
});

test('with very many rows, a method that fits once comes before multiple imputation', () => {
  const asked = enquiry('mar', 'y', ['x', 'much']);
  const facts = { ...factsOf(dataset, asked), rows: 1e6, incompleteRows: 250_000, long: true };
  const order = rankMethods(METHODS, asked, facts).map(({ method }) => method.id);
  expect(order.indexOf('richardson-sgd')).toBeLessThan(order.indexOf('mice'));
});

test('an exploratory method comes after every established one, and a method for MNAR before one on a condition', () => {
  const method = (id, standing, grade, conditions) => ({
    id,
    standing,
    conditions,
    advise: () => ({ grade, because: '' }),
  });
  const methods = [
    method('new', 'exploratory', 'ideal'),
    method('conditional', 'established', 'good', { mnar: 'Only if.' }),
    method('valid', 'established', 'usable'),
  ];
  expect(rankMethods(methods, { mechanism: 'mnar' }, {}).map(({ method }) => method.id)).toEqual([
    'valid',
    'conditional',
    'new',
  ]);
});

test.each([[{}], [{ auxiliary: ['y'] }], [{ outcome: ['y'] }], [{ outcome: ['y'], predictors: ['gone'] }]])(
  'advises nothing on the form %j',
  (roles) => {
    expect(adviseMethods(dataset, { question: 'regression', mechanism: 'mar', roles }).some(({ fits }) => fits)).toBe(
      false,
    );
  },
);
