import type { Backend } from '../../compute/backend';
import { independentVariables } from '../../compute/cholesky';
import { rowRange, submatrix, type Matrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import { buildDesign, type Design, type Term } from '../../models/design-matrix';
import type { Scaling } from '../../models/estimates';
import type { FamilyName } from '../../models/family';
import { standardiseResponse } from '../../models/regression/response';
import { evaluateFeatures, featuresOf, type WorkingModel } from '../../models/weighting/working-model';
import { takeRows, type Column } from '../../table/column';
import type { ChosenModel, Study } from './study';

/** As in Han (2014), the m rows with an outcome come first. Plain data, for the bootstrap's threads. */
export interface Problem {
  family: FamilyName;
  terms: Term[];
  scaling: Scaling;
  /** The analysis model's standardised design, over all n rows. */
  x: Matrix;
  /** The m recorded outcomes. */
  y: Float64Array;
  /** How many times each of the n rows counts. */
  counts: Float64Array;
  propensityModels: WorkingModel[];
  outcomeModels: WorkingModel[];
  /** For each working model in turn, how many of its features were dropped as repeats. */
  repeats: number[];
}

/** The file's rows in the order of a `Problem`. */
export function seenFirst(seen: Float64Array): Int32Array {
  const rows = range(seen.length);
  const order = new Int32Array(seen.length);
  const first = rows.filter((row) => seen[row] === 1);
  order.set(first);
  order.set(
    rows.filter((row) => seen[row] === 0),
    first.length,
  );
  return order;
}

export function buildProblem(backend: Backend, { sample, seen, workingModels }: Study): Problem {
  const order = seenFirst(seen);
  const m = seen.length - sample.outcome.missingCount;
  const ordered = (columns: Column[]): Column[] => columns.map((column) => takeRows(column, order));
  const { x, terms } = buildDesign(ordered(sample.predictors));
  const { y, scaling } = standardiseResponse(sample.family, takeRows(sample.outcome, order.subarray(0, m)).values);

  const designs = new Map<string, Design>();
  const build = ({ columns, flexibility }: ChosenModel): WorkingModel => {
    const key = JSON.stringify(columns.map(({ name }) => name));
    const design = designs.get(key) ?? buildDesign(ordered(columns));
    designs.set(key, design);
    const features = featuresOf(design, [...columns.keys()], flexibility);
    return { features, x: flexibility === 'main' ? design.x : evaluateFeatures(features, design.x) };
  };
  const [propensityModels, outcomeModels] = ['propensity', 'outcome'].map((kind) =>
    workingModels.filter((chosen) => chosen.kind === kind).map(build),
  );
  const counts = new Float64Array(x.rows).fill(1);
  return withoutRepeats(backend, {
    family: sample.family,
    terms,
    scaling,
    x,
    y,
    counts,
    propensityModels,
    outcomeModels,
  });
}

/** The rows that a resample drew, each once with its count. */
export function resampled(backend: Backend, problem: Problem, counts: Float64Array): Problem {
  const rows = range(counts.length).filter((row) => counts[row] > 0);
  const take = (x: Matrix): Matrix => submatrix(x, rows, range(x.columns));
  const takeModel = ({ features, x }: WorkingModel): WorkingModel => ({ features, x: take(x) });
  return withoutRepeats(backend, {
    ...problem,
    x: take(problem.x),
    y: problem.y.filter((_, row) => counts[row] > 0),
    counts: counts.filter((count) => count > 0),
    propensityModels: problem.propensityModels.map(takeModel),
    outcomeModels: problem.outcomeModels.map(takeModel),
  });
}

/** Drops each feature that repeats earlier ones among the rows to which its model is fitted. */
function withoutRepeats(backend: Backend, problem: Omit<Problem, 'repeats'>): Problem {
  const repeats: number[] = [];
  const reduce = ({ features, x }: WorkingModel, fittedRows: number): WorkingModel => {
    const kept = independentVariables(backend.crossProduct(rowRange(x, 0, fittedRows)));
    repeats.push(x.columns - kept.length);
    if (kept.length === x.columns) return { features, x };
    return { features: kept.map((position) => features[position]), x: submatrix(x, range(x.rows), kept) };
  };
  return {
    ...problem,
    propensityModels: problem.propensityModels.map((model) => reduce(model, problem.x.rows)),
    outcomeModels: problem.outcomeModels.map((model) => reduce(model, problem.y.length)),
    repeats,
  };
}

/** R. */
export function responseIndicator({ x, y }: Problem): Float64Array {
  return new Float64Array(x.rows).fill(1, 0, y.length);
}
