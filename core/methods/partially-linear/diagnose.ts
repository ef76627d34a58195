import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { sum } from '../../compute/vector';
import type { Smooths } from './equation';
import { combineResiduals } from './residuals';
import type { Sample } from './sample';
import type { Standardised } from './standardise';

/** What only a fit reveals. */

/** Of a term's variance in the seen rows, the shares left by its curve at which to refuse, and to warn. */
const NONE_LEFT = 1e-6;
const LITTLE_LEFT = 0.02;

/** The predictors that Z all but determines in any of `fits`. Refuses those of which nothing is left. */
export function absorbedPredictors({ curve }: Sample, { x, terms, seen }: Standardised, fits: Smooths[]): string[] {
  const shares = x.map((values, j) => Math.min(...fits.map(({ m1 }) => shareLeft(values, m1[j], seen))));
  const under = (least: number): string[] => [
    ...new Set(terms.flatMap(({ column = '' }, j) => (shares[j] < least ? [column] : []))),
  ];
  const lost = under(NONE_LEFT);
  if (lost.length === 0) return under(LITTLE_LEFT);
  throw new Refusal(
    `${quotedList(lost)} can be worked out from "${curve.name}", so the curve leaves no effect to estimate. ` +
      'Remove it from the predictors.',
    lost,
  );
}

/** `values` are standardised, so their sum of squares does not cancel. */
function shareLeft(values: Float64Array, smooth: Float64Array, seen: Float64Array): number {
  let [count, total, squares, left] = [0, 0, 0, 0];
  for (let row = 0; row < seen.length; row++) {
    count += seen[row];
    total += seen[row] * values[row];
    squares += seen[row] * values[row] ** 2;
    left += seen[row] * (values[row] - smooth[row]) ** 2;
  }
  return left / (squares - total ** 2 / count);
}

/** 1 - R^2 in the seen rows. */
export function unexplainedShare({ x, y, seen }: Standardised, { m1, m2 }: Smooths, slopes: Float64Array): number {
  const errors = combineResiduals({ columns: [...x, y], smooths: [...m1, m2] }, [...slopes, -1]);
  return sum(errors.map((error, row) => seen[row] * error ** 2)) / sum(seen);
}
