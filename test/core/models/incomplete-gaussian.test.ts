import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/compute/random';
import { fitIncompleteGaussian, gaussianStatistics } from '../../../core/models/incomplete-gaussian';
import { findColumn } from '../../../core/table/find-column';
import { readDataset } from '../../../core/table/read';
import { hasShared, readReference, sharedPath } from '../../support/shared';

const fit = (columns, options?) =>
  fitIncompleteGaussian(gaussianStatistics(columns.map((values) => Float64Array.from(values))), options);
const mean = (values) => values.reduce((total, value) => total + value) / values.length;
const covariance = (a, b) => mean(a.map((value, row) => value * b[row])) - mean(a) * mean(b);

const random = new Random(1);
const x = Array.from({ length: 200 }, () => 5 + 2 * random.normal());
const y = x.map((value) => 3 * value + random.normal());

test('a monotone pattern gives the closed form of Anderson (1957)', () => {
  const [seenX, seenY] = [x, y].map((values) => values.filter((_, row) => x[row] < 5));
  const slope = covariance(seenX, seenY) / covariance(seenX, seenX);
  const result = fit([x, y.map((value, row) => (x[row] < 5 ? value : NaN))]);
  expect(result.converged).toBe(true);
  expect(result.mean[1]).toBeCloseTo(mean(seenY) + slope * (mean(x) - mean(seenX)), 5);
  expect(result.covariance.data[1]).toBeCloseTo(slope * covariance(x, x), 5);
  expect(result.covariance.data[3]).toBeCloseTo(
    covariance(seenY, seenY) + slope ** 2 * (covariance(x, x) - covariance(seenX, seenX)),
    4,
  );
});

test('a column that is a sum of others wherever it is observed is reported', () => {
  const total = x.map((value, row) => (row % 5 === 0 ? value + y[row] : NaN));
  expect(fit([x, y, total])).toMatchObject({ converged: false, dependent: [2] });
});

test('running out of iterations is reported', () => {
  const gappy = y.map((value, row) => (x[row] < 5 ? value : NaN));
  expect(fit([x, gappy], { mostIterations: 2 })).toMatchObject({ converged: false, dependent: [] });
});

describe.skipIf(!hasShared)('against R and lavaan', () => {
  test.each(['pbc', 'lung', 'pima_tr2', 'airquality', 'support2'])('%s', async (name) => {
    const [expected] = Object.values(readReference(name).em);
    const dataset = await readDataset(sharedPath(`data/${name}.csv`));
    const result = fit(expected.columns.map((column) => findColumn(dataset, column).values));
    const spread = expected.covariance.map((row, j) => Math.sqrt(row[j]));
    expect(result.converged).toBe(true);
    expect(result.logLikelihood).toBeCloseTo(expected.loglik, 4);
    spread.forEach((scale, i) => {
      expect(Math.abs(result.mean[i] - expected.mean[i]) / scale).toBeLessThan(1e-5);
      spread.forEach((other, j) => {
        const error = result.covariance.data[i * spread.length + j] - expected.covariance[i][j];
        expect(Math.abs(error) / (scale * other)).toBeLessThan(1e-5);
      });
    });
  });
});
