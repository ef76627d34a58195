import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { cholesky, solveCholesky } from '../../compute/cholesky';
import { submatrix } from '../../compute/matrix';
import { addScaled, dot, range } from '../../compute/vector';
import { localLinear } from '../../models/smoothing/local-linear';
import type { Covariance, Smooths } from './equation';
import type { Estimator } from './options';
import { combineResiduals, residualMoments } from './residuals';
import type { Layouts, Standardised } from './standardise';

/** The smooths of each estimator of Liang, Wang, Robins and Carroll (2004). LL(q; a) is q's local line under weights a. */

export interface Setting {
  backend: Backend;
  data: Standardised;
  layouts: Layouts;
  /** w = d / pi, which is 0 in a row that is not seen. */
  weights: Float64Array;
  /** How many times each row counts, as in a resample. */
  counts: Float64Array;
  /** The smooths of the seen rows without weights, where they are already known. */
  unweighted?: Smooths;
}

export function smoothsOf(estimator: Estimator, setting: Setting): Smooths {
  // Where every w is 1, the terms in 1 - w vanish and the three agree.
  if (estimator === 'weighted' || setting.data.block.length === 0) return weighted(setting);
  return estimator === 'published' ? published(setting) : augmented(setting);
}

function product(first: Float64Array, second: Float64Array): Float64Array {
  const result = new Float64Array(first.length);
  for (let row = 0; row < result.length; row++) result[row] = first[row] * second[row];
  return result;
}

/** Section 3.2: m1 = LL(X; w) and m2 = LL(Y; w). */
function weighted({ data, layouts, weights, counts }: Setting): Smooths {
  const { fits, widened } = localLinear(layouts.line, product(weights, counts), [data.y, ...data.x]);
  return { m2: fits[0], m1: fits.slice(1), widened };
}

/** Equation 5: E(X | Y, Z) and E(XX' | Y, Z) come from one weighted local plane. All of X is in the block. */
function published(setting: Setting): Smooths {
  const { data, layouts, weights, counts } = setting;
  const { x, block } = data;
  const pairs = block.flatMap((j) => block.filter((k) => k <= j).map((k) => ({ j, k })));
  const products = pairs.map(({ j, k }) => product(x[j], x[k]));
  const { fits, widened } = localLinear(layouts.plane(), product(weights, counts), [...x, ...products]);
  const covariances = pairs.map(({ j, k }, index): Covariance => {
    const values = fits[x.length + index];
    addScaled(values, -1, product(fits[j], fits[k]));
    return { j, k, values };
  });
  return { ...weighted(setting), expected: { means: fits.slice(0, x.length), covariances, widened } };
}

/**
 * A linear working model in place of the plane. With a = LL(.; d), the block's X - aX is regressed on Y - aY and on the
 * other predictors' residuals in the seen rows, giving Xhat and v. Then m2 = LL(Y; 1) and m1 = LL(w X + (1 - w) Xhat; 1).
 */
function augmented(setting: Setting): Smooths {
  const { data, layouts, weights, counts } = setting;
  const { x, y, block, seen } = data;
  const { m1: aX, m2: aY, widened } = setting.unweighted ?? weighted({ ...setting, weights: seen });
  const [columns, smooths] = [
    [...x, y],
    [...aX, aY],
  ];
  const moments = residualMoments({ columns, smooths }, product(seen, counts));
  const known = [...range(columns.length)].filter((index) => !block.includes(index));
  const factor = cholesky(submatrix(moments, known, known));
  if (!factor) throw new Refusal('The complete rows are too few, or too alike, for so many predictors. Use fewer.');

  const crossed = block.map((j) => submatrix(moments, [j], known).data);
  const slopes = crossed.map((moment) => solveCholesky(factor, moment));
  const [means, completed] = [[...x], [...x]];
  const regressors = { columns: known.map((k) => columns[k]), smooths: known.map((k) => smooths[k]) };
  block.forEach((j, index) => {
    means[j] = combineResiduals(regressors, slopes[index]);
    addScaled(means[j], 1, aX[j]);
    completed[j] = means[j].map((mean, row) => mean + weights[row] * (x[j][row] - mean));
  });
  const seenCount = dot(seen, counts);
  const covariances = block.flatMap((j, first) =>
    block.slice(0, first + 1).map((k, second): Covariance => {
      const unexplained = moments.data[j * moments.columns + k] - dot(slopes[first], crossed[second]);
      return { j, k, values: unexplained / seenCount };
    }),
  );

  const { fits } = localLinear(layouts.line, counts, [y, ...completed]);
  return { m2: fits[0], m1: fits.slice(1), widened, expected: { means, covariances } };
}
