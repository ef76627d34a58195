import type { Progress } from '../../common/progress';
import type { Random } from '../../compute/random';
import type { Tensor } from '../../compute/tensors';
import type { Column } from '../../table/column';
import type { Cells } from './cells';
import type { CodecSettings } from './codec';
import { EncodedTable, layoutOf, type Batch } from './layout';
import type { Noise } from './noise';
import { Parameters } from './parameters';
import { train, type Training, type TrainingSettings } from './train';

/** Candidate completions of some rows. The first axis counts the candidates, and may be longer than was asked for. */
export interface Proposal {
  /** [candidates, rows, ...]. Imputations are its means, or draws from it. */
  cells: Cells;
  /** [candidates, rows]. Where absent, the candidates count equally. */
  logWeights?: Tensor;
  /** Where the weights depend on drawn cells: those, as network input [candidates, rows, width]. They are then imputed. */
  drawn?: Tensor;
}

/** What a method supplies. See `Noise` for what these may depend on. */
export interface Network {
  /** One value per row, maximised. */
  objective(batch: Batch, noise: Noise): Tensor;
  /** What early stopping maximises on held-out rows, where that is not the objective. */
  validation?(batch: Batch, noise: Noise): Tensor;
  propose(batch: Batch, draws: number, noise: Noise): Proposal;
}

export interface NetworkDesign<N extends Network = Network> extends CodecSettings {
  /** Makes the layers. Needs no tensors. */
  build(parameters: Parameters, table: EncodedTable): N;
  /** Called once training has ended, and again after each refit: for what is then set from held-out rows. */
  afterTraining?(fit: Fit<N>, context: FitContext): void;
}

export interface Fit<N extends Network = Network> {
  network: N;
  parameters: Parameters;
  table: EncodedTable;
  training: Training;
}

export interface FitContext {
  random: Random;
  progress: Progress;
}

/** Call `openTensors` first. */
export function fitNetwork<N extends Network>(
  columns: readonly Column[],
  design: NetworkDesign<N>,
  settings: TrainingSettings,
  context: FitContext,
): Fit<N> {
  const table = new EncodedTable(layoutOf(columns, design), columns);
  const parameters = new Parameters(context.random.fork());
  return trainNetwork({ network: design.build(parameters, table), parameters, table }, design, settings, context);
}

/** A new network that starts from the weights of `fit`, which is left as it is. `design` must make the same layers. */
export function refitNetwork<N extends Network>(
  fit: Fit<N>,
  design: NetworkDesign<N>,
  settings: TrainingSettings,
  context: FitContext,
): Fit<N> {
  const parameters = new Parameters(context.random.fork());
  const network = design.build(parameters, fit.table);
  parameters.restore(fit.parameters.save());
  return trainNetwork(
    { network, parameters, table: fit.table },
    design,
    { stepsBefore: fit.training.steps, ...settings },
    context,
  );
}

function trainNetwork<N extends Network>(
  { network, parameters, table }: Omit<Fit<N>, 'training'>,
  design: NetworkDesign<N>,
  settings: TrainingSettings,
  context: FitContext,
): Fit<N> {
  const training = train(
    {
      parameters,
      unitCount: table.rowCount,
      objective: (units, noise) => network.objective(table.batch(units), noise),
      validation: (units, noise) => (network.validation ?? network.objective).call(network, table.batch(units), noise),
    },
    settings,
    context,
  );
  const fit = { network, parameters, table, training };
  design.afterTraining?.(fit, context);
  return fit;
}
