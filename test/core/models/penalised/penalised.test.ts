import { describe, expect, it } from 'vitest';
import { crossProduct, multiply } from '../../../../core/compute/dense';
import { asColumn, fromRows } from '../../../../core/compute/matrix';
import { Random } from '../../../../core/compute/random';
import { range } from '../../../../core/compute/vector';
import { crossValidateLasso, lassoPath } from '../../../../core/models/penalised/lasso';
import { ledoitWolf } from '../../../../core/models/penalised/ledoit-wolf';
import { crossValidateLogisticLasso, logisticLassoPath } from '../../../../core/models/penalised/logistic-lasso';
import { drawFolds } from '../../../../core/models/penalised/path';
import { solveSlope, sortedShrink } from '../../../../core/models/penalised/slope';
import { meanFilled } from '../../../../core/models/selection/gaps';
import { expectClose } from '../../../support/expect';

const rows = [...range(60)].map((i) =>
  [1, 2, 3, 4, 5, 6].map((j) => Math.sin((i + 1) * j * 0.7 + j) + 0.5 * Math.cos((i + 1) * 1.3)),
);
const x = fromRows(rows);
const y = Float64Array.from(rows, (row, i) => 2 + row[0] - 0.5 * row[2] + Math.sin((i + 1) ** 2));
const folds = [0, 1, 2, 3, 4].map((fold) => range(60).filter((row) => row % 5 === fold));
const all = ({ intercept, coefficients }) => [intercept, ...coefficients];

// R glmnet 4.1-6: cv.glmnet(x, y, family, standardize = FALSE, nlambda = 12, lambda.min.ratio = 0.01, foldid, thresh = 1e-18),
// and for `adjusted`, glmnet(..., lambda = 0.02, penalty.factor = c(0, 0, 1, 1, 1, 1)), whose factors it rescales by 6/4.
describe.each([
  {
    family: 'linear',
    outcome: y,
    fit: lassoPath,
    validate: crossValidateLasso,
    largest: 0.6089467679,
    fourth: [1.961376865, 0.7243586071, 0, -0.09397891149, 0, 0, 0],
    ninth: [1.970019631, 1.01264514, 0.2249271304, -0.4033251925, -0.1208582344, 0, 0],
    errors: [1.196951648, 0.6589467819, 0.5126964743],
    standardErrors: [0.2586196752, 0.1066547144, 0.08962281286],
    chosen: [8, 4],
    adjusted: [1.971224232, 1.04204528, 0.2553714503, -0.3986087994, -0.1179699166, 0, 0],
  },
  {
    family: 'logistic',
    outcome: y.map((value) => Number(value > 2.2)),
    fit: logisticLassoPath,
    validate: crossValidateLogisticLasso,
    largest: 0.2232122698,
    fourth: [-0.1379599782, 1.240263706, 0.08603694494, 0, 0, 0, -0.2685941222],
    ninth: [-0.2024076733, 2.713004443, 1.134893796, 0, -0.8563464256, 0, -1.075842425],
    errors: [1.396168915, 1.074393068, 0.9597096119],
    standardErrors: [0.01373839719, 0.04011518148, 0.1658544562],
    chosen: [7, 3],
    adjusted: [-0.1966561167, 2.575346887, 0.999841049, 0, -0.4820276406, 0, -0.8992998121],
  },
])('the $family lasso', ({ outcome, fit, validate, ...glmnet }) => {
  it('has the path and cross-validation of glmnet', () => {
    const result = validate(x, outcome, folds, { count: 12, smallestShare: 0.01, tolerance: 1e-15 });
    expect(result.path[0].penalty).toBeCloseTo(glmnet.largest, 9);
    expectClose(all(result.path[3]), glmnet.fourth, 1e-6);
    expectClose(all(result.path[8]), glmnet.ninth, 1e-6);
    for (const name of ['errors', 'standardErrors'])
      expectClose(
        [0, 3, 8].map((step) => result[name][step]),
        glmnet[name],
        1e-6,
      );
    expect([result.best, result.oneStandardError]).toEqual(glmnet.chosen);
  });

  it('leaves leading columns unpenalised, as glmnet does', () => {
    expectClose(all(fit(x, outcome, { penalties: Float64Array.of(0.03), free: 2 })[0]), glmnet.adjusted, 1e-6);
  });
});

it('deals every row to one fold, and each stratum evenly', () => {
  const strata = Float64Array.from(range(53), (row) => Number(row < 10));
  const dealt = drawFolds(53, 5, new Random(1), strata);
  expect(dealt.flatMap((fold) => [...fold]).sort((a, b) => a - b)).toEqual([...range(53)]);
  expect(dealt.map((fold) => fold.filter((row) => row < 10).length)).toEqual([2, 2, 2, 2, 2]);
});

describe('SLOPE', () => {
  it('has the proximal step worked by hand', () => {
    expect([...sortedShrink(Float64Array.of(5, -4.5, 1, 0.2), Float64Array.of(3, 2, 1.5, 1))]).toEqual([
      2.25, -2.25, 0, 0,
    ]);
  });

  it('is the lasso when its penalties are equal', () => {
    const centred = meanFilled(x).x;
    const quadratic = {
      gram: crossProduct(centred),
      cross: multiply(asColumn(y), centred, { transposeLeft: true }).data,
    };
    const [lasso] = lassoPath(x, y, { penalties: Float64Array.of(0.03) });
    for (const weight of [1, 0.1]) {
      const [penalties, weights] = [(60 * 0.03) / weight, weight].map((value) => new Float64Array(6).fill(value));
      expectClose(
        solveSlope(quadratic, penalties, weights, new Float64Array(6)).coefficients,
        lasso.coefficients,
        1e-5,
      );
    }
  });
});

it("shrinks a covariance as scikit-learn's ledoit_wolf does", () => {
  const centred = meanFilled(x).x;
  expectClose(
    ledoitWolf(centred, crossProduct(centred)).data.slice(0, 3),
    [0.612650864083, 0.072344726318, 0.083723471285],
    1e-10,
  );
});
