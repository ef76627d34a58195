import { expect, it } from 'vitest';
import { minimise } from '../../../core/compute/lbfgs';
import { expectClose } from '../../support/expect';

const rosenbrock = ([x, y]) => ({
  value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
  gradient: Float64Array.of(-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)),
});

const solve = (largestX, mostIterations = 2000) =>
  minimise(rosenbrock, Float64Array.of(-1.2, 1), {
    lower: Float64Array.of(-Infinity, -Infinity),
    upper: Float64Array.of(largestX, Infinity),
    curvature: Float64Array.of(1, 1),
    tolerance: 1e-14,
    mostIterations,
  });

it.each([
  [Infinity, [1, 1]],
  [0.5, [0.5, 0.25]],
])('finds the bottom of the Rosenbrock valley with x at most %s', (largestX, expected) => {
  const { point, trace, converged } = solve(largestX);
  expect(converged).toBe(true);
  expectClose(point, expected, 1e-6);
  expect(trace).toEqual(trace.toSorted((a, b) => b - a));
});

it('says when it ran out of iterations', () => {
  expect(solve(Infinity, 3).converged).toBe(false);
});
