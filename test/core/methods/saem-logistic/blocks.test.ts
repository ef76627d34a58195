import { expect, it } from 'vitest';
import { softplus } from '../../../../core/compute/distributions';
import { Random } from '../../../../core/compute/random';
import { observedMoments } from '../../../../core/compute/vector';
import { logisticOutcome } from '../../../../core/models/joint-model/logistic-outcome';
import { assessRisks } from '../../../../core/models/risk/performance';
import { expectClose } from '../../../support/expect';

/** log of the integral of phi(t) sig(a + s t), and the mean and SD of t, on a far finer and wider grid. */
function bruteForce(a, s) {
  let [total, first, second] = [0, 0, 0];
  for (let k = -20_000; k <= 20_000; k++) {
    const t = k / 500;
    const weight = Math.exp(-(t * t) / 2 - softplus(-a - s * t));
    [total, first, second] = [total + weight, first + weight * t, second + weight * t * t];
  }
  const mean = first / total;
  return { logL: Math.log(total / 500 / Math.sqrt(2 * Math.PI)), mean, sd: Math.sqrt(second / total - mean ** 2) };
}

it.each([0, 0.5, 1, 3, 5, 10, 20])('integrates to 1e-10 with s = %s', (s) => {
  for (const a of [-60, -10, -1, 0, 2, 30]) {
    const obtained = [1, 0].map((y) => logisticOutcome.integrate(y, y === 1 ? a : -a, s, 0, new Float64Array(4)));
    expectClose(obtained, new Array(2).fill(bruteForce(a, s).logL), 1e-10);
  }
});

it('does not overflow for an absurd row', () => {
  // Far in the tail sig is exp, whose mean under a normal is known.
  expect(logisticOutcome.integrate(1, -1e5, 2, 0, new Float64Array(4))).toBeCloseTo(-1e5 + 2, 8);
  expect(logisticOutcome.integrate(1, 1e5, 2, 0, new Float64Array(4))).toBeCloseTo(0, 10);
});

it('draws from the right distribution after a surprising outcome', () => {
  const random = new Random(1);
  const draws = observedMoments(
    Array.from({ length: 20_000 }, () => logisticOutcome.drawShift(0, 10, 5, 0, random) / -5),
  );
  const { mean, sd } = bruteForce(-10, 5);
  expectClose([draws.mean, draws.standardDeviation], [mean, sd], (4 * sd) / Math.sqrt(20_000));
});

it('assesses risks as counting by hand does', () => {
  const risks = Float64Array.of(0.1, 0.4, 0.4, 0.8, 0.3, 0.9);
  const { auc, brier, confusion, calibration } = assessRisks(risks, Float64Array.of(0, 0, 1, 1, 1, NaN), 0.35);
  // Of 6 pairs, 4 are in order and 1 is tied.
  expectClose([auc, brier], [4.5 / 6, (0.01 + 0.16 + 0.36 + 0.04 + 0.49) / 5], 1e-12);
  expect(confusion).toEqual([
    [1, 1],
    [1, 2],
  ]);
  // R: prop.test(1, 3, correct = FALSE).
  expectClose(Object.values(calibration[0]), [0.8 / 3, 1 / 3, 0.06149194, 0.7923404], 1e-7);
});
