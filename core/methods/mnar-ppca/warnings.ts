import { listOf, quotedList } from '../../common/words';
import { columnOf } from '../../compute/matrix';
import { sortedQuantile } from '../../compute/order-statistics';
import { dot } from '../../compute/vector';
import type { Imputation } from '../../table/filled-gaps';
import { correlation, type PpcaFit } from './fit';
import { entry, jointMoments } from './moments';
import { namesOf } from './roles';
import type { Summary } from './summaries';

/** Of the interquartile range over sets of pivots, in SDs of the column. */
const WIDE_SPREAD = 0.5;
const LARGE_CHANGE = 0.2;
const FEWEST_PAIR_ROWS = 100;

/** Nothing here is repaired: an impossible figure is the plainest sign that the assumption fails. */
export function fitWarnings(
  fit: PpcaFit,
  summaries: Summary[],
  shifts: Float64Array[],
  imputation: Imputation,
): string[] {
  const { columns, covariance, eigenvalues, selected } = fit;
  const negative = namesOf(columns.filter((_, j) => !(entry(covariance, j, j) > 0)));
  const pairs = selected.flatMap((_, j) =>
    columns.flatMap((other, k) => {
      const corrected = k > j ? correlation(covariance, j, k) : undefined;
      if (corrected === undefined) return [];
      const both = jointMoments([columns[j].values, other.values]);
      const observed = both.count >= FEWEST_PAIR_ROWS ? correlation(both.covariance, 0, 1) : undefined;
      return [{ names: `"${columns[j].name}" with "${other.name}"`, corrected, observed: observed ?? corrected }];
    }),
  );
  const impossible = pairs.filter(({ corrected }) => Math.abs(corrected) > 1).map(({ names }) => names);
  const moved = pairs
    .filter(({ corrected, observed }) => Math.abs(corrected - observed) > LARGE_CHANGE)
    .map(({ names, corrected, observed }) => `${names} (${observed.toFixed(2)} to ${corrected.toFixed(2)})`);
  const scattered = summaries
    .filter((_, place) => sortedQuantile(shifts[place], 0.75) - sortedQuantile(shifts[place], 0.25) > WIDE_SPREAD)
    .map(({ column }) => column.name);
  const { loadings, scales } = fit.components;
  const underfitted = summaries
    .filter(({ column, rSquared }) => {
      const j = columns.indexOf(column);
      const explained = (dot(columnOf(loadings, j), columnOf(loadings, j)) * scales[j] ** 2) / entry(covariance, j, j);
      return loadings.rows < fit.pivotEigenvalues.length && explained >= 0 && explained < rSquared - LARGE_CHANGE;
    })
    .map(({ column }) => column.name);
  const isNegative = (value: number): boolean => value < 0;
  const belowZero = imputation
    .filter(
      ({ name, fills }) => fills.some(isNegative) && !columns.find((one) => one.name === name)?.values.some(isNegative),
    )
    .map(({ name }) => name);

  return [
    negative.length > 0 &&
      `The corrected variance of ${quotedList(negative)} is not positive, which is impossible. The assumption fails ` +
        'there, or the pivots are too weak: do not use the corrected figures or the filled values.',
    impossible.length > 0 &&
      `The corrected correlation of ${listOf(impossible, 'and', 4)} lies beyond ±1, which is impossible. It is shown as estimated.`,
    eigenvalues[eigenvalues.length - 1] < -1e-9 * eigenvalues[0] &&
      'The corrected covariance matrix has a negative eigenvalue, so no data could have all these correlations at ' +
        'once. The components and filled values use only its leading part.',
    moved.length > 0 &&
      `The correction moves the correlation of ${listOf(moved, 'and', 4)} far from that of the observed pairs. Either ` +
        'the gaps are very selective, or the model does not suit these columns.',
    scattered.length > 0 &&
      `Different pivots give very different corrections of ${quotedList(scattered)}. Some pivots are weak, or the ` +
        'gaps depend on more than the value itself.',
    underfitted.length > 0 &&
      `The components explain much less of ${quotedList(underfitted)} than the pivots do, so the filled values are ` +
        'needlessly poor. Ask for more components (option "rank").',
    belowZero.length > 0 &&
      `Some filled values of ${quotedList(belowZero)} are negative, though no observed one is. The model is linear: ` +
        'consider the logarithm of a skewed column.',
    !fit.converged &&
      'The covariance of the columns that were not corrected did not converge. Remove those with the most gaps.',
  ].filter((text) => text !== false);
}
