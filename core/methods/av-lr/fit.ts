import { partOf, type Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { rowOf, type Matrix } from '../../compute/matrix';
import { openTensors, type TensorBackend } from '../../compute/tensors';
import { bootstrap } from '../../models/bootstrap';
import { fitJointModel, type FitSettings, type JointFit } from '../../models/joint-model/fit';
import { logisticOutcome } from '../../models/joint-model/logistic-outcome';
import type { Study } from '../../models/joint-model/study';
import type { Training } from '../../models/neural/train';
import type { RunContext } from '../method';
import { isSeparated, reported, resampledFit, scoreErrors, type Refittable } from './inference';
import { modelOf, startFrom, tableOf, withHeld, type Recording } from './model';
import { trainNetwork } from './network';
import type { Options } from './options';
import { riskScorer, type Variational } from './risk';
import { forEachRow, maximise, sampleRows, scoreInformation, type Maximum } from './sampled';
import { scalingOf } from './scaling';

export const EXACT: FitSettings = { outcome: logisticOutcome, selection: 'never' };
/** As a normal prior with this SD on each standardised log odds ratio. */
export const RIDGE_SD = 2.5;
export const ROWS_PER_PARAMETER = 10;
/** In log-likelihood: the last step of a rough climb, and the whole gain of a round after which the draws still suit. */
const ROUGH_GAIN = 0.05;
const SETTLED_GAIN = 3;
const MOST_ROUNDS = 4;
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
  return { ...from, backend: tensors, ...refine(backend, from, table, options.refine, partOf(progress, 0.7, 1)) };
}

/** Draws and climbs in turn until fresh draws no longer move the estimate, then climbs to the top. Unless `isMoved`, it only draws. */
function refine(
  backend: Backend,
  from: Variational & { seed: number },
  table: Matrix,
  isMoved: boolean,
  progress: Progress,
): Refittable & { converged: boolean } {
  const { model, encoder, seed } = from;
  const drawAt = (parameters: Float64Array): Refittable => ({
    parameters,
    sampled: sampleRows(model, encoder, parameters, table, seed),
    scaling: scalingOf(backend, { ...from, parameters }, table, seed),
  });
  const climb = ({ sampled, parameters, scaling }: Refittable, round: number, leastGain?: number): Maximum =>
    maximise(sampled, parameters, {
      scaling,
      leastGain,
      onProgress: (done) => progress((round + done) / (MOST_ROUNDS + 1), 'Refining the estimate'),
    });
  if (!isMoved) return { ...drawAt(from.parameters), converged: true };
  for (let round = 0, { parameters } = from; ; round++) {
    const drawn = drawAt(parameters);
    const rough = climb(drawn, round, ROUGH_GAIN);
    parameters = rough.parameters;
    const isSettled = rough.gain < SETTLED_GAIN;
    if (!isSettled && round < MOST_ROUNDS - 1) continue;
    const top = climb({ ...drawn, parameters }, MOST_ROUNDS);
    return { ...drawn, parameters: top.parameters, converged: isSettled && top.converged };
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
  const { encoder, seed } = fit;
  const heldAt = (slope: number): Variational => {
    const model = modelOf(fit.model.layout, { ...recording, slope });
    return { model, encoder, parameters: startFrom(model, exact.point.parameters, table) };
  };
  const centre = heldAt(0);
  const scaling = scalingOf(backend, centre, table, seed);
  const sampled = sampleRows(centre.model, encoder, centre.parameters, table, seed);
  return SWEEP.flatMap((slope, index) => {
    onProgress(index / SWEEP.length);
    const { model, parameters: start } = heldAt(slope);
    const { parameters, converged } = maximise({ ...sampled, model }, start, { scaling, leastGain: ROUGH_GAIN });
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
