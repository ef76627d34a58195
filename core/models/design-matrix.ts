import { zeros, type Matrix } from '../compute/matrix';
import { observedMoments } from '../compute/vector';
import { columnLabel, isFactor, levelCounts, levelLabel, type Column } from '../table/column';

export const INTERCEPT = '(Intercept)';

/** One column of a design matrix: (value - centre) / scale, where a factor's value is 1 at `level` and 0 elsewhere. */
export interface Term {
  name: string;
  label: string;
  /** The name of the source column; absent for the intercept. */
  column?: string;
  level?: number;
  centre: number;
  scale: number;
}

export interface Design {
  /** The intercept, then each term standardised by its observed mean and SD. A missing cell holds 0, the mean. */
  x: Matrix;
  terms: Term[];
  /** For each source column, the positions of its terms. */
  positions: number[][];
}

/** The levels that occur. The first is the reference. */
export function observedLevels(column: Column): number[] {
  const counts = levelCounts(column);
  return Array.from(counts.keys()).filter((level) => counts[level] > 0);
}

/** A number is one term; a factor, ordered or not, has one per observed level after the reference. */
export function termsOf(column: Column): Term[] {
  if (!isFactor(column)) {
    const { mean, standardDeviation } = observedMoments(column.values);
    const scale = standardDeviation || 1;
    return [{ name: column.name, label: columnLabel(column), column: column.name, centre: mean, scale }];
  }
  const counts = levelCounts(column);
  const observed = column.values.length - column.missingCount;
  const [reference, ...others] = observedLevels(column);
  return others.map((level) => {
    const share = counts[level] / observed;
    return {
      name: `${column.name}=${column.levels[level]}`,
      label: `${columnLabel(column)}: ${levelLabel(column, level)} vs ${levelLabel(column, reference)}`,
      column: column.name,
      level,
      centre: share,
      scale: Math.sqrt((share * (1 - share) * observed) / (observed - 1)),
    };
  });
}

/** With the intercept. */
export function countTerms(columns: readonly Column[]): number {
  return columns.reduce((count, column) => count + (isFactor(column) ? observedLevels(column).length - 1 : 1), 1);
}

/** `termsByColumn` lets new rows be coded as the rows of an earlier fit were. */
export function buildDesign(columns: readonly Column[], termsByColumn: Term[][] = columns.map(termsOf)): Design {
  const terms = [{ name: INTERCEPT, label: 'Intercept', centre: 0, scale: 1 }, ...termsByColumn.flat()];
  const x = zeros(columns[0].values.length, terms.length);
  for (let row = 0; row < x.rows; row++) x.data[row * x.columns] = 1;

  let next = 1;
  const positions = columns.map(({ values }, index) =>
    termsByColumn[index].map((term) => {
      writeTerm(x, next, values, term);
      return next++;
    }),
  );
  return { x, terms, positions };
}

function writeTerm(x: Matrix, position: number, values: Float64Array, { level, centre, scale }: Term): void {
  for (let row = 0; row < x.rows; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    x.data[row * x.columns + position] = ((level === undefined ? value : Number(value === level)) - centre) / scale;
  }
}
