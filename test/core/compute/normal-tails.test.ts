import { expect, it } from 'vitest';
import { normalCdf } from '../../../core/compute/distributions';
import { inverseMillsRatio, logNormalCdf, normalAbove } from '../../../core/compute/normal-tails';
import { Random } from '../../../core/compute/random';
import { observedMoments } from '../../../core/compute/vector';
import { expectClose, expectRelative } from '../../support/expect';

it('matches R far into the tail', () => {
  // pnorm(x, log.p = TRUE) and exp(dnorm(x, log = TRUE) - pnorm(x, log.p = TRUE)).
  const points = [-60, -9.01, -8.99, -1.2345, 0, 2.71];
  expectRelative(
    points.map(logNormalCdf),
    [
      -1805.01356068057, -43.7192837690408, -43.5371133061438, -2.22092839592391, -0.693147180559945,
      -0.0033698319177779,
    ],
    1e-12,
  );
  expectRelative(
    points.map(inverseMillsRatio),
    [60.0166574202321, 9.11840807651235, 9.09863837256833, 1.71599783209873, 0.797884560802865, 0.0101770641711277],
    1e-11,
  );
});

it('agrees with the error function between the nodes of its table', () => {
  const points = Array.from({ length: 2000 }, (_, index) => -10 + index * 0.0103);
  const density = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  expectClose(
    points.map(logNormalCdf),
    points.map((x) => Math.log(normalCdf(x))),
    1e-13,
  );
  expectClose(
    points.map(inverseMillsRatio),
    points.map((x) => density(x) / normalCdf(x)),
    1e-12,
  );
});

it.each([-1, 0, 2, 45])('draws a normal above %s with the exact mean and variance', (bound) => {
  const random = new Random(1);
  const draws = Float64Array.from({ length: 20_000 }, () => normalAbove(bound, random));
  const mean = inverseMillsRatio(-bound);
  const deviation = Math.sqrt(1 + bound * mean - mean * mean);
  expect(draws.every((draw) => draw > bound)).toBe(true);
  expectClose([observedMoments(draws).mean], [mean], (4 * deviation) / Math.sqrt(draws.length));
  expectRelative([observedMoments(draws).standardDeviation], [deviation], 0.04);
});
