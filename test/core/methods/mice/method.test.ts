import { describe, expect, it } from 'vitest';
import { checkPlan } from '../../../../core/analysis/check';
import { runAnalysis } from '../../../../core/analysis/run';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { completedColumn } from '../../../../core/table/filled-gaps';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { simulateMixed } from '../../../support/imputation-design';

const run = (dataset, roles, options = {}, method = 'mice') =>
  runAnalysis(
    dataset,
    { method, roles, options: { ...(method === 'mice' && { m: 5 }), ...options } },
    { backend: plainBackend },
  );
const withGaps = (column, isGap) => {
  const values = column.values.map((value, row) => (isGap(row) ? NaN : value));
  return { ...column, values, missingCount: values.filter(Number.isNaN).length };
};
const filledIn = ({ imputations }, name) => imputations[0].find((filled) => filled.name === name);

const { dataset, roles } = simulateMixed('linear', 300, 1);

it('is the ordinary fit where nothing is missing, and claims no kernel', async () => {
  const complete = { outcome: ['y'], predictors: ['age'] };
  const [pooled, ordinary] = [await run(dataset, complete), await run(dataset, complete, {}, 'complete-case')];
  const figures = ({ estimates }) => estimates.flatMap(({ estimate, se }) => [estimate, se]);
  expectClose(figures(pooled), figures(ordinary), 1e-12);
  expect(pooled.backend).toBe('cpu');
});

it('shows the complete-case fit beside its own, and says how the imputations were made', async () => {
  const result = await run(dataset, roles);
  expect(result.comparisons[0].estimates).toEqual((await run(dataset, roles, {}, 'complete-case')).estimates);
  expect(result.backend).toBe('wasm');
  expect(result.account).toMatch(/imputed 5 times.*proportional-odds.*the outcome.*Rubin's rules/);
  expect(result.warnings.join()).toMatch(/With 5 imputations, the Monte Carlo error/);
});

it('never imputes a cell that is not applicable', async () => {
  const marker = withGaps(columnNamed(dataset, 'marker'), (row) => row < 50);
  const kinds = [{ code: '' }, { code: 'n/a', notApplicable: true }];
  const kindOfRow = Uint8Array.from(marker.values, (_, row) => Number(row < 50));
  const result = await run(withColumns(dataset, { ...marker, gaps: { kinds, kindOfRow } }), roles);
  const { values } = completedColumn(marker, result.imputations[0]);
  expect(Array.from(values, Number.isNaN)).toEqual(Array.from(kindOfRow, Boolean));
  expect(result.rowsUsed).toBe(250);
});

it('leaves rows without a time out of a Cox model, and numbers the filled rows as the file does', async () => {
  const survival = simulateMixed('cox', 300, 1);
  const table = withColumns(
    survival.dataset,
    withGaps(columnNamed(survival.dataset, 'time'), (row) => row < 20),
  );
  const result = await run(table, survival.roles);
  expect(result.exclusions).toEqual([{ reason: 'time or event missing', rows: 20 }]);
  const gaps = [...columnNamed(table, 'marker').values].flatMap((value, row) =>
    Number.isNaN(value) && row >= 20 ? [row] : [],
  );
  expect([...filledIn(result, 'marker').rows]).toEqual(gaps);
});

describe('an outcome with gaps', () => {
  it('is exported in the file’s levels when the event is the first', async () => {
    const { values } = columnNamed(dataset, 'age');
    const status = factorColumn(
      'status',
      values.map((age, row) => Number(age < 0 !== (row % 20 === 1))),
      ['dead', 'well'],
    );
    const table = withColumns(
      dataset,
      withGaps(status, (row) => row % 4 === 0),
    );
    const { rows, fills } = filledIn(
      await run(table, { outcome: ['status'], predictors: ['age'] }, { event: 'dead' }),
      'status',
    );
    expect(rows.filter((row, index) => fills[index] === status.values[row]).length / rows.length).toBeGreaterThan(0.7);
  });

  it('stays a count in a Poisson model, even with normal imputation', async () => {
    const counts = simulateMixed('poisson', 300, 1).dataset;
    const table = withColumns(
      counts,
      withGaps(columnNamed(counts, 'y'), (row) => row % 4 === 0),
    );
    const { fills } = filledIn(await run(table, roles, { continuous: 'norm', family: 'poisson' }), 'y');
    expect(fills.every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
  });

  it('is refused where a level never has one', () => {
    const table = withColumns(
      dataset,
      withGaps(columnNamed(dataset, 'y'), (row) => columnNamed(dataset, 'site').values[row] === 2),
    );
    expect(checkPlan(table, { method: 'mice', roles })[0].message).toMatch(/missing wherever "site" is "c"/);
  });
});

it('refuses a predictor that is observed only among patients with the event', async () => {
  const binary = simulateMixed('logistic', 300, 1).dataset;
  const table = withColumns(
    binary,
    withGaps(columnNamed(binary, 'age'), (row) => columnNamed(binary, 'y').values[row] === 0),
  );
  await expect(run(table, { outcome: ['y'], predictors: ['age'] })).rejects.toThrow(
    /"age" is observed only in rows with the event/,
  );
});

it('warns of chains that still drift, and not once they have settled', async () => {
  const random = new Random(1);
  const z = Array.from({ length: 1000 }, () => random.normal());
  const shared = z.map((value) => value + random.normal());
  const twin = (name) =>
    withGaps(
      numberColumn(
        name,
        shared.map((value) => value + 0.25 * random.normal()),
      ),
      (row) => z[row] > 0.3,
    );
  const table = datasetFromColumns([numberColumn('z', z), twin('a'), twin('b')]);
  const warningsAfter = async (iterations) =>
    (await run(table, { features: ['z', 'a', 'b'] }, { m: 20, iterations, continuous: 'norm' })).warnings.join();
  expect(await warningsAfter(10)).toMatch(/"a" and "b" were still drifting/);
  expect(await warningsAfter(120)).not.toMatch(/drifting/);
});

it('refuses features together with a model', () => {
  const plan = { method: 'mice', roles: { outcome: ['y'], predictors: ['age'], features: ['marker'] } };
  expect(checkPlan(dataset, plan)[0].message).toMatch(/either features to fill, or a model/);
});
