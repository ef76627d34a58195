import { describe, expect, it } from 'vitest';
import { cholesky, invertCholesky, logDeterminant } from '../../../../core/compute/cholesky';
import { multiplyVector } from '../../../../core/compute/dense';
import { asColumn, diagonal, fromRows, rowRange } from '../../../../core/compute/matrix';
import { Random } from '../../../../core/compute/random';
import { dot, sum } from '../../../../core/compute/vector';
import { boundBlocks } from '../../../../core/methods/conditional-vae/bound';
import { Covariance, defineKernel, startingParameters } from '../../../../core/methods/conditional-vae/kernel';
import { bestInducingValues, noEvidence, Process } from '../../../../core/methods/conditional-vae/process';

const TIMES = [0, 1, 2, 0.5, 1.5, 3];
const MEANS = Float64Array.of(0.5, 1, 0.2, -0.3, 0.4, -1);
const TIME = { label: 'time', smooth: [0], categories: [] };

function example(withPatients, inducing) {
  const kernel = defineKernel([TIME], withPatients ? [TIME] : []);
  const parameters = startingParameters(kernel);
  if (withPatients) parameters[kernel.patient[0].offset] = Math.log(0.5);
  const process = new Process(kernel, parameters, asColumn(Float64Array.from(inducing)), 0);
  const starts = withPatients ? [0, 3, 6] : [0, 1, 2, 3, 4, 5, 6];
  const blocks = {
    points: asColumn(Float64Array.from(TIMES)),
    starts,
    weights: new Float64Array(starts.length - 1).fill(1),
    means: MEANS,
    variances: new Float64Array(6).fill(0.2),
  };
  const values = bestInducingValues(
    boundBlocks(process, bestInducingValues(noEvidence(inducing.length)), blocks).evidence,
  );
  return { process, blocks, values, bound: sum(boundBlocks(process, values, blocks).terms) + values.divergence };
}

/** KL(N(mu, 0.2 I) || N(0, K)) from the whole 6 x 6 kernel. */
function exactDivergence({ process: { kernel, parameters, noise }, blocks: { points } }) {
  const whole = new Covariance(kernel.shared, parameters, points, points).matrix;
  const patient = new Covariance(kernel.patient, parameters, points, points).matrix;
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j < 6; j++) if (i < 3 === j < 3) whole.data[6 * i + j] += patient.data[6 * i + j];
    whole.data[7 * i] += noise;
  }
  const lower = cholesky(whole);
  const inverse = invertCholesky(lower);
  const quadratic = 0.2 * sum(diagonal(inverse)) + dot(MEANS, multiplyVector(inverse, MEANS));
  return (quadratic - 6 + logDeterminant(lower) - 6 * Math.log(0.2)) / 2;
}

describe('the bound on the divergence from a Gaussian process prior', () => {
  // From an independent calculation of the paper's eqs. 10, 11 and 15.
  it.each([
    [false, 6.65757, 10.17818, 11.33836],
    [true, 4.08486, 4.71101, 4.90015],
  ])('has the reference values (patient kernel: %s)', (withPatients, exact, everyTime, threeTimes) => {
    expect(exactDivergence(example(withPatients, TIMES))).toBeCloseTo(exact, 4);
    expect(example(withPatients, TIMES).bound).toBeCloseTo(everyTime, 4);
    expect(example(withPatients, [0, 1.5, 3]).bound).toBeCloseTo(threeTimes, 4);
  });

  it('is the average of its estimates over a partition of the patients', () => {
    const { process, blocks, values, bound } = example(true, [0, 1.5, 3]);
    const estimates = [0, 3].map((start) => {
      const batch = {
        points: rowRange(blocks.points, start, start + 3),
        starts: [0, 3],
        weights: Float64Array.of(1),
        means: MEANS.subarray(start, start + 3),
        variances: blocks.variances.subarray(start, start + 3),
      };
      return 2 * sum(boundBlocks(process, values, batch).terms) + values.divergence;
    });
    expect(sum(estimates) / 2).toBeCloseTo(bound, 10);
  });

  it('has the gradients of central differences, with relaxed categories and unequal weights', () => {
    const random = new Random(3);
    const [first, second] = [
      { start: 2, width: 2 },
      { start: 4, width: 3 },
    ];
    const kernel = defineKernel(
      [
        TIME,
        { label: '', smooth: [], categories: [first] },
        { label: '', smooth: [0, 1], categories: [first, second] },
      ],
      [TIME],
    );
    const points = (count) =>
      fromRows(Array.from({ length: count }, () => Array.from({ length: 7 }, () => 2 * random.uniform())));
    const draws = (count, draw) => Float64Array.from({ length: count }, draw);
    const parameters = draws(kernel.parameterCount, () => 0.3 * random.normal());
    const inducing = points(5);
    const blocks = {
      points: points(7),
      starts: [0, 1, 4, 7],
      weights: Float64Array.of(1, 0.3, 0.7),
      means: draws(7, () => random.normal()),
      variances: draws(7, () => 0.1 + random.uniform()),
    };
    const boundAt = (values) => boundBlocks(new Process(kernel, parameters, inducing, 1e-3), values, blocks);
    const values = bestInducingValues(boundAt(bestInducingValues(noEvidence(5))).evidence);
    const gradients = boundAt(values).gradients();
    const inputs = { parameters, points: blocks.points.data, means: blocks.means, variances: blocks.variances };
    for (const [name, input] of Object.entries(inputs)) {
      input.forEach((held, index) => {
        const [above, below] = [1e-5, -1e-5].map((shift) => {
          input[index] = held + shift;
          return dot(boundAt(values).terms, blocks.weights);
        });
        input[index] = held;
        expect(gradients[name][index], `${name} ${index}`).toBeCloseTo((above - below) / 2e-5, 5);
      });
    }
  });
});
