import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { normalCdf } from '../../compute/distributions';
import { asColumn, zeros, type Matrix } from '../../compute/matrix';
import { solveEquation, type Derivatives, type Root } from '../estimating-equation';
import { FAMILIES } from '../family';
import { addRidge, fitGlm, SEPARATION_RIDGE } from '../glm';
import { runawayColumns } from '../regression/separation';
import type { Nuisance } from '../sandwich';
import type { WorkingModel } from './working-model';

export type PropensityLink = 'logistic' | 'probit';

/** The chance that a row is seen, given a working model's features. */
export interface Propensity {
  link: PropensityLink;
  coefficients: Float64Array;
  linearPredictors: Float64Array;
  probabilities: Float64Array;
  /** Of a fit that was not separated, the covariance of the coefficients. */
  inverseInformation?: Matrix;
  /** The columns that tell seen from unseen rows perfectly in some part of the data. The fit is then penalised. */
  separatedBy: string[];
}

export interface PropensitySettings {
  link?: PropensityLink;
  /** How many times each row counts, as in a resample. */
  counts?: Float64Array;
  /** An earlier fit of the same model, from which to start. */
  from?: Pick<Propensity, 'coefficients' | 'separatedBy'>;
}

/** `seen` is 1 or 0, and has both. */
export function fitPropensity(
  backend: Backend,
  { x, features }: WorkingModel,
  seen: Float64Array,
  { link = 'logistic', counts, from }: PropensitySettings = {},
): Propensity {
  const fit = (ridge: number): Root =>
    link === 'logistic'
      ? fitGlm(backend, FAMILIES.logistic, { x, y: seen, weights: counts }, { ridge, start: from?.coefficients })
      : solveEquation(
          (coefficients) => probitDerivatives(backend, x, seen, counts, coefficients, ridge),
          from?.coefficients ?? new Float64Array(x.columns),
        );

  let separatedBy = from?.separatedBy ?? [];
  let root = fit(separatedBy.length > 0 ? SEPARATION_RIDGE : 0);
  if (!root.inverseHessian && separatedBy.length === 0) {
    separatedBy = runawayColumns(
      features.map(({ columns }) => columns),
      root,
    );
    root = fit(SEPARATION_RIDGE);
  }
  if (!root.inverseHessian) {
    throw new Refusal('The chance of being recorded could not be modelled. Use fewer columns, or merge rare levels.');
  }
  const { coefficients } = root;
  const linearPredictors = backend.multiply(x, asColumn(coefficients)).data;
  return {
    link,
    coefficients,
    linearPredictors,
    probabilities: link === 'logistic' ? backend.map('sigmoid', linearPredictors) : linearPredictors.map(normalCdf),
    ...(separatedBy.length === 0 && { inverseInformation: root.inverseHessian }),
    separatedBy,
  };
}

/** Beyond this the normal tail underflows. */
const LARGEST_PROBIT = 35;

/** phi(t) / Phi(t), the slope of log Phi. */
function millsRatio(value: number): number {
  const t = Math.max(value, -LARGEST_PROBIT);
  return Math.exp((-t * t) / 2) / Math.sqrt(2 * Math.PI) / normalCdf(t);
}

/** With s = 1 if seen and -1 if not, and t = s x'a, a row's loss is -log Phi(t). */
function probitDerivatives(
  backend: Backend,
  x: Matrix,
  seen: Float64Array,
  counts: Float64Array | undefined,
  coefficients: Float64Array,
  ridge: number,
): Derivatives {
  const predictors = backend.multiply(x, asColumn(coefficients)).data;
  const [slopes, curvatures] = [new Float64Array(x.rows), new Float64Array(x.rows)];
  let loss = 0;
  for (let row = 0; row < x.rows; row++) {
    const [sign, count] = [2 * seen[row] - 1, counts ? counts[row] : 1];
    const t = Math.max(sign * predictors[row], -LARGEST_PROBIT);
    const ratio = millsRatio(t);
    loss -= count * Math.log(normalCdf(t));
    slopes[row] = -count * sign * ratio;
    curvatures[row] = count * ratio * (ratio + t);
  }
  const gradient = backend.multiply({ rows: 1, columns: x.rows, data: slopes }, x).data;
  const hessian = backend.crossProduct(x, curvatures);
  return { gradient, hessian, loss: loss + addRidge({ gradient, hessian }, coefficients, ridge) };
}

/** What a sandwich needs in order to allow for the propensity having been estimated. Scores are per single count. */
export function propensityNuisance(
  backend: Backend,
  x: Matrix,
  seen: Float64Array,
  { link, linearPredictors, probabilities }: Propensity,
  counts?: Float64Array,
): Nuisance {
  const scores = zeros(x.rows, x.columns);
  const variances = new Float64Array(x.rows);
  for (let row = 0; row < x.rows; row++) {
    // The slopes of log pi and of -log(1 - pi) in the linear predictor.
    const ifSeen = link === 'logistic' ? 1 - probabilities[row] : millsRatio(linearPredictors[row]);
    const ifUnseen = link === 'logistic' ? probabilities[row] : millsRatio(-linearPredictors[row]);
    const residual = seen[row] ? ifSeen : -ifUnseen;
    variances[row] = (counts ? counts[row] : 1) * ifSeen * ifUnseen;
    for (let at = row * x.columns; at < (row + 1) * x.columns; at++) scores.data[at] = residual * x.data[at];
  }
  return { scores, information: backend.crossProduct(x, variances) };
}

/** 1 / pi for a row that is seen, and 0 for one that is not. */
export function inverseWeights(seen: Float64Array, probabilities: Float64Array): Float64Array {
  return seen.map((isSeen, row) => (isSeen ? 1 / probabilities[row] : 0));
}
