import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fromRows, rowOf, transpose, zeros } from '../../../../core/compute/matrix';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { selectBackend } from '../../../../core/compute/select-backend';
import { FOURIER_KERNELS, planFourier } from '../../../../core/compute/simd/fourier';
import { defineKernels } from '../../../../core/compute/simd/module';
import { sum } from '../../../../core/compute/vector';
import { certify } from '../../../../core/methods/robust-lasso-zero/solvers/certificate';
import { cosineSolver, drawCosineDictionary } from '../../../../core/methods/robust-lasso-zero/solvers/cosine-admm';
import { solveDenseAdmm } from '../../../../core/methods/robust-lasso-zero/solvers/gaussian-admm';
import { drawGaussianDictionary, drawNoise } from '../../../../core/methods/robust-lasso-zero/solvers/program';
import { simplexSolver } from '../../../../core/methods/robust-lasso-zero/solvers/simplex';
import { largestScore, summarise } from '../../../../core/methods/robust-lasso-zero/summary';
import { standardise } from '../../../../core/models/selection/standardise';
import { expectClose } from '../../../support/expect';

const reference = JSON.parse(readFileSync(new URL('../../../fixtures/justice-pursuit.json', import.meta.url), 'utf8'));
const flat = ({ intercept, beta, omega, gamma }) => [intercept, ...beta, ...omega, ...gamma];
const length = (values) => sum(values.map(Math.abs));
const objective = ({ beta, omega, gamma }, lambda) => length(beta) + lambda * length(omega) + length(gamma);

function drawProgram(rows, terms, share, random, lambda = 1) {
  const predictors = zeros(terms, rows);
  for (let term = 0; term < terms; term++) rowOf(predictors, term).set(drawNoise(rows, random));
  return { predictors, corruptible: new Uint8Array(rows).map(() => Number(random.uniform() < share)), lambda };
}

describe('the simplex', () => {
  it.each(reference.cases)('matches the solution in exact arithmetic: $name', (expected) => {
    const { n, X, G, y } = reference;
    const corruptible = new Uint8Array(n).map((_, row) => Number(expected.corruptibleRows.includes(row)));
    const program = { predictors: transpose(fromRows(X)), corruptible, lambda: expected.lambda };
    const dictionary = expected.useDictionary ? transpose(fromRows(G)) : zeros(0, n);
    const [[solution]] = simplexSolver(program, [dictionary], expected.freeIntercept)([Float64Array.from(y)]);
    expectClose(
      [objective(solution, expected.lambda), ...flat(solution)],
      [expected.objective, ...flat(expected)],
      1e-9,
    );
  });

  it('is right when the dictionary is so feeble that the first stand-ins are too cheap', () => {
    // With no other variable to use, shrinking G by 1e4 multiplies gamma by 1e4.
    const random = new Random(1);
    const program = { ...drawProgram(20, 1, 0, random), predictors: zeros(1, 20) };
    const dictionary = drawGaussianDictionary(20, random);
    const feeble = { ...dictionary, data: dictionary.data.map((value) => value / 1e4) };
    const [[usual, large]] = simplexSolver(program, [dictionary, feeble])([drawNoise(20, random)]);
    expect(objective(large, 1) / objective(usual, 1) / 1e4).toBeCloseTo(1, 6);
  });

  it('reaches the optimum that ADMM approaches when outcome and predictors are full of ties', () => {
    const random = new Random(2);
    for (let trial = 0; trial < 5; trial++) {
      const program = drawProgram(41, 9, 0.7, random);
      for (let term = 0; term < 9; term++) {
        const values = rowOf(program.predictors, term);
        values.set(standardise(values.map(Math.sign)));
      }
      const y = standardise(new Float64Array(41).map(() => Math.max(0, random.integer(6) - 2)));
      const dictionary = drawGaussianDictionary(41, random);
      const [[exact]] = simplexSolver(program, [dictionary])([y]);
      const [approximate] = solveDenseAdmm(plainBackend, program, dictionary, [y], 5000);
      expect(Math.abs(objective(exact, 1) - objective(approximate, 1))).toBeLessThan(1e-3);
    }
  });
});

describe('the certificate', () => {
  // min |x| + |u| + |v| subject to 2 x + u = 2 and x + v = 3. By hand, the optimum is x = 1, v = 2.
  const attempt = (basic, signs, standIns = [0, 0, 0]) =>
    certify(fromRows([[2, 1]]), Float64Array.of(2, 3), Float64Array.of(1, 1, 1), Uint8Array.from(standIns), {
      basic: Int32Array.from(basic),
      signs: Float64Array.from(signs),
    });

  it('solves the optimal basis', () => expect([...attempt([0, 2], [1, 1])]).toEqual([1, 0, 2]));

  it('rejects one that can be improved, has a wrong sign or uses a stand-in', () => {
    expect(attempt([1, 2], [1, 1])).toBeUndefined();
    expect(attempt([0, 2], [1, -1])).toBeUndefined();
    expect(attempt([0, 2], [1, 1], [0, 0, 1])).toBeUndefined();
  });
});

describe('ADMM', () => {
  it('approaches the exact solution, on the native backend', () => {
    const random = new Random(3);
    const program = drawProgram(30, 12, 0.5, random, 0.7);
    const dictionary = drawGaussianDictionary(30, random);
    const outcomes = [drawNoise(30, random), drawNoise(30, random)];
    const exact = simplexSolver(program, [dictionary])(outcomes).flat();
    const approximate = solveDenseAdmm(selectBackend().backend, program, dictionary, outcomes, 5000);
    expectClose(approximate.flatMap(flat), exact.flatMap(flat), 2e-3);
  });

  it.each([24, 41])(
    'takes the same steps with a cosine dictionary as with that matrix written out (%i rows)',
    (rows) => {
      const random = new Random(4);
      const program = drawProgram(rows, 10, 0.5, random, 0.7);
      const { slots, signs } = drawCosineDictionary(rows, new Random(9));
      const { kernels, arrays } = defineKernels(FOURIER_KERNELS)({
        data: [Float32Array, 4 * slots.length],
        twiddles: [Float32Array, slots.length],
      });
      const { forward } = planFourier(kernels, arrays.data, arrays.twiddles);
      const dictionary = zeros(slots.length, rows);
      for (let column = 0; column < slots.length; column++) {
        arrays.data.fill(0)[4 * column] = Math.SQRT2;
        forward();
        for (let row = 0; row < rows; row++) rowOf(dictionary, column)[row] = signs[row] * arrays.data[4 * slots[row]];
      }
      const outcomes = Array.from({ length: 6 }, () => drawNoise(rows, random));
      const fast = cosineSolver(program, [8, 9], 150)(outcomes).map((solutions) => solutions[1]);
      expectClose(
        fast.flatMap(flat),
        solveDenseAdmm(plainBackend, program, dictionary, outcomes, 150).flatMap(flat),
        2e-5,
      );
    },
  );
});

it('takes medians with their zeros, and the noise scale without them', () => {
  const solutions = [
    [
      [0, -4],
      [0, 1, 2],
    ],
    [
      [0, -6],
      [4, 0, 0],
    ],
    [
      [9, 0],
      [0, 8, -3],
    ],
  ].map(([beta, gamma]) => ({ beta, gamma, omega: [50] }));
  // R: mad(c(1, 2, 4, 8, -3)) = 2.9652.
  expect(summarise(solutions)).toMatchObject({ medians: Float64Array.of(0, -4), noiseScale: 2.9652 });
  expect(largestScore(solutions)).toBe(4 / 2.9652);
});
