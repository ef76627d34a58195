import type { Backend } from '../../compute/backend';
import { originalCoefficients } from '../../models/estimates';
import { FAMILIES } from '../../models/family';
import { fitCox, type SurvivalRows } from '../../models/survival/cox';
import type { CompletedRows } from './row-table';
import { valuesAt, type Subjects } from './subjects';
import { fitWeighted } from './weighted-fit';

export interface Solution {
  /** The estimates, in the file's own units. */
  values: Float64Array;
  /** Each model that was fitted, standardised, so that a like fit can start from it. */
  models: { coefficients: Float64Array; isPenalised?: boolean }[];
  /** Of a mean or an effect: P(A = 1 | x) for each completed row. */
  chances?: Float64Array;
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
      const coefficients = fitWeighted(backend, FAMILIES[family], { ...rows, y: valuesAt(y, rows.owners) }, search);
      return coefficients && { values: originalCoefficients(terms, scaling, coefficients), models: [{ coefficients }] };
    }
    // A subject's completions tie with each other, so under Efron's rule the answer would depend on their number.
    const settings = { ...search, ties: 'breslow', largestStep: 1, mostSteps: 30 } as const;
    const { coefficients, inverseHessian } = fitCox(backend, survivalRows(subjects, rows), settings);
    const values = coefficients.map((value, k) => value / terms[k + 1].scale);
    return inverseHessian && { values, models: [{ coefficients }] };
  };
}
