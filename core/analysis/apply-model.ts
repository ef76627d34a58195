import { Refusal } from '../common/refusal';
import type { Method } from '../methods/method';
import { METHODS } from '../methods/registry';
import type { ModelDescription, ModelInput } from '../models/findings';
import { modelInput } from '../models/row-outputs';
import { isFactor, MODEL_TYPES, type Column } from '../table/column';
import type { Dataset, ReadSettings } from '../table/dataset';
import { findColumn } from '../table/find-column';
import { neededSteps } from '../table/prepare/needed-steps';
import { settingsOfColumn } from '../table/settings';
import type { ExpectedInput } from './apply-inputs';
import type { InputPreparation } from './apply-prepared';
import type { Result } from './result';

/** All that scoring another file needs. Plain data, so that another process can do it. */
export interface PortableModel {
  method: string;
  seed: number;
  description?: ModelDescription;
  /** The columns that the file must have. Without `preparation`, the model takes them as they are. */
  inputs: ExpectedInput[];
  preparation?: InputPreparation;
  /** Whether the study was of some of its file's rows only. */
  isFiltered?: boolean;
  /** Whether a gap itself moves the answer. */
  gapsAreEvidence?: boolean;
  /** The study's, with which the file is to be read. */
  dictionary?: ReadSettings['dictionary'];
  parameters: unknown;
}

export function canApply({ fitted, plan }: Result): boolean {
  // A saved result may be of a method that has since been withdrawn.
  return fitted !== undefined && METHODS.find(({ id }) => id === plan.method)?.apply !== undefined;
}

export function cannotApply({ title }: Pick<Method, 'title'>): Refusal {
  return new Refusal(`${title} gives no model here that could be applied to new patients. Choose another method.`);
}

/** `dataset` is the one that was analysed. */
export function portableModel(result: Result, dataset: Dataset): PortableModel {
  const { fitted, plan, model } = result;
  if (!fitted || !canApply(result)) throw cannotApply(result.method);
  const { settings, columnsAsRead = dataset.columns } = dataset;
  const { steps, sources } = neededSteps(
    settings.steps ?? [],
    fitted.inputs.map(({ name }) => name),
  );
  const isOfFile = (name: string): boolean => columnsAsRead.some((column) => column.name === name);
  const direct = fitted.inputs.filter(({ name }) => isOfFile(name) && !sources.includes(name));
  const read = columnsAsRead.filter(({ name }) => sources.includes(name));
  const otherSources = read
    .filter(({ type }) => !MODEL_TYPES.includes(type))
    .map(({ name, type }) => ({ ...settingsOfColumn(settings, name), type }));
  const inputs = [...direct, ...read.filter(({ type }) => MODEL_TYPES.includes(type)).map(modelInput)];
  return {
    method: plan.method,
    seed: plan.seed,
    description: model,
    inputs: inputs.map((input) => expectedInput(input, dataset)),
    ...(steps.length > 0 && { preparation: { steps, otherSources, inputs: fitted.inputs } }),
    isFiltered: dataset.sourceRows !== undefined,
    gapsAreEvidence: plan.mechanism === 'mnar' && result.method.questions.includes('subgroups'),
    dictionary: settings.dictionary,
    parameters: fitted.parameters,
  };
}

function expectedInput(input: ModelInput, dataset: Dataset): ExpectedInput {
  const range = isFactor(input) ? undefined : rangeOf(findColumn(dataset, input.name));
  return { ...input, settings: settingsOfColumn(dataset.settings, input.name), range };
}

function rangeOf({ values }: Column): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}
