import type { Backend } from '../../compute/backend';
import { multiplyVector } from '../../compute/dense';
import { dot, valuesAt } from '../../compute/vector';
import { originalCoefficients } from '../../models/estimates';
import { FAMILIES } from '../../models/family';
import { solveSignedGlm } from '../../models/glm';
import { fitCox, type SurvivalRows } from '../../models/survival/cox';
import type { CompletedRows } from './row-table';
import type { Subjects } from './subjects';

export interface Solution {
  /** The estimates, in the file's own units. */
  values: Float64Array;
  /** Each model that was fitted, standardised, so that a like fit can start from it. */
  models: { coefficients: Float64Array; isPenalised?: boolean }[];
  /** Of a mean or an effect: P(A = 1 | x) for each completed row. */
  chances?: Float64Array;
  /** Of a Cox fit that had a root only once follow-up was cut short: the share of the events lost. */
  censoredShare?: number;
}

/** An ordinary weighted analysis of completed rows. Undefined where its equations have no root. */
export type StageThree = (
  rows: CompletedRows,
  search: { counts: Float64Array; from?: Solution; tolerance?: number },
) => Solution | undefined;

export function survivalRows({ times, y }: Subjects, { x, weights, owners }: CompletedRows): SurvivalRows {
  const columns = x.columns - 1;
  const data = new Float64Array(x.rows * columns);
  for (let row = 0; row < x.rows; row++) {
    for (let k = 0; k < columns; k++) data[row * columns + k] = x.data[row * x.columns + k + 1];
  }
  return { x: { rows: x.rows, columns, data }, times: valuesAt(times!, owners), events: valuesAt(y, owners), weights };
}

export function regressionStage(backend: Backend, subjects: Subjects): StageThree {
  const { family, y, scaling } = subjects;
  const terms = subjects.design.terms.slice(0, subjects.width);
  return (rows, { from, tolerance }) => {
    const search = { start: from?.models[0].coefficients, tolerance };
    if (family !== 'cox') {
      const coefficients = solveSignedGlm(backend, FAMILIES[family], { ...rows, y: valuesAt(y, rows.owners) }, search);
      return coefficients && { values: originalCoefficients(terms, scaling, coefficients), models: [{ coefficients }] };
    }
    // A subject's completions tie with each other, so under Efron's rule the answer would depend on their number.
    const settings = { ...search, ties: 'breslow', largestStep: 1, mostSteps: 30 } as const;
    const all = survivalRows(subjects, rows);
    let root = fitCox(backend, all, settings);
    const shortened = !root.inverseHessian && search.start && censorUnsteadyEnd(all, search.start);
    if (shortened) root = fitCox(backend, shortened.rows, settings);
    const { coefficients, inverseHessian } = root;
    const values = coefficients.map((value, k) => value / terms[k + 1].scale);
    return (
      inverseHessian && { values, models: [{ coefficients }], ...(shortened && { censoredShare: shortened.share }) }
    );
  };
}

const STEADY_DEVIATIONS = 2;
const MOST_CENSORED = 0.05;

/**
 * Signed weights can bring a late S0 near zero, which puts a pole beside the root however many the rows. The score up to
 * any earlier time is unbiased too, so this ends follow-up where S0 first comes within two of its SDs of zero. Undefined
 * without negative weights, or if over a twentieth of the events would go. `rows` are in falling order of time.
 */
function censorUnsteadyEnd(rows: SurvivalRows, at: Float64Array): { rows: SurvivalRows; share: number } | undefined {
  const { x, times } = rows;
  const weights = rows.weights!;
  if (!weights.some((weight) => weight < 0)) return undefined;
  const predictors = multiplyVector(x, at);
  let [total, squares, end] = [0, 0, 0];
  for (let row = 0; row < x.rows; row++) {
    const risk = weights[row] * Math.exp(predictors[row]);
    total += risk;
    squares += risk ** 2;
    if (times[row + 1] !== times[row] && total < STEADY_DEVIATIONS * Math.sqrt(squares)) end = row + 1;
  }
  const events = rows.events.slice().fill(0, 0, end);
  const share = 1 - dot(weights, events) / dot(weights, rows.events);
  return share <= MOST_CENSORED ? { rows: { ...rows, events }, share } : undefined;
}
