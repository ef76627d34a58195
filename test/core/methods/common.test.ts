import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../core/analysis/run';
import { Refusal } from '../../../core/common/refusal';
import { plainBackend } from '../../../core/compute/plain-backend';
import { selectBackend } from '../../../core/compute/select-backend';
import { METHODS } from '../../../core/methods/registry';
import { columnNamed, numberColumn, withColumns } from '../../support/columns';
import { expectClose } from '../../support/expect';
import { expectFilled } from './common-imputation';
import { scenarioFor } from './common-scenario';

/** Everything in a result that is an answer, by name. `unitOf` undoes a change of units. */
function answers({ estimates, rowOutputs, selected, imputations = [] }, unitOf = (_column) => 1) {
  const entries = [
    ...estimates.map(({ term, column, estimate, se }) => [
      term,
      [estimate, se ?? 0].map((value) => value * unitOf(column)),
    ]),
    ...rowOutputs.map(({ name, values }) => [
      `rows of ${name}`,
      [...values].map((value) => (Number.isNaN(value) ? -1 : value / unitOf(name.replace(/^\.sd_/, '')))),
    ]),
    ...imputations.flatMap((imputation, index) =>
      imputation.map(({ name, fills }) => [
        `imputation ${index} of ${name}`,
        [...fills].map((value) => value / unitOf(name)),
      ]),
    ),
    ...(selected ?? []).map((name) => [`selected ${name}`, [1]]),
  ];
  return entries.toSorted(([first], [second]) => (first < second ? -1 : 1));
}

function expectSameAnswers(actual, expected, tolerance) {
  expect(actual.map(([name]) => name)).toEqual(expected.map(([name]) => name));
  expectClose(
    actual.flatMap(([, values]) => values),
    expected.flatMap(([, values]) => values),
    tolerance,
  );
}

function numbersIn(value) {
  if (typeof value === 'number') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}

/** Each method on its first question, and again on filling gaps where that is a further one. */
const CASES = METHODS.flatMap((method) =>
  method.questions
    .filter((question, index) => index === 0 || question === 'imputation')
    .map((question) => [method.id, question, method]),
);

describe.each(CASES)('%s, %s', (_, question, method) => {
  const { dataset, plan, role, tolerance } = scenarioFor(method, { question });
  const original = structuredClone(dataset.columns);
  let first;
  const baseline = () => (first ??= runAnalysis(dataset, plan));
  const withInputs = (names) => ({ ...plan, roles: { ...plan.roles, [role]: names } });

  it('gives the same plain-data result for the same seed', async () => {
    expect(await runAnalysis(dataset, plan)).toEqual(structuredClone(await baseline()));
  });

  it('leaves its input untouched, and observed cells as they were', async () => {
    const { rowOutputs } = await baseline();
    expect(dataset.columns).toEqual(original);
    for (const { name, values } of rowOutputs.filter((output) => columnNamed(dataset, output.name))) {
      const before = columnNamed(dataset, name).values;
      expect(values.map((value, row) => (Number.isNaN(before[row]) ? NaN : value))).toEqual(before);
    }
  });

  if (question === 'imputation') {
    it('fills every gap, with valid levels only, and changes no observed cell', async () => {
      expectFilled(dataset, plan.roles.features, await baseline());
    });
  }

  it('accounts for every row', async () => {
    const { rowsUsed, exclusions } = await baseline();
    expect(exclusions.reduce((total, { rows }) => total + rows, rowsUsed)).toBe(dataset.rowCount);
  });

  it('does not depend on the order of the columns', async () => {
    const reversed = await runAnalysis(dataset, withInputs(plan.roles[role].toReversed()));
    expectSameAnswers(answers(reversed), answers(await baseline()), tolerance);
  });

  it('does not depend on their units', async () => {
    const units = { x1: 1000, x5: 0.003 };
    const rescaled = Object.entries(units).map(([name, unit]) =>
      numberColumn(
        name,
        columnNamed(dataset, name).values.map((value) => value * unit),
      ),
    );
    const result = await runAnalysis(withColumns(dataset, ...rescaled), plan);
    expectSameAnswers(
      answers(result, (name) => units[name] ?? 1),
      answers(await baseline()),
      tolerance,
    );
  });

  it('gives the same answer on the fallback, and says which did the work', async () => {
    const fallback = await runAnalysis(dataset, plan, { backend: plainBackend });
    expect(fallback.backend).not.toBe('tensorflow');
    expectSameAnswers(answers(fallback), answers(await baseline()), tolerance);
  });

  const filled = (name, value) => numberColumn(name, new Float64Array(dataset.rowCount).fill(value));
  const wide = scenarioFor(method, { question, rows: 24, extraColumns: 30 });
  it.each([
    ['no missing values', scenarioFor(method, { question, gaps: 'none' }).dataset, plan, /./],
    ['an empty column', withColumns(dataset, filled('x2', NaN)), plan, /"x2"/],
    ['a constant column', withColumns(dataset, filled('x2', 7)), plan, /"x2"/],
    ['more columns than rows', wide.dataset, wide.plan, /rows/],
  ])('gives a result or a clear refusal with %s', async (_name, table, tablePlan, message) => {
    const outcome = await runAnalysis(table, tablePlan).catch((error) => error);
    if (outcome instanceof Error) {
      expect(outcome).toBeInstanceOf(Refusal);
      expect(outcome.message).toMatch(message);
    } else {
      if (question === 'imputation') expectFilled(table, tablePlan.roles.features, outcome);
      expect(answers(outcome).length).toBeGreaterThan(0);
      expect(numbersIn([outcome.estimates, outcome.comparisons, outcome.exhibits]).every(Number.isFinite)).toBe(true);
      expect(JSON.stringify([outcome.details, outcome.warnings, outcome.account])).not.toMatch(/NaN|undefined/);
    }
  });

  it('leaks no tensor', async () => {
    await baseline();
    const { backend } = selectBackend();
    expect(backend.name).toBe('tensorflow');
    expect(backend.tensors.liveCount).toBe(0);
  });
});
