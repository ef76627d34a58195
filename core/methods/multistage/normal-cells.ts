import { cholesky, logDeterminant } from '../../compute/cholesky';
import { crossProduct } from '../../compute/dense';
import { submatrix, type Matrix } from '../../compute/matrix';
import { range, sum, valuesAt } from '../../compute/vector';
import type { Solution, StageThree } from './stage-three';
import { positionsOf, type Subjects } from './subjects';

/** For each completed row: p = P(A = 1 | x), and m = E(Y | A = a, x) for each arm wanted. */
export type Nuisances = (
  ...given: Parameters<StageThree>
) => { chances: Float64Array; outcomes: Float64Array[]; models: Solution['models'] } | undefined;

/** The log density, but for its constant, at a row of `x`. */
type LogDensity = (x: Matrix, row: number) => number;

const ROWS_PER_DIMENSION = 5;

/** Undefined where the rows are too few. */
function fitNormal(
  subjects: Subjects,
  rows: Int32Array,
  terms: number[],
  counts: Float64Array,
): LogDensity | undefined {
  const size = terms.length;
  const { data: sums } = crossProduct(submatrix(subjects.design.x, rows, [0, ...terms]), valuesAt(counts, rows));
  const [total, means] = [sums[0], sums.slice(1, size + 1).map((value) => value / sums[0])];
  const covariance = Float64Array.from(range(size * size), (at) => {
    const [j, k] = [Math.floor(at / size), at % size];
    return (sums[(j + 1) * (size + 1) + k + 1] - total * means[j] * means[k]) / (total - 1);
  });
  const lower = total >= ROWS_PER_DIMENSION * size && cholesky({ rows: size, columns: size, data: covariance });
  if (!lower) return undefined;
  const [z, constant] = [new Float64Array(size), logDeterminant(lower)];
  return ({ data, columns }, row) => {
    let squares = constant;
    for (let j = 0; j < size; j++) {
      let value = data[row * columns + terms[j]] - means[j];
      for (let k = 0; k < j; k++) value -= lower.data[j * size + k] * z[k];
      squares += (z[j] = value / lower.data[j * size + j]) ** 2;
    }
    return -squares / 2;
  };
}

/**
 * Appendix E.2.2: the predictors are normal in each pattern r and group g = (Y, A), and p and m follow by Bayes' rule from
 *
 *   P(x, g) = phi_complete(x) (n_complete + sum over r of n_r phi_r(x_r) / phi_complete(x_r)), all within g
 *
 * A pattern with too few rows in a group is taken to be distributed there as the complete rows are.
 */
export function normalNuisances(subjects: Subjects, wanted: readonly number[]): Nuisances {
  const { groups, groupCount, complete, patterns, factors } = subjects;
  const within = (rows: Int32Array, group: number): Int32Array => rows.filter((row) => groups[row] === group);
  const examples = Array.from(range(groupCount), (group) => groups.indexOf(group));
  const [armOf, outcomeOf] = [subjects.arms!, subjects.y].map((values) => examples.map((row) => values[row]));

  function jointDensity(group: number, counts: Float64Array): LogDensity | undefined {
    const own = within(complete, group);
    const whole = fitNormal(subjects, own, positionsOf(subjects, [...factors.keys()]), counts);
    let constant = sum(valuesAt(counts, own));
    const ratios = patterns.flatMap(({ observed, rows }) => {
      const [theirs, terms] = [within(rows, group), positionsOf(subjects, observed)];
      const size = sum(valuesAt(counts, theirs));
      const above = terms.length > 0 && fitNormal(subjects, theirs, terms, counts);
      const below = above && fitNormal(subjects, own, terms, counts);
      if (above && below) return [{ size, above, below }];
      constant += size;
      return [];
    });
    if (!whole) return undefined;
    return (x, row) => {
      let total = constant;
      for (const { size, above, below } of ratios) total += size * Math.exp(above(x, row) - below(x, row));
      return whole(x, row) + Math.log(total);
    };
  }

  return ({ x }, { counts }) => {
    const densities = examples.flatMap((_, group) => jointDensity(group, counts) ?? []);
    if (densities.length < groupCount) return undefined;
    const [chances, ...outcomes] = [1, ...wanted].map(() => new Float64Array(x.rows));
    const [logs, totals, events] = [new Float64Array(groupCount), new Float64Array(2), new Float64Array(2)];
    for (let row = 0; row < x.rows; row++) {
      let largest = -Infinity;
      for (let group = 0; group < groupCount; group++)
        largest = Math.max(largest, (logs[group] = densities[group](x, row)));
      totals[0] = totals[1] = events[0] = events[1] = 0;
      for (let group = 0; group < groupCount; group++) {
        const share = Math.exp(logs[group] - largest);
        totals[armOf[group]] += share;
        events[armOf[group]] += share * outcomeOf[group];
      }
      chances[row] = totals[1] / (totals[0] + totals[1]);
      for (let k = 0; k < wanted.length; k++) outcomes[k][row] = events[wanted[k]] / totals[wanted[k]];
    }
    return { chances, outcomes, models: [] };
  };
}
