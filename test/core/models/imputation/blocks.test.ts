import { describe, it } from 'vitest';
import { invertCholesky } from '../../../../core/compute/cholesky';
import { crossProduct, multiplyVector } from '../../../../core/compute/dense';
import { chiSquaredUpperTail } from '../../../../core/compute/distributions';
import { diagonal, submatrix, transpose } from '../../../../core/compute/matrix';
import { Random } from '../../../../core/compute/random';
import { createListedRows } from '../../../../core/compute/simd/listed-rows';
import { mean, observedMoments, range } from '../../../../core/compute/vector';
import { drawChiSquared } from '../../../../core/models/imputation/draw-numbers';
import { findMode } from '../../../../core/models/imputation/level-model';
import { matchDonors } from '../../../../core/models/imputation/matching';
import { multinomialModel } from '../../../../core/models/imputation/multinomial';
import { proportionalOddsModel } from '../../../../core/models/imputation/proportional-odds';
import { buildWorkingTable } from '../../../../core/models/imputation/working-table';
import { numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';

it('multiplies listed rows as plain loops do', () => {
  const random = new Random(1);
  const listed = createListedRows(90, 11, 150);
  listed.x.data.forEach((_, index) => (listed.x.data[index] = random.normal()));
  const rows = range(150).map(() => random.integer(90));
  const [weights, coefficients] = [150, 12].map((length) => Float64Array.from({ length }, () => random.normal()));
  const x = submatrix(listed.x, rows, range(12));
  expectClose(listed.crossProduct(rows, weights).data, crossProduct(x, weights).data, 1e-12);
  expectClose(listed.crossProduct(rows).data, crossProduct(x).data, 1e-12);
  expectClose(listed.products(rows, coefficients), multiplyVector(x, coefficients), 1e-12);
  expectClose(listed.weightedSum(rows, weights), multiplyVector(transpose(x), weights), 1e-12);
});

it.each([1, 2, 30])('draws from the chi-squared distribution with %d df', (df) => {
  const random = new Random(1);
  const tails = Array.from({ length: 4000 }, () => chiSquaredUpperTail(drawChiSquared(df, random), df)).sort(
    (a, b) => a - b,
  );
  // Kolmogorov's distance, at its 0.1% point.
  expectClose(
    tails,
    tails.map((_, index) => index / 4000),
    1.95 / Math.sqrt(4000),
  );
});

describe('matching', () => {
  it('chooses evenly among the five nearest donors, as a full search finds them', () => {
    const random = new Random(1);
    const [donors, receivers] = [300, 2000].map((length) => Float64Array.from({ length }, () => random.normal()));
    const counts = [0, 0, 0, 0, 0];
    matchDonors(donors, receivers, random).forEach((donor, index) => {
      const distance = (value) => Math.abs(value - receivers[index]);
      counts[donors.filter((value) => distance(value) < distance(donors[donor])).length]++;
    });
    expectClose(counts, [400, 400, 400, 400, 400], 4 * Math.sqrt(2000 * 0.2 * 0.8));
  });

  it('gives tied donors the variance of the approximate Bayesian bootstrap', () => {
    const random = new Random(1);
    const means = range(2000).map(() => 1000 * mean(matchDonors(new Float64Array(50), new Float64Array(200), random)));
    // Donor numbers are uniform on 0 to 49: one bootstrap of 50, then 200 draws from it.
    const expected = ((50 ** 2 - 1) / 12) * (1 / 50 + 49 / 50 / 200);
    expectClose([(observedMoments(means).standardDeviation / 1000) ** 2 / expected], [1], 0.13);
  });
});

describe('the models of a factor', () => {
  // In R: i <- 0:199; a <- scale(sin(i)); b <- scale(cos(2.3 * i)); y <- findInterval(a - b / 2 + 2.5 * sin(7.7 * i), c(-1, 0.3, 1.5))
  const standardised = (name, value) => {
    const values = Float64Array.from(range(200), value);
    const moments = observedMoments(values);
    return numberColumn(
      name,
      values.map((one) => (one - moments.mean) / moments.standardDeviation),
    );
  };
  const [a, b] = [standardised('a', (i) => Math.sin(i)), standardised('b', (i) => Math.cos(2.3 * i))];
  const classes = range(200).map(
    (i) => [-1, 0.3, 1.5].filter((cut) => a.values[i] - b.values[i] / 2 + 2.5 * Math.sin(7.7 * i) >= cut).length,
  );
  const cases = { rows: range(200), classes, weights: new Float64Array(200).fill(1), classCount: 4 };

  it.each([
    [
      'nnet::multinom',
      multinomialModel,
      [-0.6228, 0.6395, -0.4296, -0.5082, 0.4412, -0.3776, -0.4544, 1.3323, -0.6314],
      [0.2201, 0.227, 0.2186, 0.2125, 0.2171, 0.2076, 0.2243, 0.2336, 0.2106],
    ],
    [
      'MASS::polr',
      proportionalOddsModel,
      [0.7666, -0.3651, -0.6247, 0.1711, 1.1291],
      [0.1385, 0.136, 0.1574, 0.1521, 0.1709],
    ],
  ])('have the estimates and standard errors of %s', (_, build, estimates, errors) => {
    const { coefficients, factor } = findMode(build(buildWorkingTable([a, b]), [0, 1, 2], cases), 'final');
    expectClose(coefficients, estimates, 1e-3);
    // The information is taken up to 0.1 SD from the mode.
    expectClose(diagonal(invertCholesky(factor)).map(Math.sqrt), errors, 5e-3);
  });
});
