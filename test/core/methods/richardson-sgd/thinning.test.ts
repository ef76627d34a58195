import { describe, expect, it } from 'vitest';
import { fromRows } from '../../../../core/compute/matrix';
import { Random } from '../../../../core/compute/random';
import { donorSampler } from '../../../../core/methods/richardson-sgd/donors';
import { meanImputer } from '../../../../core/methods/richardson-sgd/imputers/imputer';
import { extrapolationWeights, limitThinning, scaleThinning } from '../../../../core/methods/richardson-sgd/thinning';
import { fillVersion } from '../../../../core/methods/richardson-sgd/versions';
import { FAMILIES } from '../../../../core/models/family';
import { expectClose } from '../../../support/expect';

const [X, W, Y, RATES] = [[1, 2, -1], [0.5, -1, 2], 1, [0.1, 0.2, 0.3]];

/** Every combination of one choice per column, each choice being [value, probability]. */
const combinations = (choices) =>
  choices.reduce(
    (sofar, options) =>
      sofar.flatMap(([values, chance]) => options.map(([value, p]) => [[...values, value], chance * p])),
    [[[], 1]],
  );

/** The exact mean of the corrected gradient over all masks, and over all uniforms where the thinning draws them. */
function expectedGradient(family, makeThinning, scales = [1], imputer = meanImputer) {
  const total = [0, 0, 0];
  for (const [mask, maskChance] of combinations(
    RATES.map((rate) => [
      [0, 1 - rate],
      [1, rate],
    ]),
  )) {
    const x = fromRows([X.map((value, j) => (mask[j] ? 0 : value))]);
    const design = { x, units: X.map((_, j) => ({ positions: [j] })), missing: Uint8Array.from(mask) };
    const odds = RATES.map((rate, j) => (mask[j] ? 0 : rate / (1 - rate)));
    // Only the interval that a uniform falls in matters.
    const intervals = odds.map((value) => {
      const cuts = [...scales.map((scale) => (scale - 1) * value), 1];
      return cuts.slice(1).map((cut, k) => [(cuts[k] + cut) / 2, cut - cuts[k]]);
    });
    for (const [uniforms, chance] of combinations(intervals)) {
      makeThinning(design, fromRows([odds])).thin(
        0,
        { uniform: () => uniforms.shift() },
        (weight, hidden, imputedAs) => {
          const version = new Float64Array(3);
          fillVersion({ design, imputer }, 0, hidden, imputedAs, version);
          const residual = FAMILIES[family].mean(version.reduce((eta, value, j) => eta + value * W[j], 0)) - Y;
          version.forEach((value, j) => (total[j] += maskChance * chance * weight * residual * value));
        },
      );
    }
  }
  return total;
}

const atScales = (family, scales, imputer?) =>
  expectedGradient(family, (design, odds) => scaleThinning(design, odds, scales, true), scales, imputer);
const inTheLimit = (family, order) => expectedGradient(family, (design, odds) => limitThinning(design, odds, order));

const COMPLETE = { linear: [-4.5, -9, 4.5], logistic: [-0.970688, -1.941376, 0.970688] };

// Expected values: an independent enumeration of the same case, to six decimals.
describe('the mean gradient over all masks', () => {
  it.each([
    ['plain', (family) => inTheLimit(family, 0), [-3.15, -6.32, 2.905], [-0.789224, -1.483909, 0.659565]],
    ['C = 2', (family) => atScales(family, [1, 2]), [-4.3, -8.56, 4.29], [-0.979478, -1.903043, 0.952786]],
    ['scales 1, 2, 3', (family) => atScales(family, [1, 2, 3]), COMPLETE.linear, [-0.981017, -1.937639, 0.968819]],
    ['limit, order 1', (family) => inTheLimit(family, 1), [-4.4, -8.78, 4.395], [-0.976804, -1.921587, 0.961426]],
    ['limit, order 2', (family) => inTheLimit(family, 2), COMPLETE.linear, [-0.972409, -1.940753, 0.970376]],
  ])('%s', (_, gradient, linear, logistic) => {
    expectClose(gradient('linear'), linear, 1e-6);
    expectClose(gradient('logistic'), logistic, 1e-6);
  });

  it('is the complete gradient when the order equals the number of incomplete columns (corollary 2)', () => {
    expectClose(inTheLimit('logistic', 3), COMPLETE.logistic, 1e-6);
    expectClose(atScales('logistic', [1, 1.5, 2, 2.5]), COMPLETE.logistic, 1e-6);
  });

  it('stays exact for a linear model with linked scales 1, 2, 3 and any imputer', () => {
    const wayward = (values, hidden) => {
      const visible = values[0] + values[1] ** 2 - Math.sin(values[2]);
      hidden.forEach((isHidden, j) => isHidden && (values[j] = j + visible));
    };
    expectClose(atScales('linear', [1, 2, 3], wayward), COMPLETE.linear, 1e-12);
  });
});

it('weights scales 1, 2, 3 by 3, -3, 1', () => {
  expect(extrapolationWeights([1, 2, 3])).toEqual([3, -3, 1]);
});

it('draws donors among the other rows with like chances of a gap', () => {
  const draw = donorSampler(fromRows(Array.from({ length: 100 }, (_, row) => [row < 30 ? 0.6 : 0.1])));
  const random = new Random(1);
  const donors = new Set(Array.from({ length: 2000 }, () => draw(7, random)));
  expect([...donors].sort((a, b) => a - b)).toEqual([...Array(30).keys()].filter((row) => row !== 7));
});
