import { completeRows, takeRows, type Column } from '../../table/column';
import type { FamilyName } from '../family';

/** The rows on which a regression is fitted. The outcome is observed in all of them. */
export interface RegressionSample {
  family: FamilyName;
  outcome: Column;
  predictors: Column[];
}

/** The sample at the given rows, which may repeat. */
export function sampleAt<Sample extends RegressionSample>(sample: Sample, rows: Int32Array): Sample {
  const predictors = sample.predictors.map((column) => takeRows(column, rows));
  return { ...sample, outcome: takeRows(sample.outcome, rows), predictors };
}

export function completeSample(sample: RegressionSample): RegressionSample {
  return sampleAt(sample, completeRows([sample.outcome, ...sample.predictors]));
}
