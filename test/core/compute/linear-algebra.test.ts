import { describe, expect, it } from 'vitest';
import {
  cholesky,
  firstDependency,
  invertCholesky,
  logDeterminant,
  solveCholesky,
} from '../../../core/compute/cholesky';
import { crossProduct, multiply } from '../../../core/compute/dense';
import { mapEigenvalues, symmetricEigen } from '../../../core/compute/eigen';
import { fromRows, identity } from '../../../core/compute/matrix';
import { observedMoments } from '../../../core/compute/vector';
import { expectClose } from '../../support/expect';

// The second-difference matrix: determinant n + 1, eigenvalues 2 - 2 cos(k pi / (n + 1)).
const SIZE = 6;
const indices = [...Array(SIZE).keys()];
const differences = fromRows(indices.map((i) => indices.map((j) => [2, -1][Math.abs(i - j)] ?? 0)));

describe('Cholesky', () => {
  it('solves, inverts and gives the determinant', () => {
    const factor = cholesky(differences);
    expectClose(solveCholesky(factor, [0, 0, 0, 0, 0, 7]), [1, 2, 3, 4, 5, 6], 1e-13);
    expectClose(multiply(differences, invertCholesky(factor)).data, identity(SIZE).data, 1e-14);
    expect(logDeterminant(factor)).toBeCloseTo(Math.log(7), 13);
  });

  it.each([2, 1, NaN])('declines a unit matrix with %d off the diagonal', (value) => {
    expect(
      cholesky(
        fromRows([
          [1, value],
          [value, 1],
        ]),
      ),
    ).toBeUndefined();
  });

  it('names only the variables that take part in a dependency', () => {
    const x = fromRows(
      [
        [1, 5, 2],
        [3, 1, 1],
        [0, 2, 7],
        [4, 4, 1],
        [2, 9, 3],
      ].map(([a, b, c]) => [a, b, c, a - 2 * c]),
    );
    expect(firstDependency(crossProduct(x))).toEqual({ variable: 3, on: [0, 2] });
  });
});

describe('symmetric eigensystem', () => {
  it('has the known eigenvalues, and rebuilds the matrix', () => {
    const expected = indices.map((k) => 2 - 2 * Math.cos(((SIZE - k) * Math.PI) / (SIZE + 1)));
    expectClose(symmetricEigen(differences).values, expected, 1e-14);
    expectClose(mapEigenvalues(differences, (value) => value).data, differences.data, 1e-14);
  });
});

it('takes moments of observed values without cancellation', () => {
  expect(observedMoments([1e9 + 1, NaN, 1e9 + 2, 1e9 + 3])).toEqual({ count: 3, mean: 1e9 + 2, standardDeviation: 1 });
  expect(observedMoments([0.1, 0.1, 0.1]).standardDeviation).toBe(0);
});
