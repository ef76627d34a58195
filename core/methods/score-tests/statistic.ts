import type { Backend } from '../../compute/backend';
import { cholesky, independentVariables, solveLower } from '../../compute/cholesky';
import { congruence, multiply } from '../../compute/dense';
import { chiSquaredUpperTail } from '../../compute/distributions';
import { invert } from '../../compute/lu';
import { appendColumns, columnOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, range, sum } from '../../compute/vector';
import type { Weighting } from './chances';
import type { Completions, NullFit } from './null-fit';

/** F: the columns to be tested, at any rows of the design. */
export type Supplement = (x: Matrix) => Float64Array[];

export interface ScoreTest {
  /** T(r), the statistic for the first r columns of F that are kept. The last is the test's. */
  partial: number[];
  statistic: number;
  df: number;
  pValue: number;
}

const SMALLEST_PIVOT = 1e-8;

/** Section 3.3. Undefined where F adds nothing to W, or its scores do not vary. */
export function scoreTest(
  backend: Backend,
  fit: NullFit,
  weighting: Weighting,
  supplement: Supplement,
): ScoreTest | undefined {
  // The columns of the design, of which W is a part, and then F.
  const extend = ({ x }: Completions): Matrix => appendColumns(x, supplement(x));
  const seen = extend(fit.seen);
  const information = informationOf(backend, fit.seen, seen);
  const order = [...fit.kept, ...range(seen.columns).subarray(fit.seen.x.columns)];
  const tested = independentVariables(submatrix(information, order, order), SMALLEST_PIVOT)
    .filter((place) => place >= fit.kept.length)
    .map((place) => order[place]);
  for (const batch of fit.candidates())
    addScaled(information.data, 1, informationOf(backend, batch, extend(batch)).data);
  const inverse = invert(submatrix(information, fit.kept, fit.kept));
  if (!inverse || tested.length === 0) return undefined;

  // g = (F - A'W)(y - mu), with A = (sum w v W W')^-1 sum w v W F'.
  const slopes = multiply(inverse, submatrix(information, fit.kept, tested));
  const projection = zeros(seen.columns, tested.length);
  tested.forEach((column, r) => {
    projection.data[column * tested.length + r] = 1;
    fit.kept.forEach((own, j) => (projection.data[own * tested.length + r] = -slopes.data[j * tested.length + r]));
  });
  const { scores, influence } = rowScores(fit, weighting, (batch) =>
    backend.multiply(batch === fit.seen ? seen : extend(batch), projection),
  );

  // T = S' (sum e e')^-1 S = |q|^2 for q = L^-1 S, whose leading entries give each T(r) (section 4.3).
  const lower = cholesky(backend.crossProduct(influence));
  if (!lower) return undefined;
  let statistic = 0;
  const totals = tested.map((_, r) => sum(columnOf(scores, r)));
  const partial = Array.from(solveLower(lower, totals), (q) => (statistic += q * q));
  return { partial, statistic, df: tested.length, pValue: chiSquaredUpperTail(statistic, tested.length) };
}

/** The sandwich for the coefficients of the whole model, with the same allowance for pi as in the tests. */
export function coefficientCovariance(backend: Backend, fit: NullFit, weighting: Weighting): Matrix | undefined {
  const information = informationOf(backend, fit.seen, fit.seen.x);
  for (const batch of fit.candidates()) addScaled(information.data, 1, informationOf(backend, batch, batch.x).data);
  const inverse = invert(information);
  return inverse && congruence(inverse, backend.crossProduct(rowScores(fit, weighting, ({ x }) => x).influence));
}

function informationOf(backend: Backend, { weights, variances }: Completions, columns: Matrix): Matrix {
  return backend.crossProduct(
    columns,
    weights.map((weight, index) => weight * variances[index]),
  );
}

/** For each row, the weighted sum over its completions of `columnsOf` times the residual; and its e. */
function rowScores(
  fit: NullFit,
  weighting: Weighting,
  columnsOf: (batch: Completions) => Matrix,
): { scores: Matrix; influence: Matrix } {
  const first = columnsOf(fit.seen);
  const width = first.columns;
  const [scores, dependent] = [zeros(weighting.weights.length, width), zeros(weighting.weights.length, width)];
  function add({ owners, weights, dependentWeights, residuals }: Completions, { data }: Matrix): void {
    for (let index = 0; index < owners.length; index++) {
      for (let j = 0; j < width; j++) {
        const score = data[index * width + j] * residuals[index];
        scores.data[owners[index] * width + j] += weights[index] * score;
        dependent.data[owners[index] * width + j] += dependentWeights[index] * score;
      }
    }
  }
  add(fit.seen, first);
  for (const batch of fit.candidates()) add(batch, columnsOf(batch));
  return { scores, influence: weighting.influence(scores, dependent) };
}
