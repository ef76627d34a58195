import { range } from '../../compute/vector';
import { REFIT_STEPS } from '../../models/neural/multiple';
import type { FitContext } from '../../models/neural/network';
import { Parameters } from '../../models/neural/parameters';
import { splitUnits, train, type Split, type Training, type TrainingSettings } from '../../models/neural/train';
import { IndependentModel } from './independent';
import { chooseInducingPoints } from './kernel-choice';
import type { Architecture, Model, Tables } from './model';
import { ProcessModel } from './process-model';

export interface Fit {
  model: Model;
  training: Training;
}

const PATIENTS_PER_BATCH = 16;
/** A check of more rows than this would take longer than the steps between checks. */
const MOST_HELD_OUT_ROWS = 2000;

/** Call `openTensors` first. */
export function fitModel(
  tables: Tables,
  architecture: Architecture,
  settings: TrainingSettings,
  context: FitContext,
): Fit {
  const { random } = context;
  const parameters = new Parameters(random.fork());
  const model =
    tables.design.prior === 'independent'
      ? new IndependentModel(parameters, tables, architecture)
      : new ProcessModel(
          parameters,
          tables,
          architecture,
          chooseInducingPoints(tables.x, architecture.inducing, random),
        );
  const share = Math.min(settings.heldOut ?? 0.1, MOST_HELD_OUT_ROWS / tables.y.rowCount);
  return trainModel(
    model,
    { ...settings, split: splitUnits(model.unitCount, share, random) },
    range(model.unitCount),
    context,
  );
}

/** From the weights of `fit`, on a bootstrap sample of the rows or of whole patients. */
export function refitModel({ model: source, training }: Fit, settings: TrainingSettings, context: FitContext): Fit {
  const { tables, architecture, unitCount } = source;
  const parameters = new Parameters(context.random.fork());
  const model =
    source instanceof ProcessModel
      ? new ProcessModel(parameters, tables, architecture, source.inducing)
      : new IndependentModel(parameters, tables, architecture);
  parameters.restore(source.parameters.save());
  const sample = range(unitCount).map(() => context.random.integer(unitCount));
  const split = { training: sample, validation: new Int32Array(0) };
  const steps = Math.min(settings.steps, REFIT_STEPS);
  return trainModel(model, { ...settings, steps, split, stepsBefore: training.steps }, sample, context);
}

function trainModel(
  model: Model,
  settings: TrainingSettings & { split: Split },
  all: Int32Array,
  context: FitContext,
): Fit {
  if (model instanceof ProcessModel) model.trainingUnits = settings.split.training.length;
  const training = train(
    {
      parameters: model.parameters,
      unitCount: model.unitCount,
      objective: (units, noise) => model.objective(units, noise, true),
      validation: (units, noise) => model.objective(units, noise, false),
    },
    { ...settings, ...(model.tables.design.patients && { batchSize: PATIENTS_PER_BATCH }) },
    context,
  );
  if (model instanceof ProcessModel) model.settle(all, context.random);
  return { model, training };
}
