import { completeRows, takeRows, type Column } from '../../table/column';
import type { FamilyName } from '../family';

/** The rows on which a regression is fitted. The outcome is observed in all of them. */
export interface RegressionSample {
  family: FamilyName;
  outcome: Column;
  predictors: Column[];
}

/** For a Cox model: `outcome` is 1 for an event at `time`, and 0 for censoring. */
export interface SurvivalSample extends Omit<RegressionSample, 'family'> {
  family: 'cox';
  time: Column;
}

export type ModelSample = RegressionSample | SurvivalSample;

/** The outcome, and in a Cox model the time. */
export function responseColumns(sample: ModelSample): Column[] {
  return sample.family === 'cox' ? [sample.outcome, sample.time] : [sample.outcome];
}

export function mapColumns<Sample extends ModelSample>(sample: Sample, change: (column: Column) => Column): Sample {
  const changed = {
    ...sample,
    outcome: change(sample.outcome),
    predictors: sample.predictors.map((column) => change(column)),
  };
  return sample.family === 'cox' ? { ...changed, time: change(sample.time) } : changed;
}

/** The sample at the given rows, which may repeat. */
export function sampleAt<Sample extends ModelSample>(sample: Sample, rows: Int32Array): Sample {
  return mapColumns(sample, (column) => takeRows(column, rows));
}

export function completeSample<Sample extends ModelSample>(sample: Sample): Sample {
  return sampleAt(sample, completeRows([...responseColumns(sample), ...sample.predictors]));
}
