import type { Backend } from '../../../compute/backend';
import { cholesky, invertCholesky } from '../../../compute/cholesky';
import { multiply } from '../../../compute/dense';
import { mapEigenvalues } from '../../../compute/eigen';
import { submatrix, zeros, type Matrix } from '../../../compute/matrix';
import { range } from '../../../compute/vector';
import { maskKey, type IncompleteDesign, type Mask } from '../incomplete-design';
import type { Imputer } from './imputer';

/** Pairwise covariances need not be positive definite; near-zero eigenvalues would make the fills wild. */
const SMALLEST_EIGENVALUE = 0.02;
const MOST_CACHED_PATTERNS = 40_000;

interface Regression {
  hidden: number[];
  visible: number[];
  /** Hidden by visible. */
  slopes: Matrix;
}

/** The conditional mean under a normal model with pairwise covariances: x_m = -K_mm^-1 K_mo x_o, K the precision. */
export function gaussianImputer(backend: Backend, design: IncompleteDesign): Imputer {
  const precision = mapEigenvalues(
    pairwiseCovariance(backend, design),
    (value) => 1 / Math.max(value, SMALLEST_EIGENVALUE),
  );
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

/** The intercept keeps its place, uncorrelated with the rest, so that positions match the design's. */
function pairwiseCovariance(backend: Backend, { x, units, missing }: IncompleteDesign): Matrix {
  const observed = zeros(x.rows, x.columns);
  observed.data.fill(1);
  for (let row = 0; row < x.rows; row++) {
    for (let unit = 0; unit < units.length; unit++) {
      if (!missing[row * units.length + unit]) continue;
      for (const position of units[unit].positions) observed.data[row * x.columns + position] = 0;
    }
  }
  const pairs = backend.crossProduct(observed).data;
  const products = backend.crossProduct(x);
  return { ...products, data: products.data.map((value, cell) => value / Math.max(pairs[cell], 1)) };
}

function regressionFor({ x, units }: IncompleteDesign, precision: Matrix, mask: Mask): Regression {
  const hidden = units.flatMap(({ positions }, unit) => (mask[unit] ? positions : []));
  const visible = Array.from(range(x.columns)).filter((position) => position > 0 && !hidden.includes(position));
  const factor = cholesky(submatrix(precision, hidden, hidden));
  if (!factor) throw new Error('a precision matrix with floored eigenvalues was not positive definite');
  return { hidden, visible, slopes: multiply(invertCholesky(factor), submatrix(precision, hidden, visible)) };
}
