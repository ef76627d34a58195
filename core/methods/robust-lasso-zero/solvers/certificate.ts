import { luInPlace, solveLu, solveLuTransposed } from '../../../compute/lu';
import { rowOf, submatrix, type Matrix } from '../../../compute/matrix';
import { addScaled, largestMagnitude } from '../../../compute/vector';
import type { Basis } from './long-step';

/** Relative to the largest of b. A smaller value is a degenerate zero. */
const ROUNDING = 1e-9;
const DUAL_TOLERANCE = 1e-8;

/**
 * Solves a basis of [A, I] afresh in float64, and returns x only if it is proved optimal: each value has the sign that
 * the duals assume, no stand-in is in use, and |column . duals| passes no variable's cost. So the rounding of the
 * pivots that found the basis never reaches a result. `variables` is A, a column to a row.
 */
export function certify(
  variables: Matrix,
  b: Float64Array,
  costs: Float64Array,
  standIns: Uint8Array,
  { basic, signs }: Basis,
): Float64Array | undefined {
  const width = variables.rows;
  const signedCosts = new Float64Array(costs.length);
  basic.forEach((variable, row) => (signedCosts[variable] = signs[row]));
  // A row whose own variable is basic gives its dual at once. The others make a square system.
  const duals = signedCosts.slice(width);
  const used = basic.filter((variable) => variable < width);
  const tight: number[] = [];
  for (let row = 0; row < b.length; row++) if (duals[row] === 0) tight.push(row);
  const lu = luInPlace(submatrix(variables, used, tight));
  if (!lu) return undefined;

  const targets = Array.from(used, (variable) => signedCosts[variable] - scoreOf(variables, variable, duals));
  solveLu(lu, targets).forEach((dual, index) => (duals[tight[index]] = dual));
  for (let variable = 0; variable < costs.length; variable++) {
    if (standIns[variable] || signedCosts[variable] !== 0) continue;
    const score = variable < width ? scoreOf(variables, variable, duals) : duals[variable - width];
    if (!(Math.abs(score) <= costs[variable] + DUAL_TOLERANCE)) return undefined;
  }

  const x = new Float64Array(costs.length);
  const remainders = x.subarray(width);
  remainders.set(b);
  solveLuTransposed(lu, new Float64Array(tight.map((row) => b[row]))).forEach((value, index) => {
    x[used[index]] = value;
    addScaled(remainders, -value, rowOf(variables, used[index]));
  });

  const zero = ROUNDING * largestMagnitude(b);
  for (let variable = 0; variable < x.length; variable++) {
    if (Math.abs(x[variable]) <= zero) x[variable] = 0;
    else if (standIns[variable] || !(costs[variable] === 0 || x[variable] * signedCosts[variable] > 0))
      return undefined;
  }
  return x;
}

/** column . duals. The two sums do not wait for each other. */
function scoreOf({ columns: rows, data }: Matrix, variable: number, duals: Float64Array): number {
  const start = variable * rows;
  let even = rows % 2 === 1 ? data[start + rows - 1] * duals[rows - 1] : 0;
  let odd = 0;
  for (let row = 1; row < rows; row += 2) {
    even += data[start + row - 1] * duals[row - 1];
    odd += data[start + row] * duals[row];
  }
  return even + odd;
}
