import { cholesky, solveCholesky } from '../../compute/cholesky';
import { crossProduct } from '../../compute/dense';
import { rowOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, dot, range } from '../../compute/vector';
import { Encoding, type Feature, type Filling } from './table';

export interface RidgeLeaf {
  /** Sets a number's gaps to its ridge regression on the other columns. Returns the penalised sum of squares. */
  impute(position: number): number;
  /** Takes in changes that were made to a feature's gaps from outside. */
  refresh(position: number): void;
}

/** Keeps the cross-product of all rows up to date, so that a fit reads only the rows in which its target is missing. */
export function ridgeLeaf(
  features: readonly Feature[],
  filling: Filling,
  penalty: number,
  trainOnImputed: boolean,
): RidgeLeaf {
  const encoding = new Encoding(features, filling);
  const { x } = encoding;
  const intercept = x.columns;
  const crossOf = (rows: Int32Array): Matrix => {
    const design = zeros(rows.length, x.columns + 1);
    design.data.fill(1);
    rows.forEach((row, index) => design.data.set(rowOf(x, row), index * design.columns));
    return crossProduct(design);
  };
  const cross = crossOf(range(x.rows));
  const count = (position: number, sign: number): void =>
    addScaled(cross.data, sign, crossOf(features[position].gaps).data);

  function fit(position: number): { coefficients: Float64Array; cost: number } {
    const [target] = encoding.terms[position];
    const used = [intercept, ...encoding.predictorsOf(position)];
    const normal = submatrix(cross, used, used);
    for (let at = 1; at < used.length; at++) normal.data[at * used.length + at] += penalty;
    const lower = cholesky(normal);
    if (!lower) throw new Error('a ridge regression is singular');
    const moments = submatrix(cross, [target], used).data;
    const solution = solveCholesky(lower, moments);
    const coefficients = new Float64Array(x.columns + 1);
    used.forEach((term, at) => (coefficients[term] = solution[at]));
    return { coefficients, cost: rowOf(cross, target)[target] - dot(solution, moments) };
  }

  return {
    impute(position) {
      const onAllRows = trainOnImputed ? fit(position) : undefined;
      count(position, -1);
      const { coefficients, cost } = onAllRows ?? fit(position);
      for (const row of features[position].gaps) {
        encoding.set(position, row, dot(rowOf(x, row), coefficients) + coefficients[intercept]);
      }
      count(position, 1);
      return cost;
    },
    refresh(position) {
      count(position, -1);
      for (const row of features[position].gaps) encoding.set(position, row, filling[position][row]);
      count(position, 1);
    },
  };
}
