import { expect, it } from 'vitest';
import {
  chiSquaredUpperTail,
  criticalValue,
  normalCdf,
  normalQuantile,
  twoSidedPValue,
} from '../../../core/compute/distributions';
import { Random } from '../../../core/compute/random';
import { expectRelative } from '../../support/expect';

// Expected values: R 4.2.2 pt, pnorm, qt, qnorm and pchisq.
it('gives tail areas, far into the tails', () => {
  const tails = [twoSidedPValue(2.3, 7), twoSidedPValue(-12, 300), twoSidedPValue(9)];
  expectRelative(tails, [0.05499109520437, 2.319124753616e-27, 2.257176811908e-19], 1e-10);
  const chiSquared = [chiSquaredUpperTail(2120.6, 732), chiSquaredUpperTail(3, 2.5)];
  expectRelative(chiSquared, [3.821587320509e-135, 0.3058496294458], 1e-10);
});

it('gives quantiles', () => {
  const quantiles = [
    criticalValue(0.05, 1),
    criticalValue(0.05, 13.4),
    criticalValue(0.05, 1e6),
    normalQuantile(1e-10),
  ];
  expectRelative(quantiles, [12.70620473617, 2.153831464133, 1.959966356814, -6.361340902404], 1e-9);
});

/** Kolmogorov's statistic; a uniform sample exceeds 1.95 once in a thousand. */
const kolmogorov = (values) =>
  Math.sqrt(values.length) *
  values.toSorted().reduce((most, value, i) => Math.max(most, Math.abs(value - (i + 0.5) / values.length)), 0);

it('draws uniform and normal numbers, also as the first draw of neighbouring seeds', () => {
  const random = new Random(1);
  const sample = (draw) => Float64Array.from({ length: 50_000 }, (_, index) => draw(index));
  expect(kolmogorov(sample(() => random.uniform()))).toBeLessThan(1.95);
  expect(kolmogorov(sample(() => normalCdf(random.normal())))).toBeLessThan(1.95);
  expect(kolmogorov(sample((seed) => new Random(seed).uniform()))).toBeLessThan(1.95);
  expect(kolmogorov(sample(() => random.fork().uniform()))).toBeLessThan(1.95);
});
