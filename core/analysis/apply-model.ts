import { Refusal } from '../common/refusal';
import type { Method } from '../methods/method';
import { findMethod } from '../methods/registry';
import type { ModelDescription } from '../models/findings';
import { isFactor, type Column } from '../table/column';
import type { Dataset } from '../table/dataset';
import { findColumn } from '../table/find-column';
import type { ExpectedInput } from './apply-inputs';
import type { Result } from './result';

/** All that scoring another file needs. Plain data, so that another process can do it. */
export interface PortableModel {
  method: string;
  seed: number;
  description?: ModelDescription;
  inputs: ExpectedInput[];
  parameters: unknown;
}

export function canApply({ fitted, plan }: Result): boolean {
  return fitted !== undefined && findMethod(plan.method).apply !== undefined;
}

export function cannotApply({ title }: Pick<Method, 'title'>): Refusal {
  return new Refusal(`${title} gives no model here that could be applied to new patients. Choose another method.`);
}

/** `dataset` is the one that was analysed. */
export function portableModel(result: Result, dataset: Dataset): PortableModel {
  const { fitted, plan, model } = result;
  if (!fitted || !canApply(result)) throw cannotApply(result.method);
  const { missingCodes = [], columns = [] } = dataset.settings;
  const inputs = fitted.inputs.map((input): ExpectedInput => {
    const own = columns.flatMap((settings) => (settings.name === input.name && settings.missingCodes) || []);
    const range = isFactor(input) ? undefined : rangeOf(findColumn(dataset, input.name));
    return { ...input, missingCodes: [...missingCodes, ...own], range };
  });
  return { method: plan.method, seed: plan.seed, description: model, inputs, parameters: fitted.parameters };
}

function rangeOf({ values }: Column): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}
