import { range } from '../../compute/vector';
import { buildDesign, countTerms, type Design } from '../../models/design-matrix';
import type { Scaling } from '../../models/estimates';
import { groupByPattern, rowsByPattern, splitColumns } from '../../models/patterns';
import { isConstant } from '../../models/regression/collinearity';
import { standardiseResponse } from '../../models/regression/response';
import type { ModelSample } from '../../models/regression/sample';
import { outputColumn } from '../../models/row-outputs';
import { latestFirst } from '../../models/survival/risk-sets';
import { isFactor } from '../../table/column';
import type { Study } from './study';

/** The predictors that some rows record and lack, as source columns of the design. */
export interface Pattern {
  observed: number[];
  missing: number[];
  rows: Int32Array;
}

/** The data in the paper's terms: covariates X with pattern R, and V, what is always known of the outcome. */
export interface Subjects {
  target: Study['target'];
  family: ModelSample['family'];
  count: number;
  /** The intercept and the terms of X, `width` in all, then those of V. */
  design: Design;
  width: number;
  /** For each predictor, whether it is a factor. */
  factors: boolean[];
  /** The positions of V in the design, and of its yes/no parts. */
  outcomeTerms: number[];
  groupTerms: number[];
  /** Each row's outcome group: the combination of those parts. */
  groups: Int32Array;
  groupCount: number;
  /** The outcome, standardised if it is linear and 0 where missing; or the event flag. */
  y: Float64Array;
  scaling: Scaling;
  times?: Float64Array;
  /** A: 1 if treated or, for a mean, if the outcome is recorded. */
  arms?: Float64Array;
  complete: Int32Array;
  /** The incomplete ones, the largest first. */
  patterns: Pattern[];
  /** -1 for a complete row. */
  patternOfRow: Int32Array;
  /** Latest time first, so that no table of completed rows has to be sorted. */
  order: Int32Array;
}

export function prepareSubjects({ target, sample, treatment }: Study): Subjects {
  const { family, outcome, predictors } = sample;
  const count = outcome.values.length;
  const { y: given, scaling } = standardiseResponse(family === 'cox' ? 'logistic' : family, outcome.values);
  const y = given.map((value) => value || 0);
  const times = sample.family === 'cox' ? sample.time.values : undefined;
  const arms = target === 'mean' ? given.map((value) => Number(!Number.isNaN(value))) : treatment?.column.values;

  const isYesNo = family === 'logistic' || family === 'cox';
  const parts = [
    { name: 'time', values: times, isYesNo: false },
    { name: 'A', values: arms, isYesNo: true },
    { name: 'Y', values: target === 'mean' ? undefined : y, isYesNo },
    { name: 'AY', values: arms?.map((arm, row) => arm * y[row]), isYesNo },
  ]
    .flatMap(({ name, values, isYesNo }) => (values ? [{ column: outputColumn(name, values), isYesNo }] : []))
    .filter(({ column }) => !isConstant(column));
  const width = countTerms(predictors);

  const [groups, numbers] = [new Int32Array(count), new Map<number, number>()];
  for (let row = 0; row < count; row++) {
    let code = 0;
    for (const { column, isYesNo } of parts) if (isYesNo) code = 2 * code + column.values[row];
    if (!numbers.has(code)) numbers.set(code, numbers.size);
    groups[row] = numbers.get(code)!;
  }

  return {
    target,
    family,
    count,
    design: buildDesign([...predictors, ...parts.map(({ column }) => column)]),
    width,
    factors: predictors.map(isFactor),
    outcomeTerms: parts.map((_, index) => width + index),
    groupTerms: parts.flatMap((part, index) => (part.isYesNo ? [width + index] : [])),
    groups,
    groupCount: numbers.size,
    y,
    scaling,
    times,
    arms,
    ...findPatterns(sample),
    order: times ? latestFirst(times) : range(count),
  };
}

function findPatterns({ predictors }: ModelSample): Pick<Subjects, 'complete' | 'patterns' | 'patternOfRow'> {
  const found = groupByPattern(predictors.map(({ values }) => values));
  const all = rowsByPattern(found).map((rows, pattern) => ({ ...splitColumns(found, pattern), rows }));
  const patterns = all
    .filter(({ missing }) => missing.length > 0)
    .sort((first, second) => second.rows.length - first.rows.length);
  const patternOfRow = new Int32Array(found.patternOfRow.length).fill(-1);
  patterns.forEach(({ rows }, pattern) => rows.forEach((row) => (patternOfRow[row] = pattern)));
  const complete = all.find(({ missing }) => missing.length === 0)?.rows ?? new Int32Array(0);
  return { complete, patterns, patternOfRow };
}

/** The positions in the design of some predictors' terms. */
export function positionsOf({ design }: Subjects, sources: readonly number[]): number[] {
  return sources.flatMap((source) => design.positions[source]);
}
