import { Refusal } from '../../common/refusal';
import { range, skewness } from '../../compute/vector';
import { columnLabel, completeRows, isFactor, takeRows, type Column } from '../../table/column';
import type { ModelDescription } from '../findings';
import { prepareResponse } from '../regression/response';
import { sampleAt, type RegressionSample } from '../regression/sample';
import { inModelOrder } from './layout';
import { countGaps } from './predict';

/** The analyst's columns, made ready for a joint model. */
export interface Study {
  model: ModelDescription;
  /** The rows of the file that have anything observed, and those rows with the predictors in model order. */
  rows: Int32Array;
  outcome: Column;
  predictors: Column[];
  /** Those of them that have an outcome. */
  sample: RegressionSample;
  /** Over all rows of the file, before any logarithm: the predictors as chosen, and in model order. */
  chosen: Column[];
  inputs: Column[];
  /** The names of the predictors that enter as logarithms. */
  logged: string[];
}

const STRONG_SKEW = 2;
/** With fewer gaps than this, the shape assumed for a column hardly matters. */
const FEW_GAPS = 0.05;

export function prepareStudy(
  family: 'linear' | 'logistic',
  { outcome, predictors: chosen }: { outcome: Column; predictors: Column[] },
  { event = null, logSkewed }: { event?: string | null; logSkewed: boolean },
): Study {
  const { column, model } = prepareResponse(outcome, { family, event });
  const rows = rowsWithAnything([column, ...chosen]);
  const take = (one: Column): Column => (rows.length < one.values.length ? takeRows(one, rows) : one);
  const used = inModelOrder(chosen.map(take));
  const logged = logSkewed ? used.filter((one) => isSkewed(one) && isPositive(one)).map(({ name }) => name) : [];
  const all = { family, outcome: take(column), predictors: withLogarithms(used, logged) };
  const sample = all.outcome.missingCount > 0 ? sampleAt(all, completeRows([all.outcome])) : all;
  const inputs = used.flatMap(({ name }) => chosen.filter((one) => one.name === name));
  return { model, rows, outcome: all.outcome, predictors: all.predictors, sample, chosen, inputs, logged };
}

function rowsWithAnything(columns: readonly Column[]): Int32Array {
  const rows = range(columns[0].values.length);
  if (columns.some(({ missingCount }) => missingCount === 0)) return rows;
  const gaps = countGaps(columns);
  return rows.filter((row) => gaps[row] < columns.length);
}

/** Whether a column has enough gaps, and is lopsided enough, for its normal model to matter. */
export function isSkewed(column: Column): boolean {
  if (isFactor(column) || column.missingCount < FEW_GAPS * column.values.length) return false;
  return Math.abs(skewness(column.values)) > STRONG_SKEW;
}

export function isPositive({ values }: Column): boolean {
  return !values.some((value) => value <= 0);
}

/** To base 2, so that an effect is that of a doubling. */
export function withLogarithms(columns: readonly Column[], names: readonly string[]): Column[] {
  return columns.map((column) => {
    if (!names.includes(column.name)) return column;
    if (!isPositive(column)) {
      throw new Refusal(
        `"${column.name}" enters the model as a logarithm, but has values of 0 or less. ` +
          'Correct them, or mark them as missing.',
        [column.name],
      );
    }
    const label = `${columnLabel(column)}, log₂`;
    return { ...column, type: 'continuous', label, values: column.values.map(Math.log2) };
  });
}
