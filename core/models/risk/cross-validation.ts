import { Refusal } from '../../common/refusal';
import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';
import { fitByEm } from '../joint-model/em';
import type { JointFit } from '../joint-model/fit';
import { forEachMixture } from '../joint-model/predict';
import { riskOf } from './score';

/** Leaves the coefficients within about a hundredth of a standard error of the fold's own maximum. */
const LEAST_GAIN = 1e-4;

export const NO_VALIDATION =
  'The model could not be fitted once some rows were held out, so there is no ROC curve or calibration. It rests on ' +
  'very few rows: consider fewer predictors.';

/** Each row's fold, with events spread evenly; -1 for a row without an outcome, which is never held out. */
export function assignFolds(y: Float64Array, folds: number, random: Random): Int32Array {
  const foldOf = new Int32Array(y.length).fill(-1);
  const shuffled = random.shuffle(range(y.length));
  let next = 0;
  for (const value of [1, 0]) for (const row of shuffled) if (y[row] === value) foldOf[row] = next++ % folds;
  return foldOf;
}

/**
 * Each row's risk from a fit, the predictors' model included, to the rows of the other folds. NaN without an outcome.
 * Undefined if a fold cannot be fitted.
 */
export function heldOutRisks(
  { model, em }: JointFit,
  foldOf: Int32Array,
  folds: number,
  onProgress: (fraction: number) => void,
): Float64Array | undefined {
  const risks = new Float64Array(foldOf.length).fill(NaN);
  try {
    for (let fold = 0; fold < folds; fold++) {
      onProgress(fold / folds);
      const weights = model.copies.weights.map((_, unit) => Number(foldOf[model.copies.rows[unit]] !== fold));
      const training = { ...model, copies: { ...model.copies, weights } };
      const { parameters } = fitByEm(training, { starts: [em.parameters], leastGain: LEAST_GAIN });
      forEachMixture(model, parameters, (mixture) => {
        if (foldOf[mixture.row] === fold) risks[mixture.row] = riskOf(mixture);
      });
    }
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  return risks;
}
