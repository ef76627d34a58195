import type { Backend } from '../../../compute/backend';
import { cholesky, invertCholesky } from '../../../compute/cholesky';
import { multiply } from '../../../compute/dense';
import { submatrix, type Matrix } from '../../../compute/matrix';
import { range } from '../../../compute/vector';
import { pairwisePrecision } from '../../../models/pairwise-moments';
import { maskKey, type IncompleteDesign, type Mask } from '../incomplete-design';
import type { Imputer } from './imputer';

const MOST_CACHED_PATTERNS = 40_000;

interface Regression {
  hidden: number[];
  visible: number[];
  /** Hidden by visible. */
  slopes: Matrix;
}

/** The conditional mean under a normal model with pairwise covariances: x_m = -K_mm^-1 K_mo x_o, K the precision. */
export function gaussianImputer(backend: Backend, design: IncompleteDesign): Imputer {
  const precision = pairwisePrecision(backend, design, design.predictors);
  const regressions = new Map<number | string, Regression>();

  return (values, mask) => {
    const key = maskKey(mask);
    let regression = regressions.get(key);
    if (!regression) {
      if (regressions.size >= MOST_CACHED_PATTERNS) regressions.clear();
      regressions.set(key, (regression = regressionFor(design, precision, mask)));
    }
    const { hidden, visible, slopes } = regression;
    for (let m = 0; m < hidden.length; m++) {
      let total = 0;
      for (let o = 0; o < visible.length; o++) total -= slopes.data[m * visible.length + o] * values[visible[o]];
      values[hidden[m]] = total;
    }
  };
}

function regressionFor({ x, units }: IncompleteDesign, precision: Matrix, mask: Mask): Regression {
  const hidden = units.flatMap(({ positions }, unit) => (mask[unit] ? positions : []));
  const visible = Array.from(range(x.columns)).filter((position) => position > 0 && !hidden.includes(position));
  const factor = cholesky(submatrix(precision, hidden, hidden));
  if (!factor) throw new Error('a precision matrix with floored eigenvalues was not positive definite');
  return { hidden, visible, slopes: multiply(invertCholesky(factor), submatrix(precision, hidden, visible)) };
}
