import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { asColumn, rowRange, type Matrix } from '../../compute/matrix';
import { largestMagnitude, mean } from '../../compute/vector';
import { FAMILIES } from '../../models/family';
import { fitGlm, SEPARATION_RIDGE, type GlmRows } from '../../models/glm';
import { separationRefusal } from '../../models/regression/separation';
import { solveEmpiricalLikelihood } from '../../models/weighting/empirical-likelihood';
import { fitPropensity, type Propensity } from '../../models/weighting/propensity';
import type { WorkingModel } from '../../models/weighting/working-model';
import { reduceConstraints, type Candidate, type Constraints } from './constraints';
import { responseIndicator, type Problem } from './problem';

export interface OutcomeFit {
  /** gamma. */
  coefficients: Float64Array;
  /** a, for all n rows. */
  predictions: Float64Array;
  /** The columns predict some outcomes perfectly, so the fit is penalised. */
  separated: boolean;
}

export interface Fit {
  propensities: Propensity[];
  outcomes: OutcomeFit[];
  constraints: Constraints;
  /** w, for the m recorded rows. Times their counts they total 1. */
  weights: Float64Array;
  /** beta, standardised. */
  coefficients: Float64Array;
}

/** Where the fits of a resample start. */
export interface Start {
  propensities: Pick<Propensity, 'coefficients' | 'separatedBy'>[];
  outcomes: Omit<OutcomeFit, 'predictions'>[];
  coefficients: Float64Array;
}

/** Han (2014), sections 2 and 3, with U = X (Y - mu(X'beta)). */
export function fitMultiplyRobust(backend: Backend, problem: Problem, start?: Start): Fit {
  const { x, y, counts } = problem;
  const m = y.length;
  const seen = responseIndicator(problem);

  const propensities = problem.propensityModels.map((model, j) =>
    m === x.rows
      ? certainty(model)
      : fitPropensity(backend, model, seen, { counts, from: ifSameSize(start?.propensities[j], model) }),
  );
  const outcomes = problem.outcomeModels.map((model, k) =>
    fitOutcome(backend, problem, model, ifSameSize(start?.outcomes[k], model)),
  );

  // Equation 9: once weighted, the recorded rows match all rows in the mean of each pi^j and of each U^k.
  const candidates = [
    ...propensities.map(({ probabilities }) => [{ values: probabilities.slice(), size: mean(probabilities) }]),
    ...outcomes.map(({ predictions }) => expectedScores(backend, problem, predictions, start?.coefficients)),
  ];
  const constraints = reduceConstraints(candidates, counts, m);

  // Equations 10 and 11.
  const dual = solveEmpiricalLikelihood(backend, rowRange(constraints.g, 0, m), { counts: counts.subarray(0, m) });
  if (!dual) {
    throw new Refusal(
      'The patients with an outcome cannot be weighted to match the whole sample. ' +
        'Remove a working model, or merge rare levels.',
    );
  }

  // Equation 12.
  const { weights } = dual;
  const rows = { x: rowRange(x, 0, m), y, weights: weights.map((weight, row) => m * weight * counts[row]) };
  const coefficients = fitAnalysis(backend, problem, rows, start?.coefficients);
  return { propensities, outcomes, constraints, weights, coefficients };
}

/** The limit of a propensity model in a resample that drew no gap. */
function certainty({ x }: WorkingModel): Propensity {
  return {
    link: 'logistic',
    coefficients: new Float64Array(x.columns).with(0, Infinity),
    linearPredictors: new Float64Array(x.rows).fill(Infinity),
    probabilities: new Float64Array(x.rows).fill(1),
    separatedBy: [],
  };
}

/** A resample without some rare level has fewer features, and starts afresh. */
function ifSameSize<Earlier extends { coefficients: Float64Array }>(
  earlier: Earlier | undefined,
  { x }: WorkingModel,
): Earlier | undefined {
  return earlier?.coefficients.length === x.columns ? earlier : undefined;
}

export function fittedMeans(
  backend: Backend,
  { family }: Problem,
  x: Matrix,
  coefficients: Float64Array,
): Float64Array {
  return FAMILIES[family].means(backend, backend.multiply(x, asColumn(coefficients)).data);
}

function fitAnalysis(backend: Backend, { family, terms }: Problem, rows: GlmRows, start?: Float64Array): Float64Array {
  const root = fitGlm(backend, FAMILIES[family], rows, { start });
  if (!root.inverseHessian) throw separationRefusal(terms, root);
  return root.coefficients;
}

function fitOutcome(backend: Backend, problem: Problem, { x }: WorkingModel, from?: Start['outcomes'][0]): OutcomeFit {
  const { family, y, counts } = problem;
  const rows = { x: rowRange(x, 0, y.length), y, weights: counts.subarray(0, y.length) };
  for (const ridge of from?.separated ? [SEPARATION_RIDGE] : [0, SEPARATION_RIDGE]) {
    const { coefficients, inverseHessian } = fitGlm(backend, FAMILIES[family], rows, {
      ridge,
      start: from?.coefficients,
    });
    if (!inverseHessian) continue;
    return { coefficients, predictions: fittedMeans(backend, problem, x, coefficients), separated: ridge > 0 };
  }
  throw new Refusal('A model for the outcome could not be fitted. Give it fewer columns, or merge rare levels.');
}

/** U^k = X (a - mu(X'beta^k)), where beta^k is the analysis of all rows with each missing outcome replaced by a. */
function expectedScores(backend: Backend, problem: Problem, a: Float64Array, start?: Float64Array): Candidate[] {
  const { x, y, counts, terms } = problem;
  const filled = a.slice();
  filled.set(y);
  const mu = fittedMeans(backend, problem, x, fitAnalysis(backend, problem, { x, y: filled, weights: counts }, start));
  // X is standardised, so rounding is in proportion to the outcome.
  const size = largestMagnitude(y);
  return terms.map((_, j) => {
    const values = new Float64Array(x.rows);
    for (let row = 0; row < x.rows; row++) values[row] = x.data[row * x.columns + j] * (a[row] - mu[row]);
    return { values, size };
  });
}
