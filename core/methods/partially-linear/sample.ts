import { Refusal } from '../../common/refusal';
import { countOf, quotedList } from '../../common/words';
import { firstAtLeast } from '../../compute/order-statistics';
import { inNameOrder } from '../../models/estimates';
import { distinctValues } from '../../models/regression/response';
import { seenIndicator } from '../../models/weighting/complete-rows';
import { groupPatients } from '../../models/weighting/patients';
import { rowsWith, type UsedRows } from '../../models/weighting/used-rows';
import { isFactor, takeRows, type Column } from '../../table/column';
import type { Options } from './options';

export interface Columns {
  outcome: Column;
  predictors: Column[];
  patient?: Column;
  probability?: Column;
  variance?: Column;
}

/** The rows with an outcome, in the model Y = X'b + nu(Z) + e. Predictors are in name order. */
export interface Sample extends Columns {
  used: UsedRows;
  /** Z as recorded, and on the scale on which it is smoothed. */
  curve: Column;
  positions: Float64Array;
  /** X. */
  linear: Column[];
  /** 1 where a row has all of X. */
  seen: Float64Array;
  /** What a seen row has, to follow "rows with". */
  recorded: string;
  patients?: Int32Array[];
}

export const OTHER_METHOD = '“Multiple imputation (MICE)”';
export const MOST_VALUES_COUNTED = 1000;
const FEWEST_VALUES = 10;

export function prepareSample(columns: Columns, options: Options): Sample {
  const used = rowsWith(columns.outcome.values.length, { 'outcome missing': [columns.outcome] });
  const take = (column: Column): Column => (used.exclusions.length > 0 ? takeRows(column, used.rows) : column);
  const [patient, probability, variance] = [columns.patient, columns.probability, columns.variance].map(
    (column) => column && take(column),
  );
  const predictors = inNameOrder(columns.predictors).map(take);
  const curve = options.curve?.length ? namedCurve(predictors, options.curve) : defaultCurve(predictors);
  const linear = predictors.filter((column) => column !== curve);
  if (linear.length === 0) {
    const message = `"${curve.name}" is adjusted for as a curve. Add a predictor whose effect you want to estimate.`;
    throw new Refusal(message, [curve.name]);
  }
  const incomplete = linear.filter(({ missingCount }) => missingCount > 0);
  return {
    used,
    outcome: take(columns.outcome),
    predictors,
    patient,
    probability,
    variance,
    curve,
    positions: onScale(curve, options.curveScale),
    linear,
    seen: seenIndicator(incomplete, used.rows.length),
    recorded: incomplete.length === 1 ? `"${incomplete[0].name}" recorded` : 'every predictor recorded',
    patients: patient && groupPatients(patient),
  };
}

/** A variance from patients' totals rests on only so many, so the limits are then Student's. */
export function degreesOfFreedom({ patients }: Sample): number {
  return patients ? patients.length - 1 : Infinity;
}

/** The outcome has no say in the choice, so the intervals need not allow for it. Ties go to the first by name. */
function defaultCurve(predictors: Column[]): Column {
  const counts = predictors.map((column) =>
    isFactor(column) || column.missingCount > 0 ? 0 : distinctValues(column.values, MOST_VALUES_COUNTED).length,
  );
  const most = Math.max(...counts);
  if (most >= FEWEST_VALUES) return predictors[counts.indexOf(most)];
  const names = predictors.map(({ name }) => name);
  throw new Refusal(
    `The curve needs a number with no gaps and at least ${FEWEST_VALUES} different values in the rows used, and ` +
      `${names.length > 1 ? `none of ${quotedList(names)} is` : `"${names[0]}" is not`} one: add one, or use ${OTHER_METHOD}.`,
  );
}

function namedCurve(predictors: Column[], names: string[]): Column {
  const [curve, ...others] = predictors.filter(({ name }) => names.includes(name));
  if (others.length > 0) throw new Refusal(`Choose one column for the curve; got ${quotedList(names)}.`, names);
  const refuse = (fault: string): never => {
    throw new Refusal(`"${curve.name}" cannot be the curve: ${fault}.`, [curve.name]);
  };
  if (isFactor(curve)) refuse('it holds categories. Choose a number');
  if (curve.missingCount > 0) {
    refuse(
      `it is missing in ${countOf(curve.missingCount, 'row')}. Choose a column without gaps, or use ${OTHER_METHOD}`,
    );
  }
  if (distinctValues(curve.values, FEWEST_VALUES).length < FEWEST_VALUES) {
    refuse(`it has under ${FEWEST_VALUES} different values. Make it categorical, and use ${OTHER_METHOD}`);
  }
  return curve;
}

/** Tied values share their middle rank, and ranks run from 0 to 1. */
function onScale({ name, values }: Column, scale: Options['curveScale']): Float64Array {
  if (scale === 'original') return values;
  if (scale === 'log') {
    if (values.every((value) => value > 0)) return values.map(Math.log);
    throw new Refusal(`"${name}" is not always above 0, so it has no logarithm. Put the curve on ranks.`, [name]);
  }
  const [rising, negated] = [values.toSorted(), values.map((value) => -value).sort()];
  return values.map(
    (value) => 0.5 + (firstAtLeast(rising, value) - firstAtLeast(negated, -value)) / (2 * values.length),
  );
}
