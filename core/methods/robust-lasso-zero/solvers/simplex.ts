import { Refusal } from '../../../common/refusal';
import { rowRange, type Matrix } from '../../../compute/matrix';
import { Random } from '../../../compute/random';
import { largestMagnitude } from '../../../compute/vector';
import { certify } from './certificate';
import { LongStepSimplex } from './long-step';
import { denseVariables, type Program, type Solution, type Solver } from './program';

/**
 * Pivots in float32 are twice as quick and nearly always end on the optimal basis; if `certify` finds that they have not,
 * the next attempt is made. Omega on a row that may not be corrupted is a stand-in, dear enough to leave the basis.
 * Ties in the outcome would make the pivots cycle, so a jitter just above rounding breaks them.
 */
const ATTEMPTS = [
  { bits: 32, standInCost: 1e3, jitter: 1e-6, pivotsPerRow: 8 },
  { bits: 64, standInCost: 1e3, jitter: 1e-12, pivotsPerRow: 50 },
  { bits: 64, standInCost: 1e5, jitter: 1e-11, pivotsPerRow: 50 },
  { bits: 64, standInCost: 1e8, jitter: 1e-10, pivotsPerRow: 50 },
] as const;

/** Exact solutions, in float64. Without a dictionary (one of no rows), every row must be corruptible. */
export function simplexSolver(program: Program, dictionaries: readonly Matrix[], hasIntercept = true): Solver {
  const { rows: terms, columns: rows } = program.predictors;
  const intercept = terms + dictionaries[0].rows;
  const width = intercept + Number(hasIntercept);
  const standIns = new Uint8Array(width + rows);
  program.corruptible.forEach((corruptible, row) => (standIns[width + row] = 1 - corruptible));
  const attempts = ATTEMPTS.map((attempt) => {
    const costs = Float64Array.from(standIns, (standIn) => (standIn ? attempt.standInCost : program.lambda));
    return { ...attempt, costs: costs.fill(0, 0, width).fill(1, 0, intercept) };
  });
  const random = new Random(1);
  const shakes = new Float64Array(rows).map(() => random.uniform());
  const simplices: Partial<Record<32 | 64, LongStepSimplex>> = {};

  function solve(variables: Matrix, b: Float64Array): Solution {
    const size = largestMagnitude(b);
    for (const { bits, costs, jitter, pivotsPerRow } of attempts) {
      const simplex = (simplices[bits] ??= new LongStepSimplex(rows, width, bits));
      const shaken = b.map((value, row) => value + jitter * size * shakes[row]);
      const basis = simplex.minimise(variables, shaken, costs, standIns, pivotsPerRow * rows);
      const x = basis && certify(variables, b, costs, standIns, basis);
      if (!x) continue;
      return {
        intercept: hasIntercept ? x[intercept] : 0,
        beta: x.subarray(0, terms),
        gamma: x.subarray(terms, intercept),
        omega: x.subarray(width),
      };
    }
    throw new Refusal(
      'The exact solver could not finish on these data. Choose an ADMM solver (under Advanced; option "solver").',
    );
  }

  return (outcomes) => {
    const scaled = outcomes.map((outcome) => outcome.map((value) => value / Math.sqrt(rows)));
    const solutions = outcomes.map((): Solution[] => []);
    for (const dictionary of dictionaries) {
      const variables = rowRange(denseVariables(program, dictionary), 0, width);
      scaled.forEach((b, index) => solutions[index].push(solve(variables, b)));
    }
    return solutions;
  };
}
