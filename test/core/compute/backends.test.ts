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
