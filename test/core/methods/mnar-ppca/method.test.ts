import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { Random } from '../../../../core/compute/random';
import { mean } from '../../../../core/compute/vector';
import { fitPpca } from '../../../../core/methods/mnar-ppca/fit';
import { pivotSets } from '../../../../core/methods/mnar-ppca/pivot-sets';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { ppcaOptions, simulatePpca, splitRoles } from '../../../support/ppca-design';

const fit = (columns, options, count = 7) => fitPpca(splitRoles(columns, count), ppcaOptions(options), new Random(1));
const changed = (column, change, type?) => numberColumn(column.name, column.values.map(change), type);
const plus = (columns, amount) => columns.map((column) => changed(column, (value) => value + amount));
const run = (columns, options = {}) =>
  runAnalysis(datasetFromColumns(columns), {
    method: 'mnar-ppca',
    roles: { features: columns.map(({ name }) => name) },
    options: { resamples: 40, ...options },
  });

describe('exact identities', () => {
  it.each([
    ['algebraic', 2],
    ['algebraic', 4],
    ['graphical', 2],
    ['pooled', 2],
  ])('%s at rank %i returns the sample moments when nothing is missing', (estimator, rank) => {
    const columns = plus(simulatePpca({ seed: 1, rows: 200, noise: 0.7, masked: 0 }).columns, 3);
    const found = fit(columns, { estimator, rank }, 4);
    const means = columns.map(({ values }) => mean(values));
    expectClose(found.mean, means, 1e-9);
    columns.forEach((first, j) =>
      columns.forEach((second, k) => {
        const covariance = mean(first.values.map((value, row) => (value - means[j]) * (second.values[row] - means[k])));
        expectClose([found.covariance.data[j * 10 + k]], [covariance], 1e-9);
      }),
    );
  });

  it.each(['algebraic', 'graphical', 'pooled'])('%s does not depend on the origin', (estimator) => {
    const { columns } = simulatePpca({ seed: 2, noise: 0.7 });
    const [before, after] = [columns, plus(columns, 100)].map((table) => fit(table, { estimator }));
    expectClose(
      after.mean,
      before.mean.map((value) => value + 100),
      1e-8,
    );
    expectClose(after.covariance.data, before.covariance.data, 1e-8);
  });

  it('samples distinct sets that cover every pivot', () => {
    expect(pivotSets(4, 2, new Random(1))).toEqual([
      [0, 1],
      [0, 2],
      [0, 3],
      [1, 2],
      [1, 3],
      [2, 3],
    ]);
    const sets = pivotSets(151, 2, new Random(1));
    expect(new Set(sets.map(String)).size).toBe(100);
    expect(new Set(sets.flat()).size).toBe(151);
  });
});

describe('on a simulation with known truth', () => {
  const { columns } = simulatePpca({ seed: 3, masked: 2 });
  const random = new Random(4);
  const unrelated = changed({ ...columns[0], name: 'noise' }, (_, row) => (row % 3 === 0 ? NaN : random.normal()));

  it('chooses the columns and the rank, says so, and leads with the corrections', async () => {
    const result = await run([...columns, unrelated]);
    expect(result.statistics.rank).toBe(2);
    // The observed mean is about -0.8, and the standard error 0.04.
    expectClose([result.statistics['mean:y01']], [0], 0.12);
    expect(result.adjustments[0]).toMatch(/"y01" and "y02" were taken to be/);
    expect(result.warnings.join()).toMatch(/too little about "noise"/);
    expect(result.exhibits.filter(({ leading }) => leading).map(({ kind }) => kind)).toEqual(['table', 'heat map']);
    expect(result.statistics.recoveryError).toBeLessThan(result.statistics.recoveryErrorOfMean);
  });

  it('finds the covariance of two MNAR columns from the components, and from their rows even at a wrong rank', () => {
    const table = simulatePpca({ seed: 5, rows: 10_000 }).columns;
    const found = [{ pairs: 'components' }, { pairs: 'rows', rank: 1 }].map((options) => fit(table, options));
    // Columns 1 and 4 of the loadings give 1.65. The standard error is about 0.03.
    expectClose(
      found.map(({ covariance }) => covariance.data[3]),
      [1.65, 1.65],
      0.09,
    );
  });

  it('asks for more components where too few were kept', async () => {
    const table = [columns[0], ...columns.slice(7)];
    expect((await run(table, { rank: 1 })).warnings.join()).toMatch(/more components/);
    expect((await run(table, { rank: 2 })).warnings.join()).not.toMatch(/more components/);
  });

  it('takes pivots that are missing completely at random', async () => {
    const pivots = columns.slice(7).map((column) => changed(column, (y) => (random.uniform() < 0.15 ? NaN : y)));
    const { statistics } = await run([columns[0], ...pivots], { mnarColumns: 'y01' });
    expectClose([statistics['mean:y01'], statistics['variance:y01']], [0, 1.26], 0.18);
  });

  it('fills a count with whole numbers from zero', async () => {
    const count = changed(columns[0], (y) => Math.max(Math.round(2 * y + 2), 0), 'count');
    const { rowOutputs } = await run([count, ...columns.slice(7)]);
    expect(rowOutputs[0].values.every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
  });

  it('flags an impossible variance, here from gaps that a pivot drives', async () => {
    const pivot = columns[7];
    const driven = changed({ ...pivot, name: 'driven' }, (y) => (Math.abs(y) < 0.8 ? NaN : y + 2 * random.normal()));
    const result = await run([driven, pivot]);
    expect(result.warnings.join()).toMatch(/variance of "driven" is not positive/);
    expect(result.headline).toMatch(/impossible/);
  });

  it.each([
    [[unrelated, ...columns.slice(7)], { mnarColumns: 'noise' }, /too little about "noise"/],
    [[columns[0], columns[7]], { rank: 2, mnarColumns: 'y01' }, /At least 2 pivots/],
    [[changed(columns[7], (y, row) => (row < 19 ? y : NaN)), columns[9]], {}, /"y08".* 19 rows/],
    [[columns[0], columns[7], { ...columns[7], name: 'copy' }], {}, /"copy" and "y08" are collinear/],
    [columns, { estimator: 'graphical', rank: 3 }, /two components/],
    [columns, { noiseVariance: 50 }, /no more than the noise/],
  ])('refuses what it cannot correct (%#)', async (table, options, message) => {
    await expect(run(table, options)).rejects.toThrow(message);
  });
});
