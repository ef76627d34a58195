import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../core/analysis/run';
import { Refusal } from '../../../core/common/refusal';
import { plainBackend } from '../../../core/compute/plain-backend';
import { selectBackend } from '../../../core/compute/select-backend';
import { METHODS } from '../../../core/methods/registry';
import { columnNamed, numberColumn, withColumns } from '../../support/columns';
import { expectClose } from '../../support/expect';
import { scenarioFor } from './common-scenario';

/** Everything in a result that is an answer, by name. `unitOf` undoes a change of units. */
function answers({ estimates, rowOutputs, selected }, unitOf = (_column) => 1) {
  const entries = [
    ...estimates.map(({ term, column, estimate, se }) => [
      term,
      [estimate, se ?? 0].map((value) => value * unitOf(column)),
    ]),
    ...rowOutputs.map(({ name, values }) => [
      `rows of ${name}`,
      [...values].map((value) => (Number.isNaN(value) ? -1 : value / unitOf(name))),
    ]),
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

describe.each(METHODS.map((method) => [method.id, method]))('%s', (_, method) => {
  const { dataset, plan, role, tolerance } = scenarioFor(method);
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
  const wide = scenarioFor(method, { rows: 24, extraColumns: 30 });
  it.each([
    ['no missing values', scenarioFor(method, { gaps: 'none' }).dataset, plan, /./],
    ['an empty column', withColumns(dataset, filled('x2', NaN)), plan, /"x2"/],
    ['a constant column', withColumns(dataset, filled('x2', 7)), plan, /"x2"/],
    ['more columns than rows', wide.dataset, wide.plan, /rows/],
  ])('gives a result or a clear refusal with %s', async (_name, table, tablePlan, message) => {
    const outcome = await runAnalysis(table, tablePlan).catch((error) => error);
    if (outcome instanceof Error) {
      expect(outcome).toBeInstanceOf(Refusal);
      expect(outcome.message).toMatch(message);
    } else {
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
