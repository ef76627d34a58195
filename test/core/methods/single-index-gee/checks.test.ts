import { describe, expect, it } from 'vitest';
import { adviseMethods } from '../../../../core/analysis/advice';
import { checkPlan } from '../../../../core/analysis/check';
import { factorColumn, numberColumn } from '../../../support/columns';
import { field } from '../../../support/expect';
import { asStudy, repeatedVisits, runSingleIndex } from '../../../support/single-index-design';

const columns = repeatedVisits({ patients: 40 });
const { outcome, patient, visit } = columns;
const [x, z1, z2] = columns.predictors;
const changed = (column, change, name = column.name) => numberColumn(name, column.values.map(change));
const keepingGaps = (change) => (value, row) => (Number.isNaN(value) ? NaN : change(value, row));
const withGap = (column, at) => changed(column, (value, row) => (row === at ? NaN : value));

function messages(severity, changes, options = {}, more = {}) {
  const { dataset, plan } = asStudy({ ...columns, ...changes }, options);
  const problems = checkPlan(dataset, { ...plan, ...more });
  return field(
    problems.filter((problem) => problem.severity === severity),
    'message',
  ).join('\n');
}

it('has nothing to say of sound data', () => {
  expect(messages('refusal', {}) + messages('warning', {})).toBe('');
});

it.each([
  [
    /"y" has the type binary/,
    {
      outcome: factorColumn(
        'y',
        outcome.values.map((y) => Number(y > 0)),
      ),
    },
  ],
  [/"y" has only two values/, { outcome: changed(outcome, (y) => Number(y > 0)) }],
  [/"x" and "z1" have gaps.*Multiple imputation/, { predictors: [x, withGap(z1, 3)] }],
  [
    /"x" and "xz" have gaps.*no square or product/,
    { predictors: [x, z1, changed(x, (value, row) => value * z1.values[row], 'xz')] },
  ],
  [
    /"x" has gaps and more than two levels/,
    { predictors: [factorColumn('x', x.values.map(keepingGaps((_, row) => row % 3)), ['a', 'b', 'c'])] },
  ],
  [
    /"x" is constant/,
    {
      predictors: [
        changed(
          x,
          keepingGaps(() => 2),
        ),
        z1,
      ],
    },
  ],
  [/collinear/, { predictors: [x, z1, changed(z1, (value) => 2 * value, 'z3')] }],
  [
    /at least 20 rows with "x" recorded, but there are 19/,
    { predictors: [changed(z2, (value, row) => (row < 19 ? value : NaN), 'x'), z1] },
  ],
  [
    /No row at which "site" is "1"/,
    {
      predictors: [
        x,
        factorColumn(
          'site',
          x.values.map((value) => Number(Number.isNaN(value))),
        ),
      ],
    },
  ],
  [/"id" is missing in 1 row/, { patient: withGap(patient, 0) }],
  [/"id" has only 4 patients/, { patient: changed(patient, (id) => id % 4) }],
  [/choose a column for "Patient" too/, { patient: undefined }],
  [/"t" has fewer than two different times/, { visit: changed(visit, () => 1) }],
  [/needs "Patient" and "Time of visit"/, { visit: undefined }, { variance: 'by-time' }],
  [/Only one predictor/, {}, { incompletePredictor: 'x,z1' }],
  [/"id" is chosen twice/, { predictors: [x, patient] }],
])('refuses: %s', (message, changes, options = {}) => {
  expect(messages('refusal', changes, options)).toMatch(message);
});

it('refuses an outcome that the predictors reproduce', async () => {
  const copy = changed(z1, (value, row) => value + z2.values[row], 'y');
  await expect(runSingleIndex({ ...columns, outcome: copy })).rejects.toThrow(/reproduce the outcome "y"/);
});

it.each([
  [/"id" has only 20 patients. With under 30/, { patient: changed(patient, (id) => id % 20) }],
  [/No value of "id" occurs twice/, { patient: changed(patient, (_, row) => row) }],
  [/two rows have the same "t"/, { visit: changed(visit, (time) => Math.floor(time / 2)) }],
  [/only \d+ rows with "x" recorded.*bootstrap/, { predictors: [changed(x, (v, row) => (row % 2 ? v : NaN)), z1] }],
  [/"x" is skewed/, { predictors: [changed(x, Math.exp), z1] }],
])('warns: %s', (message, changes) => {
  expect(messages('warning', changes)).toMatch(message);
});

it('leaves out, and counts, the rows that lack anything but the chosen predictor', async () => {
  const gappy = { ...columns, outcome: withGap(outcome, 0), visit: withGap(visit, 1), predictors: [x, withGap(z1, 2)] };
  const { exclusions, rowsUsed, rowOutputs } = await runSingleIndex(gappy, { incompletePredictor: 'x' });
  expect(field(exclusions, 'reason')).toEqual([
    'outcome missing',
    'time of visit missing',
    'another predictor missing',
  ]);
  expect(rowsUsed).toBe(x.values.length - 3);
  expect(rowOutputs.find(({ name }) => name === '.weight').missingCount).toBe(3);
});

describe('beside methods that ignore the patient', () => {
  const IGNORES = /ignores? "id" and takes? each row for a different patient/;

  it('a comparison names them, in its headline too', async () => {
    const { headline, warnings } = await runSingleIndex(
      { ...columns, predictors: [z1] },
      {},
      { procedure: { kind: 'compare' } },
    );
    expect(warnings[0]).toMatch(IGNORES);
    expect(warnings[0]).toContain('“Complete-case analysis”');
    expect(warnings[0]).not.toContain('Single-index');
    expect(headline).toMatch(/Only “Single-index estimating equations”.* allowed for the repeated rows/);
  });

  it('a tipping point warns', () => {
    expect(messages('warning', {}, {}, { procedure: { kind: 'sensitivity', column: 'x' } })).toMatch(IGNORES);
  });

  it('the trial refuses', () => {
    const trial = { procedure: { kind: 'trial' } };
    expect(messages('refusal', {}, {}, trial)).toMatch(/repeated rows of "id"/);
    expect(messages('refusal', { patient: undefined, visit: undefined }, {}, trial)).toBe('');
  });

  it('the advice says which they are', () => {
    const { dataset, plan } = asStudy(columns);
    const advice = adviseMethods(dataset, { question: 'regression', mechanism: 'mar', roles: plan.roles });
    const reasonFor = (id) => advice.find(({ method }) => method === id).reason;
    expect(reasonFor('mice')).toMatch(IGNORES);
    expect(reasonFor('single-index-gee')).not.toMatch(IGNORES);
  });
});
