import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/compute/random';
import { profileAmounts, profileDataset } from '../../../core/profile/profile';
import { datasetFromColumns } from '../../../core/table/dataset';
import { readDataset } from '../../../core/table/read';
import { hasShared, readReference, sharedPath } from '../../support/shared';

const column = (name, values, type = 'continuous', levels = []) => ({
  name,
  type,
  levels,
  values: Float64Array.from(values),
  missingCount: values.filter(Number.isNaN).length,
});
const profileOf = (columns, options?) => profileDataset(datasetFromColumns(columns), options);

/** Correlated normal columns; all but the first lose cells completely at random. */
function simulate(seed, rows, width, share) {
  const random = new Random(seed);
  const common = Array.from({ length: rows }, () => random.normal());
  return Array.from({ length: width }, (_, j) =>
    column(
      `x${j}`,
      common.map((value) => (j > 0 && random.uniform() < share ? NaN : value + random.normal())),
    ),
  );
}

test('amounts, counted by eye', () => {
  const profile = profileOf([
    column('a', [1, 2, 3, 4, 5, 6, 7, 8, NaN, NaN]),
    column('b', [0, 1, 1, NaN, 1, NaN, NaN, 0, 1, NaN], 'binary', ['1', '2']),
    column('c', [0, 1, 0, 1, 0, 1, 0, 1, 0, 1], 'binary', ['f', 'm']),
  ]);
  expect(profile).toMatchObject({ rows: 10, completeRows: 5, missingCells: 6, patternCount: 4 });
  expect(profile.columns.map(({ mean }) => mean)).toEqual([4.5, 10 / 6, undefined]);
  expect(profile.missingPerRow).toEqual([
    { missing: 0, rows: 5 },
    { missing: 1, rows: 4 },
    { missing: 2, rows: 1 },
  ]);
  expect(profile.patterns.map(({ rows, missing }) => [rows, missing])).toEqual([
    [5, []],
    [3, [1]],
    [1, [0]],
    [1, [0, 1]],
  ]);
  expect(profile.matrix).toEqual([
    { firstRow: 1, lastRow: 5, shares: [0, 0.2, 0] },
    { firstRow: 6, lastRow: 10, shares: [0.4, 0.6, 0] },
  ]);
});

test.each([4, 9, 749, 5000])('no bin of the matrix stands for one of %i patients', (rows) => {
  const { matrix } = profileAmounts(datasetFromColumns(simulate(1, rows, 2, 0.3)));
  const sizes = matrix.map(({ firstRow, lastRow }) => lastRow - firstRow + 1);
  expect(sizes.length).toBeLessThanOrEqual(150);
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(5);
  expect(sizes.reduce((total, size) => total + size, 0)).toBe(rows < 5 ? 0 : rows);
});

describe("Little's test", () => {
  const base = simulate(1, 300, 4, 0.2);

  test('rejects about 5% of data sets that are missing completely at random', () => {
    const pValues = Array.from({ length: 400 }, (_, seed) => profileOf(simulate(seed, 200, 3, 0.2)).mcarTest.pValue);
    // Three binomial standard errors around 20 of 400.
    expect(Math.abs(pValues.filter((p) => p < 0.05).length - 20)).toBeLessThanOrEqual(13);
  });

  test('leaves out constant, empty, sparse and collinear columns, and says so', () => {
    const [first, second] = base.map(({ values }) => [...values]);
    const profile = profileOf([
      column(
        'constant',
        first.map(() => 0.1),
      ),
      column(
        'empty',
        first.map(() => NaN),
      ),
      column(
        'sparse',
        first.map((value, row) => (row < 3 ? value ** 2 : NaN)),
      ),
      column(
        'y',
        first.map((value) => 2 * value + 1),
      ),
      column(
        'z',
        first.map((value, row) => value - second[row]),
      ),
      ...base,
    ]);
    expect(profile.mcarTest.columns).toEqual(['x0', 'x1', 'x2', 'x3']);
    expect(profile.mcarTest.statistic).toBeCloseTo(profileOf(base).mcarTest.statistic, 6);
    expect(profile.mcarTest.notes.join()).toMatch(/"constant" and "empty".*too few.*"sparse".*predictable.*"y".*"z"/);
    expect(profile.warnings).toEqual([expect.stringContaining('"empty" has no values')]);
  });

  test('does not depend on the order or the units of the columns', () => {
    const changed = base
      .map(({ name, values }) =>
        column(
          name,
          [...values].map((value) => 1e6 + 1e3 * value),
        ),
      )
      .reverse();
    expect(profileOf(changed).mcarTest.statistic).toBeCloseTo(profileOf(base).mcarTest.statistic, 6);
  });

  test('takes a binary column only when it is asked for and coded as numbers', () => {
    const flags = Array.from({ length: 300 }, (_, row) => row % 2);
    const columns = [...base, column('dead', flags, 'binary', ['0', '1']), column('sex', flags, 'binary', ['f', 'm'])];
    expect(profileOf(columns).mcarTest.columns).not.toContain('dead');
    expect(profileOf(columns, { columns: ['x1', 'dead', 'sex'] }).mcarTest.columns).toEqual(['x1', 'dead']);
    expect(() => profileOf(columns, { columns: ['daed'] })).toThrow(/Did you mean "dead"/);
  });

  test('takes some of the columns of a table that is wider than it is long', () => {
    const { mcarTest } = profileOf(simulate(1, 40, 100, 0.05));
    expect(mcarTest.columns.length).toBeLessThanOrEqual(10);
    expect(mcarTest.notes[0]).toMatch(/at most 10 columns/);
  });

  test('takes a stated sample of a very long table', () => {
    const { mcarTest } = profileOf(simulate(1, 510_000, 4, 0.1));
    expect(mcarTest).toMatchObject({ rowsUsed: 500_000, notes: ['The test used a random sample of 500,000 rows.'] });
  });

  test.each([
    [simulate(1, 50, 3, 0), /No value is missing/],
    [base.slice(1, 2), /at least two/],
    [
      [0, 1].map((side) =>
        column(
          `x${side}`,
          Array.from({ length: 40 }, (_, row) => (row % 2 === side ? row : NaN)),
        ),
      ),
      /nothing to compare/,
    ],
  ])('says why it is absent (%#)', (columns, reason) => {
    const profile = profileOf(columns);
    expect(profile.mcarTest).toBeUndefined();
    expect(profile.mcarTestAbsent).toMatch(reason);
  });
});

describe.skipIf(!hasShared)('against R', () => {
  test.each(['pbc', 'lung', 'pima_tr2', 'airquality', 'pbcseq', 'support2'])('%s', async (name) => {
    const { profile: expected, em } = readReference(name);
    const dataset = await readDataset(sharedPath(`data/${name}.csv`));
    const profile = profileDataset(dataset);
    expect(profile).toMatchObject({
      rows: expected.rows,
      completeRows: expected.complete_rows,
      missingCells: expected.missing_cells,
      patternCount: expected.n_patterns,
      mcarTest: { pValue: expect.any(Number) },
    });
    expect(profile.columns.map(({ name, missing }) => [name, missing])).toEqual(
      Object.entries(expected.missing_per_column),
    );
    expect(profile.monotone).toBe(expected.monotone);
    for (const { name, influx, outflux } of profile.columns) {
      expect(Math.abs(influx - expected.influx[name]), name).toBeLessThan(1e-9);
      expect(Math.abs(outflux - expected.outflux[name]), name).toBeLessThan(1e-9);
    }
    const named = profile.patterns.map(({ rows, missing }) => ({
      rows,
      missing: missing.map((j) => profile.columns[j].name),
    }));
    expect(named.slice(0, expected.top_patterns.length)).toEqual(expected.top_patterns);

    const [{ columns, rows_used: rowsUsed, little_mcar: little }] = Object.values(em);
    const { mcarTest } = profileDataset(dataset, { columns });
    expect(mcarTest).toMatchObject({ df: little.df, columns, rowsUsed, notes: [] });
    expect(Math.abs(mcarTest.statistic / little.statistic - 1)).toBeLessThan(1e-4);
    expect(Math.log10(mcarTest.pValue)).toBeCloseTo(little.log10_p_value, 3);
  });
});
