import { describe, expect, it } from 'vitest';
import { Random } from '../../../../core/compute/random';
import { dot } from '../../../../core/compute/vector';
import { groupRows } from '../../../../core/models/groups';
import { kernelSums } from '../../../../core/models/smoothing/kernel-sums';
import { BIWEIGHT, GAUSSIAN } from '../../../../core/models/smoothing/kernels';
import { createSmoother, layOutCells } from '../../../../core/models/smoothing/smoother';
import { expectClose } from '../../../support/expect';

// Expected values are the defining double sums, written out.
const draw = (rows, value) => Float64Array.from({ length: rows }, (_, row) => value(row));

describe.each([
  ['exact', 300, 1e-10],
  ['binned', 1200, 0.01],
])('%s kernel sums', (_, rows, tolerance) => {
  it.each([
    ['Gaussian', GAUSSIAN, [0]],
    ['Gaussian', GAUSSIAN, [0, 0]],
    ['biweight', BIWEIGHT, [1]],
    ['biweight', BIWEIGHT, [2]],
    ['biweight', BIWEIGHT, [0, 1]],
  ])('match the double sum, %s', (_name, kernel, powers) => {
    const random = new Random(1);
    const axes = powers.map(() => draw(rows, (row) => (row === 5 ? 1e7 : 2 * random.normal())));
    const values = draw(rows, () => random.uniform());
    const weight = (i, k) =>
      axes.reduce((product, axis, d) => product * kernel.at(axis[k] - axis[i]) * (axis[k] - axis[i]) ** powers[d], 1);
    const expected = draw(rows, (i) => values.reduce((total, value, k) => total + value * weight(i, k), 0));
    const size = Math.max(...expected.map(Math.abs));
    expectClose(kernelSums(axes, rows, kernel).of(values, powers), expected, tolerance * size);
  });
});

function directAverages(axes, cells, weights, values, leaveOneOut) {
  return values.map((_, i) => {
    const logs = weights.map((weight, k) =>
      cells[k] !== cells[i] || (leaveOneOut && k === i)
        ? -Infinity
        : axes.reduce((log, axis) => log - (axis[k] - axis[i]) ** 2 / 2, Math.log(weight)),
    );
    const most = Math.max(...logs);
    const terms = logs.map((log) => Math.exp(log - most));
    return terms.reduce((sum, term, k) => sum + (term > 0 ? term * values[k] : 0), 0) / terms.reduce((a, b) => a + b);
  });
}

describe.each([
  [0, 400, 1e-9],
  [1, 400, 1e-5],
  [2, 400, 1e-5],
  [1, 2400, 0.01],
])('the smoother on %i axes and %i rows', (dimensions, rows, tolerance) => {
  const random = new Random(2);
  // Row 0 is so remote that its kernel underflows, and one source is heavy enough to be felt from beyond the cut-off.
  const axes = Array.from({ length: dimensions }, () => draw(rows, (row) => (row === 0 ? 90 : 6 * random.normal())));
  const cells = draw(rows, () => random.integer(2));
  const weights = draw(rows, (row) => (row % 3 === 0 ? 0 : Math.exp(row === 1 && rows < 1000 ? 40 : random.normal())));
  const values = draw(rows, (row) => (weights[row] > 0 ? random.uniform() : NaN));
  const layout = layOutCells(axes, groupRows([{ values: cells }], rows));

  it.each([false, true])('averages as the double sum does; leaving one out: %s', (leaveOneOut) => {
    const averages = createSmoother(layout, weights, leaveOneOut).average(values);
    expectClose(averages, directAverages(axes, cells, weights, values, leaveOneOut), tolerance);
  });

  it('spreads by the transpose of its shares', () => {
    const smoother = createSmoother(layout, weights);
    const others = draw(rows, () => random.normal());
    const known = values.map((value) => value || 0);
    expect(dot(smoother.spread(others), known)).toBeCloseTo(dot(others, smoother.average(values)), 8);
  });
});

it('gives no average in a cell without a source', () => {
  const layout = layOutCells([Float64Array.of(0, 1, 2)], [Int32Array.of(0, 1), Int32Array.of(2)]);
  expect([...createSmoother(layout, Float64Array.of(1, 0, 0)).average(Float64Array.of(4, 0, 0))]).toEqual([4, 4, NaN]);
});
