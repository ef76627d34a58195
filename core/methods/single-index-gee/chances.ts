import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { rowOf, submatrix, zeros } from '../../compute/matrix';
import { range, valuesAt } from '../../compute/vector';
import type { Term } from '../../models/design-matrix';
import { fitPropensity, type Propensity } from '../../models/weighting/propensity';
import { INTERCEPT_FEATURE, workingModel, type WorkingModel } from '../../models/weighting/working-model';
import type { Rows } from './rows';
import type { Study } from './study';

/** The logistic model for X being recorded. Only the weighted comparators use it. */
export interface ChanceModel extends WorkingModel {
  /** 0 at first visits where all of them have X, which makes their chance 1. Otherwise 1. */
  atRisk: Float64Array;
}

/**
 * On Q and, for visits, the previous visit's R X (Sun 2018, section 4.5). The previous R is a term too, since otherwise
 * the weights would depend on the origin of X; and first visits, if any lacks X, have an intercept of their own.
 */
export function chanceModel(backend: Backend, study: Study, { q, at, x, seen }: Rows, terms: Term[]): ChanceModel {
  const { sample, patients, visit } = study;
  const sources = terms.map(({ column = '' }, k) => (k === at ? sample.outcome.name : column));
  const atRisk = new Float64Array(q.rows).fill(1);
  let design = q;
  if (patients && visit) {
    sources.push(visit.name, visit.name, visit.name);
    design = zeros(q.rows, sources.length);
    const startsComplete = patients.every(([first]) => seen[first] === 1);
    for (const rows of patients) {
      if (startsComplete) atRisk[rows[0]] = 0;
      rows.forEach((row, k) => {
        const history = k === 0 ? [1, 0, 0] : [0, seen[rows[k - 1]], x[rows[k - 1]]];
        design.data.set(rowOf(q, row), row * design.columns);
        design.data.set(history, row * design.columns + q.columns);
      });
    }
  }
  const features = sources.map((name, k) =>
    k === 0 ? INTERCEPT_FEATURE : { label: name, columns: [name], positions: [k] },
  );
  return { ...workingModel(backend, features, design, atRisk), atRisk };
}

export function chanceModelAt({ features, x, atRisk }: ChanceModel, drawn: Int32Array): ChanceModel {
  return { features, x: submatrix(x, drawn, range(x.columns)), atRisk: valuesAt(atRisk, drawn) };
}

export function fitChances(backend: Backend, model: ChanceModel, seen: Float64Array): Propensity {
  const { atRisk } = model;
  if (!seen.includes(0) || !seen.some((r, row) => r * atRisk[row] === 1)) {
    throw new Refusal('No visit after the first has the predictor recorded, so no weight can stand for those visits.');
  }
  const fit = fitPropensity(backend, model, seen, { counts: atRisk });
  return { ...fit, probabilities: fit.probabilities.map((chance, row) => (atRisk[row] ? chance : 1)) };
}
