import { inNameOrder } from '../../models/estimates';
import type { ModelDescription } from '../../models/findings';
import { prepareModel, type ModelColumns, type ModelOptions } from '../../models/regression/prepare-model';
import type { ModelSample } from '../../models/regression/sample';

/** All rows. A sample of the family `cox` stands for a time and an event, whose model here is the exponential. */
export function prepareSample(
  columns: ModelColumns,
  options: ModelOptions,
): { sample: ModelSample; model: ModelDescription } {
  const { sample, model } = prepareModel({ ...columns, predictors: inNameOrder(columns.predictors) }, options);
  return { sample, model: sample.family === 'cox' ? { ...model, name: 'Exponential survival regression' } : model };
}
