import { crossProduct, multiplyVector } from '../../compute/dense';
import { submatrix, type Matrix } from '../../compute/matrix';
import { Random } from '../../compute/random';
import { defineTask } from '../../compute/task';
import { addScaled, dot, range } from '../../compute/vector';
import { crossValidateLasso } from '../../models/penalised/lasso';
import { ledoitWolf } from '../../models/penalised/ledoit-wolf';
import { drawFolds, FOLD_TOLERANCE, pickRows } from '../../models/penalised/path';
import {
  centreColumns,
  fillGaps,
  gapGroups,
  inverseOf,
  meanFilled,
  type OutcomeGiven,
} from '../../models/selection/gaps';
import { floorEigenvalues, likelihoodGaussian, momentCovariance, nearDuplicates } from './covariance';
import { compete, FOLDS } from './knockoffs';
import { leastSquares, type Problem } from './problem';

export interface Draw {
  w: Float64Array;
  /** s. */
  separation: number;
  /** Columns of the problem's table. */
  nearDuplicates: number[];
  estimator: 'moments' | 'em' | 'chain';
}

/** Algorithm 7: a covariance from resampled rows, the gaps drawn without the outcome, then a contest. */
export const publishedDraw = defineTask(
  'miss-knockoff/draw',
  ({ problem, byEm }: { problem: Problem; byEm: boolean }) => {
    const { table } = problem;
    const groups = gapGroups(table);
    return (seed: number): Draw => {
      const random = new Random(seed);
      const resample = pickRows(
        table,
        range(table.rows).map(() => random.integer(table.rows)),
      );
      const gaussian = byEm ? likelihoodGaussian(resample) : undefined;
      const covariance = gaussian?.covariance ?? momentCovariance(resample);
      const precision = inverseOf(gaussian ? covariance : floorEigenvalues(covariance));
      const filled = {
        ...table,
        data: table.data.map((value, at) => value - (gaussian?.mean[at % table.columns] ?? 0)),
      };
      fillGaps(filled, groups, precision, { random });
      return {
        ...compete(problem, filled, precision, random),
        nearDuplicates: nearDuplicates(covariance),
        estimator: gaussian ? 'em' : 'moments',
      };
    };
  },
);

const DISCARDED_ROUNDS = 10;
/** Of an outcome with variance 1. Keeps the gaps' law proper where the predictors give the outcome exactly. */
const LEAST_VARIANCE = 1e-6;

/** Beyond the paper: a chain that draws the gaps given the outcome too. Every second round after the tenth is kept. */
export function outcomeAwareDraws(
  problem: Problem,
  count: number,
  random: Random,
  onProgress: (fraction: number) => void,
): Draw[] {
  const groups = gapGroups(problem.table);
  const { x } = meanFilled(problem.table);
  const rounds = DISCARDED_ROUNDS + 2 * count;
  const draws: Draw[] = [];
  let precision = inverseOf(ledoitWolf(x, crossProduct(x)));
  for (let round = 1; round <= rounds; round++) {
    fillGaps(x, groups, precision, { outcome: sparseModel(x, problem, random), random });
    centreColumns(x);
    const covariance = ledoitWolf(x, crossProduct(x));
    precision = inverseOf(covariance);
    if (round > DISCARDED_ROUNDS && round % 2 === 0) {
      draws.push({
        ...compete(problem, x, precision, random),
        nearDuplicates: nearDuplicates(covariance),
        estimator: 'chain',
      });
    }
    onProgress(round / rounds);
  }
  return draws;
}

/** Least squares on the terms that a lasso keeps by the one-standard-error rule. */
function sparseModel(x: Matrix, { y, adjusterTerms: free }: Problem, random: Random): OutcomeGiven {
  const options = { count: 30, smallestShare: 0.01, free, tolerance: FOLD_TOLERANCE };
  const { path, oneStandardError } = crossValidateLasso(x, y, drawFolds(x.rows, FOLDS, random), options);
  const support = range(x.columns).filter((j) => path[oneStandardError].coefficients[j] !== 0);
  const coefficients = new Float64Array(x.columns);
  leastSquares(submatrix(x, range(x.rows), support), y).forEach(
    (value, place) => (coefficients[support[place]] = value),
  );
  const residuals = multiplyVector(x, coefficients);
  addScaled(residuals, -1, y);
  return {
    y,
    coefficients,
    variance: Math.max(dot(residuals, residuals) / (x.rows - support.length - 1), LEAST_VARIANCE),
  };
}
