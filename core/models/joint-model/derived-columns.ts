import { observedMoments } from '../../compute/vector';
import { isFactor, type Column } from '../../table/column';

/** A predictor that was calculated from others, of which one is an incomplete number. */
export interface Derivation {
  name: string;
  from: string[];
}

const ROWS_FOR_CURVES = 300;
const FEWEST_ROWS = 20;
/** In SDs. Two columns with correlation 0.9999 are twice as rough as this. */
const SMOOTH = 5e-3;
/** Allows for a product that was rounded to three digits. */
const ROUNDING = 5e-3;

/** The first square, spline, logarithm or product of an incomplete number among `columns`. */
export function findDerivation(columns: readonly Column[]): Derivation | undefined {
  const numbers = columns.filter((column) => !isFactor(column));
  const multipliers = columns.filter(({ type, levels }) => levels.length <= 2 && type !== 'categorical');
  const incomplete = numbers.filter(({ missingCount }) => missingCount > 0);
  for (const source of incomplete) {
    const rows = risingRows(source.values);
    for (const target of incomplete) {
      if (target === source) continue;
      if (isCurve(source.values, target.values, rows)) return { name: target.name, from: [source.name] };
      const other = multipliers.find((one) => one !== target && isProduct(source.values, one.values, target.values));
      if (other) return { name: target.name, from: [...new Set([source.name, other.name])] };
    }
  }
  return undefined;
}

function risingRows(values: Float64Array): number[] {
  const rows: number[] = [];
  for (let row = 0; row < values.length && rows.length < ROWS_FOR_CURVES; row++) {
    if (!Number.isNaN(values[row])) rows.push(row);
  }
  return rows.sort((first, second) => values[first] - values[second]);
}

/** Whether, in order of x, y typically lies on the line between its neighbours (Gasser, Sroka and Jennen-Steinmetz 1986). */
function isCurve(x: Float64Array, y: Float64Array, rising: number[]): boolean {
  const shared = rising.filter((row) => !Number.isNaN(y[row]));
  const tied = (row: number, index: number): boolean => index > 0 && x[row] === x[shared[index - 1]];
  if (shared.some((row, index) => tied(row, index) && y[row] !== y[shared[index - 1]])) return false;
  const rows = shared.filter((row, index) => !tied(row, index));
  const misses = rows.slice(1, -1).flatMap((row, index) => {
    const [before, after] = [rows[index], rows[index + 2]];
    // A column that is mostly zero is flat without being a function of anything.
    if (y[before] === y[after]) return [];
    const along = (x[row] - x[before]) / (x[after] - x[before]);
    return [Math.abs(y[row] - y[before] - along * (y[after] - y[before]))];
  });
  if (misses.length < FEWEST_ROWS) return false;
  // Not the SD itself, which one outlier can make as large as it likes.
  const middle = rows.map((row) => y[row]).sort((first, second) => first - second);
  const { standardDeviation } = observedMoments(middle.slice(rows.length >> 4, rows.length - (rows.length >> 4)));
  return misses.sort((first, second) => first - second)[misses.length >> 1] < SMOOTH * standardDeviation;
}

function isProduct(first: Float64Array, second: Float64Array, target: Float64Array): boolean {
  let ratio = NaN;
  let agreeing = 0;
  let start = NaN;
  let varies = false;
  for (let row = 0; row < target.length && agreeing < ROWS_FOR_CURVES; row++) {
    const product = first[row] * second[row];
    if (Number.isNaN(product + target[row]) || (product === 0 && target[row] === 0)) continue;
    if (agreeing++ === 0) [ratio, start] = [target[row] / product, target[row]];
    if (!(Math.abs(target[row] / product / ratio - 1) < ROUNDING)) return false;
    varies ||= Math.abs(target[row] / start - 1) > 20 * ROUNDING;
  }
  return varies && agreeing >= FEWEST_ROWS;
}
