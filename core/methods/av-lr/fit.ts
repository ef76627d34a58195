import { ignoreProgress, partOf, type Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { rowOf } from '../../compute/matrix';
import { openTensors, type TensorBackend } from '../../compute/tensors';
import { bootstrap } from '../../models/bootstrap';
import { fitJointModel, type FitSettings, type JointFit } from '../../models/joint-model/fit';
import { logisticOutcome } from '../../models/joint-model/logistic-outcome';
import type { Study } from '../../models/joint-model/study';
import type { Training } from '../../models/neural/train';
import type { RunContext } from '../method';
import { isSeparated, reported, resampledFit, ROUGH_GAIN, scoreErrors, type Refittable } from './inference';
import { modelOf, startFrom, tableOf, withHeld, type Recording } from './model';
import { trainNetwork } from './network';
import type { Options } from './options';
import { riskScorer, type Variational } from './risk';
import { forEachRow, maximise, sampleRows, scalingOf, scoreInformation } from './sampled';

export const EXACT: FitSettings = { outcome: logisticOutcome, selection: 'never' };
/** As a normal prior with this SD on each standardised log odds ratio. */
export const RIDGE_SD = 2.5;
export const ROWS_PER_PARAMETER = 10;
const SWEEP = [-1, -0.5, 0, 0.5, 1];

export interface NetworkFit extends Variational, Refittable {
  backend: TensorBackend;
  training: Training;
  converged: boolean;
  /** The seed of the draws. */
  seed: number;
}

export interface Fits {
  /** The ignorable twin. Its layout has a ridge where the outcome was separated. */
  exact: JointFit;
  network?: NetworkFit;
}

/** The exact ignorable fit and then, given a `recording`, the network's. Under separation, both again with a ridge. */
export async function fitModels(
  study: Study,
  recording: Recording | undefined,
  options: Options,
  context: RunContext,
): Promise<Fits> {
  const { backend, random, progress } = context;
  const fitExact = (ridge?: number): JointFit =>
    fitJointModel(study, { ...EXACT, ridge }, { backend, random, progress: partOf(progress, 0, recording ? 0.05 : 1) });
  const withNetwork = async (exact: JointFit): Promise<Fits> => ({
    exact,
    network:
      recording &&
      (await fitNetwork(study, exact, recording, options, { ...context, progress: partOf(progress, 0.05, 1) })),
  });

  let exact: JointFit | undefined;
  try {
    exact = fitExact();
  } catch (error) {
    // The ridge cures separation alone: any other refusal comes again below.
    if (!(error instanceof Refusal)) throw error;
  }
  if (exact && !isSeparated(exact.model.layout, exact.point.parameters)) {
    const fits = await withNetwork(exact);
    if (!fits.network || !isSeparated(exact.model.layout, fits.network.parameters)) return fits;
  }
  return withNetwork(fitExact(RIDGE_SD ** -2));
}

async function fitNetwork(
  study: Study,
  exact: JointFit,
  recording: Recording,
  options: Options,
  { backend, random, progress }: RunContext,
): Promise<NetworkFit> {
  const model = modelOf(exact.model.layout, recording);
  const table = tableOf(model.layout, study.predictors, study.outcome.values);
  const tensors = await openTensors(backend);
  const start = startFrom(model, exact.point.parameters, table);
  const trained = trainNetwork(model, table, start, options, { random, progress: partOf(progress, 0, 0.7) });
  const from = { ...trained, model, parameters: withHeld(model, trained.parameters), seed: random.nextSeed() };
  const rounds = options.refine ? 2 : 0;
  return { ...from, backend: tensors, ...refine(backend, from, table, { rounds }, partOf(progress, 0.7, 1)) };
}

/** Each round draws afresh at the estimate so far, and climbs. With no round, the estimate stays as it is. */
function refine(
  backend: Backend,
  { model, encoder, parameters: start, seed }: Variational & { seed: number },
  table: Refittable['sampled']['table'],
  { rounds, leastGain }: { rounds: number; leastGain?: number },
  progress: Progress,
): Refittable & { converged: boolean } {
  for (let round = 0, parameters = start; ; round++) {
    const sampled = sampleRows(model, encoder, parameters, table, seed);
    const scaling = scalingOf(model, scoreInformation(backend, sampled, parameters));
    if (rounds === 0) return { sampled, scaling, parameters, converged: true };
    const isLast = round === rounds - 1;
    const onProgress = (done: number): void => progress((round + done) / rounds, 'Refining the estimate');
    const maximum = maximise(sampled, parameters, { scaling, leastGain: isLast ? leastGain : 0.05, onProgress });
    if (isLast) return { sampled, scaling, ...maximum };
    parameters = maximum.parameters;
  }
}

export interface Errors {
  /** Of `reported`. */
  standardErrors: Float64Array;
  resamples?: { used: number; failures: number };
}

export async function errorsOf(fit: NetworkFit, options: Options, context: RunContext): Promise<Errors> {
  const { sampled, parameters, scaling, model } = fit;
  const { backend, random, threads, progress } = context;
  const rowCount = sampled.table.rows;
  const isSmall = rowCount < ROWS_PER_PARAMETER * model.parameterCount;
  if (options.intervals === 'scores' || (options.intervals === 'auto' && !isSmall)) {
    return { standardErrors: scoreErrors(model, scoreInformation(backend, sampled, parameters)) };
  }
  const onProgress = (done: number): void => progress(done, 'Bootstrapping');
  const settings = { rowCount, draws: options.resamples, random, threads, onProgress };
  const { standardErrors, replicates, failures } = await bootstrap(
    resampledFit,
    { sampled, parameters, scaling },
    settings,
  );
  return { standardErrors, resamples: { used: replicates.length, failures } };
}

/** Each row's risk from a refit to the other folds. The encoder is kept: it only proposes. Undefined if a fold fails. */
export function heldOutNetworkRisks(
  fit: NetworkFit,
  foldOf: Int32Array,
  folds: number,
  onProgress: (fraction: number) => void,
): Float64Array | undefined {
  const { sampled, scaling } = fit;
  const risks = new Float64Array(foldOf.length);
  for (let fold = 0; fold < folds; fold++) {
    onProgress(fold / folds);
    const weights = Float64Array.from(foldOf, (own) => Number(own !== fold));
    const { parameters, converged } = maximise(sampled, fit.parameters, { scaling, weights, leastGain: ROUGH_GAIN });
    if (!converged) return undefined;
    const riskOf = riskScorer({ ...fit, parameters });
    for (let row = 0; row < risks.length; row++)
      if (foldOf[row] === fold) risks[row] = riskOf(rowOf(sampled.table, row));
  }
  return risks;
}

export interface SweepPoint {
  slope: number;
  /** As `reported` gives them. */
  coefficients: Float64Array;
}

/** Refits from the exact fit with every own-value slope held at one value. A refit that does not settle is left out. */
export function sweepSlopes(
  backend: Backend,
  exact: JointFit,
  fit: NetworkFit,
  recording: Recording,
  onProgress: (fraction: number) => void,
): SweepPoint[] {
  const { table } = fit.sampled;
  return SWEEP.flatMap((slope, index) => {
    onProgress(index / SWEEP.length);
    const model = modelOf(fit.model.layout, { ...recording, slope });
    const from = { ...fit, model, parameters: startFrom(model, exact.point.parameters, table) };
    const { parameters, converged } = refine(
      backend,
      from,
      table,
      { rounds: 1, leastGain: ROUGH_GAIN },
      ignoreProgress,
    );
    return converged ? [{ slope, coefficients: reported(model, parameters) }] : [];
  });
}

/** Of the rows with gaps, the effective sample sizes in rising order; and each number's mean over its gaps, standardised. */
export function inspectDraws({ sampled, parameters, model }: NetworkFit): {
  effective: Float64Array;
  gapMeans: Float64Array;
} {
  const effective: number[] = [];
  const [totals, counts] = [0, 1].map(() => new Float64Array(model.layout.numbers));
  forEachRow(sampled, parameters, (row, _value, _score, { effectiveDraws, completed }) => {
    if (sampled.gaps[row].length > 0) effective.push(effectiveDraws);
    for (const j of sampled.gaps[row]) [totals[j], counts[j]] = [totals[j] + completed[j], counts[j] + 1];
  });
  return { effective: Float64Array.from(effective).sort(), gapMeans: totals.map((total, j) => total / counts[j]) };
}
