import type { ModelDescription } from '../../models/findings';
import { inNameOrder } from '../../models/estimates';
import { prepareResponse } from '../../models/regression/response';
import { sampleAt, type RegressionSample } from '../../models/regression/sample';
import { completeRows, takeRows, type Column } from '../../table/column';
import type { Mechanism } from '../vocabulary';
import type { Options } from './options';

export interface RichardsonInputs {
  columns: { outcome: Column; predictors: Column[]; auxiliary: Column[] };
  options: Options;
  mechanism: Mechanism;
}

export interface RichardsonSample extends RegressionSample {
  /** V: the always-observed columns on which the gaps may depend. Empty under MCAR. */
  causes: Column[];
}

/** The rows that have an outcome, with the columns in a fixed order. */
export function prepareSample({ columns, options, mechanism }: RichardsonInputs): {
  sample: RichardsonSample;
  model: ModelDescription;
} {
  const { family, column: outcome, model } = prepareResponse(columns.outcome, options);
  const all = { family, outcome, predictors: inNameOrder(columns.predictors), causes: inNameOrder(columns.auxiliary) };
  const sample = outcome.missingCount > 0 ? resample(all, completeRows([outcome])) : all;
  const causes = [
    ...(options.gapsDependOnOutcome ? [sample.outcome] : []),
    ...sample.predictors.filter((column) => column.missingCount === 0),
    ...sample.causes,
  ];
  return { sample: { ...sample, causes: mechanism === 'mar' ? causes : [] }, model };
}

export function resample(sample: RichardsonSample, rows: Int32Array): RichardsonSample {
  return { ...sampleAt(sample, rows), causes: sample.causes.map((column) => takeRows(column, rows)) };
}
