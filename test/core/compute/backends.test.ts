import { describe, expect, it } from 'vitest';
import { fromRows, transpose } from '../../../core/compute/matrix';
import { plainBackend } from '../../../core/compute/plain-backend';
import { Random } from '../../../core/compute/random';
import { TensorFlowBackend } from '../../../core/compute/tensorflow-backend';
import { expectClose, expectRelative } from '../../support/expect';

const random = new Random(1);
const randomMatrix = (rows, columns) => ({
  rows,
  columns,
  data: new Float64Array(rows * columns).map(() => random.normal()),
});

it('multiplies as by hand in plain TypeScript', () => {
  const left = fromRows([
    [1, 2],
    [3, 4],
    [5, 6],
  ]);
  expect(
    plainBackend.multiply(
      left,
      fromRows([
        [1, 0],
        [2, -1],
      ]),
    ),
  ).toEqual(
    fromRows([
      [5, -2],
      [11, -4],
      [17, -6],
    ]),
  );
  expect(plainBackend.crossProduct(left, Float64Array.of(1, -1, 2))).toEqual(
    fromRows([
      [42, 50],
      [50, 60],
    ]),
  );
});

it('totals a softmax as by hand in plain TypeScript', () => {
  // Odds of 1 : 2 : 3 in the first row and 1 : 4 : 9 in the second.
  const weights = fromRows([[Math.log(2)], [Math.log(3)]]);
  const { totals, logNormalisers } = plainBackend.softmaxTotals(fromRows([[1], [2]]), weights, 1);
  expectClose(totals.data, [2 / 6 + (2 * 4) / 14, 3 / 6 + (2 * 9) / 14], 1e-14);
  expectClose(logNormalisers, [Math.log(6 * 14)], 1e-14);
});

describe.each([
  ['whole', undefined],
  ['in blocks of rows', 40],
])('native TensorFlow, %s, against plain TypeScript', (_, mostElements) => {
  const native = new TensorFlowBackend(mostElements);

  it.each([
    [false, false],
    [true, false],
    [false, true],
    [true, true],
  ])('multiplies (transposed: %s, %s)', (transposeLeft, transposeRight) => {
    for (const width of [1, 4]) {
      const [a, b] = [randomMatrix(37, 23), randomMatrix(23, width)];
      const operands = [
        transposeLeft ? transpose(a) : a,
        transposeRight ? transpose(b) : b,
        { transposeLeft, transposeRight },
      ];
      const expected = plainBackend.multiply(a, b).data;
      expectClose(native.multiply(...operands).data, expected, 1e-13);
      expectClose(plainBackend.multiply(...operands).data, expected, 1e-13);
    }
  });

  it('takes cross-products with signed weights, held or not', () => {
    const [x, weights] = [randomMatrix(50, 6), randomMatrix(50, 1).data];
    const expected = plainBackend.crossProduct(x, weights).data;
    expectClose(native.crossProduct(x, weights).data, expected, 1e-13);
    expectClose(native.holding([x], () => native.crossProduct(x, weights)).data, expected, 1e-13);
  });

  it.each(['exp', 'log', 'sigmoid', 'softplus'])('maps %s in double precision', (name) => {
    const values = randomMatrix(100, 1).data.map((value) => (name === 'log' ? Math.exp(value) : 20 * value));
    expectRelative(native.map(name, values), plainBackend.map(name, values), 1e-13);
  });

  it.each([1, 500])('totals a softmax for many models, with scores of size %s', (size) => {
    const [x, weights] = [randomMatrix(31, 5), randomMatrix(6, 5)];
    weights.data.forEach((value, index) => (weights.data[index] = size * value));
    const [actual, expected] = [native, plainBackend].map((backend) => backend.softmaxTotals(x, weights, 2));
    expectClose(actual.totals.data, expected.totals.data, 1e-11);
    expectRelative(actual.logNormalisers, expected.logNormalisers, 1e-13);
  });

  it('leaves no tensor behind, also after an error', () => {
    const x = randomMatrix(4, 2);
    expect(() =>
      native.holding([x], () => {
        expect(native.tensors.liveCount).toBeGreaterThan(0);
        native.multiply(x, x);
      }),
    ).toThrow('cannot multiply');
    expect(native.tensors.liveCount).toBe(0);
  });
});
