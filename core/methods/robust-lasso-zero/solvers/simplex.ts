import { Refusal } from '../../../common/refusal';
import { rowOf, rowRange, type Matrix } from '../../../compute/matrix';
import { Random } from '../../../compute/random';
import { addScaled, largestMagnitude } from '../../../compute/vector';
import { LongStepSimplex } from './long-step';
import { denseVariables, type Program, type Solution, type Solver } from './program';

/**
 * Omega on a row that may not be corrupted is a stand-in, dear enough to leave the basis. Ties in the outcome would make
 * the pivots cycle, so a jitter just above rounding breaks them. If an attempt fails, the next has more of both.
 */
const ATTEMPTS = [
  { standInCost: 1e3, jitter: 1e-12 },
  { standInCost: 1e5, jitter: 1e-10 },
  { standInCost: 1e8, jitter: 1e-9 },
];
const PIVOTS_PER_ROW = 50;
/** These two are relative to the largest outcome. Below `ROUNDING`, a basic variable is a degenerate zero. */
const LARGEST_RESIDUAL = 1e-8;
const ROUNDING = 1e-9;

/** Exact solutions, in float64. Without a dictionary (one of no rows), every row must be corruptible. */
export function simplexSolver(program: Program, dictionaries: readonly Matrix[], hasIntercept = true): Solver {
  const { rows: terms, columns: rows } = program.predictors;
  const intercept = terms + dictionaries[0].rows;
  const width = intercept + Number(hasIntercept);
  const simplex = new LongStepSimplex(rows, width);
  const standIns = new Uint8Array(width + rows);
  program.corruptible.forEach((corruptible, row) => (standIns[width + row] = 1 - corruptible));
  const attempts = ATTEMPTS.map(({ standInCost, jitter }) => {
    const costs = Float64Array.from(standIns, (standIn) => (standIn ? standInCost : program.lambda));
    return { jitter, costs: costs.fill(0, 0, width).fill(1, 0, intercept) };
  });

  function solve(variables: Matrix, outcome: Float64Array): Solution {
    const b = outcome.map((value) => value / Math.sqrt(rows));
    const size = largestMagnitude(b);
    for (const { costs, jitter } of attempts) {
      const x = simplex.minimise(shaken(b, jitter * size), costs, standIns, PIVOTS_PER_ROW * rows);
      if (!x) continue;
      const omega = x.slice(width).map((value, row) => (program.corruptible[row] ? value : 0));
      if (!(largestResidual(variables, x, omega, b) <= LARGEST_RESIDUAL * size)) continue;
      const tidy = (value: number): number => (Math.abs(value) > (ROUNDING + 100 * jitter) * size ? value : 0);
      return {
        intercept: hasIntercept ? x[intercept] : 0,
        beta: x.subarray(0, terms).map(tidy),
        gamma: x.subarray(terms, intercept).map(tidy),
        omega: omega.map(tidy),
      };
    }
    throw new Refusal(
      'The exact solver could not finish on these data. Choose an ADMM solver (under Advanced; option "solver").',
    );
  }

  return (outcomes) => {
    const solutions = outcomes.map((): Solution[] => []);
    for (const dictionary of dictionaries) {
      const variables = rowRange(denseVariables(program, dictionary), 0, width);
      simplex.load(variables);
      outcomes.forEach((outcome, index) => solutions[index].push(solve(variables, outcome)));
    }
    return solutions;
  };
}

function shaken(b: Float64Array, amount: number): Float64Array {
  const random = new Random(1);
  return b.map((value) => value + amount * random.uniform());
}

function largestResidual(variables: Matrix, x: Float64Array, omega: Float64Array, b: Float64Array): number {
  const residuals = b.map((value, row) => value - omega[row]);
  for (let column = 0; column < variables.rows; column++) {
    if (x[column] !== 0) addScaled(residuals, -x[column], rowOf(variables, column));
  }
  return largestMagnitude(residuals);
}
