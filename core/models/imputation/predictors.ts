import { cholesky, independentVariables, invertCholesky, solveLower, solveUpper } from '../../compute/cholesky';
import { submatrix, type Matrix } from '../../compute/matrix';
import { dot } from '../../compute/vector';
import { priorityOf } from './columns';
import type { Variable, WorkingTable } from './working-table';

/** Which terms predict a column. Everything here is read off the cross-products over the rows where it is observed. */

export type OmissionReason = 'constant' | 'collinear' | 'too few rows' | 'too many levels' | 'circular';

export type NoteOmission = (predictor: Variable, reason: OmissionReason) => void;

export interface Predictors {
  /** Starting with the intercept's. */
  positions: number[];
  /** The Cholesky factor of their cross-products. */
  factor: Matrix;
}

/** As a share of the term's variance over all rows, so that no unit of measurement matters. */
const SMALLEST_VARIANCE = 1e-6;
const ROWS_PER_TERM = 2;
/** Of a multinomial model, whose cost grows with the cube of their number. */
const MOST_COEFFICIENTS = 600;
/** 1 - r^2 at a partial correlation of 0.99. */
const CIRCULAR_SHARE = 0.02;
const FEWEST_SPARE_ROWS = 5;

export function choosePredictors(
  { owners }: WorkingTable,
  target: Variable,
  products: Matrix,
  omit: NoteOmission,
  without: readonly Variable[] = [],
): Predictors {
  const { data, columns: width } = products;
  const count = target.observed.length;
  const covariance = (i: number, j: number): number => data[i * width + j] / count - (data[i] * data[j]) / count ** 2;
  const ownerOf = (position: number): Variable => owners[position] as Variable;

  let positions = [0];
  for (let position = 1; position < owners.length; position++) {
    const owner = ownerOf(position);
    if (owner === target || without.includes(owner)) continue;
    if (covariance(position, position) > SMALLEST_VARIANCE) positions.push(position);
    else omit(owner, 'constant');
  }

  const byRows = Math.ceil(count / ROWS_PER_TERM);
  const equations = target.column.type === 'categorical' ? target.terms.length : 1;
  const most = Math.min(byRows, Math.floor(MOST_COEFFICIENTS / equations));
  if (positions.length > most) {
    const ranked = positions
      .slice(1)
      .map((position) => ({
        position,
        priority: priorityOf(ownerOf(position).column),
        strength:
          Math.max(...target.positions.map((own) => covariance(own, position) ** 2)) / covariance(position, position),
      }))
      .sort((first, second) => first.priority - second.priority || second.strength - first.strength)
      .map(({ position }) => position);
    for (const position of ranked.slice(most - 1))
      omit(ownerOf(position), most === byRows ? 'too few rows' : 'too many levels');
    positions = [0, ...ranked.slice(0, most - 1).sort((first, second) => first - second)];
  }

  const square = submatrix(products, positions, positions);
  const factor = cholesky(square);
  const isSound = (k: number): boolean =>
    factor !== undefined &&
    factor.data[k * (factor.rows + 1)] ** 2 > SMALLEST_VARIANCE * square.data[k * (square.rows + 1)];
  if (factor && positions.every((_, k) => isSound(k))) return { positions, factor };

  const kept = independentVariables(square, SMALLEST_VARIANCE).map((index) => positions[index]);
  for (const position of positions) if (!kept.includes(position)) omit(ownerOf(position), 'collinear');
  return { positions: kept, factor: cholesky(submatrix(products, kept, kept)) as Matrix };
}

/** The least-squares fit of the term at `position`. */
export function leastSquares(
  products: Matrix,
  { positions, factor }: Predictors,
  position: number,
): { coefficients: Float64Array; residualSquares: number } {
  const projected = solveLower(factor, submatrix(products, [position], positions).data);
  const residualSquares = Math.max(products.data[position * (products.columns + 1)] - dot(projected, projected), 0);
  return { coefficients: solveUpper(factor, projected), residualSquares };
}

/**
 * Columns visited later that all but fix the target: a copy in other units, or a total of which it is a part. In a row
 * that lacks both, each would hand the other's starting value back for ever.
 */
export function circularPartners(
  table: WorkingTable,
  target: Variable,
  products: Matrix,
  predictors: Predictors,
): Variable[] {
  const { positions, factor } = predictors;
  const count = target.observed.length;
  if (count - positions.length < FEWEST_SPARE_ROWS) return [];
  const partners = new Set<Variable>();
  for (const own of target.positions) {
    const { coefficients, residualSquares } = leastSquares(products, predictors, own);
    if (residualSquares > CIRCULAR_SHARE * count) continue;
    const inverse = invertCholesky(factor);
    positions.forEach((position, k) => {
      const owner = table.owners[position];
      // What the residual sum of squares would gain without this term.
      const gain = coefficients[k] ** 2 / inverse.data[k * (inverse.rows + 1)];
      const fixes = CIRCULAR_SHARE * gain > residualSquares + 1e-9 * count;
      if (owner && owner.order > target.order && fixes) partners.add(owner);
    });
  }
  return [...partners].filter(({ column }) => target.missing.some((row) => Number.isNaN(column.values[row])));
}
