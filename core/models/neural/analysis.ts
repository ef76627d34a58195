import { partOf, type Progress } from '../../common/progress';
import type { Problem } from '../../common/refusal';
import { countOf } from '../../common/words';
import type { Backend } from '../../compute/backend';
import type { Random } from '../../compute/random';
import { openTensors } from '../../compute/tensors';
import type { Threads } from '../../compute/threads';
import type { Column } from '../../table/column';
import type { Imputation } from '../../table/filled-gaps';
import type { Findings } from '../findings';
import { chooseImputationCount } from '../imputation/columns';
import { imputationFindings, IMPUTING_SHARE } from '../imputation/findings';
import { hideAndRecover, type Guess } from '../imputation/hide-and-recover';
import { checkImputation, type ImputationProblem } from '../imputation/problem';
import { singleImputationFindings } from '../imputation/single';
import { checkNetworkColumns } from './checks';
import { describeLayout, describeTraining, describeWeights, joinRemarks, type Remarks } from './diagnostics';
import { imputeNetwork, withConstants, type Imputed } from './impute';
import { imputeWithRefits, NO_REFITS } from './multiple';
import { fitNetwork, type Fit, type FitContext, type Network, type NetworkDesign } from './network';

/** The values of `NEURAL_OPTIONS` that the engine reads. */
export interface NeuralSettings {
  tables: 'multiple' | 'single';
  m: number | null;
  refits: number;
  candidates: number;
  score: boolean;
  steps: number;
  rate: number;
  batchSize?: number;
}

export interface NeuralContext extends FitContext {
  readonly backend: Backend;
  threads: Threads;
}

export interface NeuralRun<N extends Network> {
  problem: ImputationProblem;
  /** To all rows. */
  fit: Fit<N>;
  /** From that fit. */
  imputed: Imputed;
  /** What the result holds: the multiple imputations, or the single one. */
  imputations: Imputation[];
}

export interface NeuralMethod<N extends Network> {
  /** Its name in tables: "IMIWAE". */
  label: string;
  /** Completes "Missing values were imputed with ...". */
  phrase: string;
  design: NetworkDesign<N>;
  /** In place of one `fitNetwork` to all rows: for restarts, or a search. */
  fit?(columns: readonly Column[], context: FitContext): Fit<N>;
  /** Further designs that hide-and-recover scores beside it. */
  variants?: { label: string; design: NetworkDesign }[];
  /** The method's own exhibits and words, which come before the engine's. `rowOutputs` span the problem's rows. */
  describe?(run: NeuralRun<N>, context: NeuralContext): Remarks | Promise<Remarks>;
  /** How long `describe` takes, in trainings of the network, for the progress bar. */
  describeCost?: number;
}

export function isSingle(problem: ImputationProblem, { tables }: Pick<NeuralSettings, 'tables'>): boolean {
  return tables === 'single' && !problem.analysis;
}

export function imputationCount(problem: ImputationProblem, settings: Pick<NeuralSettings, 'tables' | 'm'>): number {
  return isSingle(problem, settings) ? 1 : (settings.m ?? chooseImputationCount(problem.columns));
}

/** A neural method's `check`, for `prepareImputation(columns, options)`. */
export function checkNeural(problem: ImputationProblem, settings: Pick<NeuralSettings, 'tables' | 'm'>): Problem[] {
  const own = checkNetworkColumns(problem.columns);
  if (own.some(({ severity }) => severity === 'refusal')) return own;
  return [...own, ...checkImputation(problem, imputationCount(problem, settings))];
}

/** A neural method's `run`: trains, imputes, scores and describes, for imputation, regression and survival alike. */
export async function runNeural<N extends Network>(
  problem: ImputationProblem,
  method: NeuralMethod<N>,
  settings: NeuralSettings,
  context: NeuralContext,
): Promise<Findings> {
  const { columns } = problem;
  const { design, label } = method;
  const single = isSingle(problem, settings);
  const m = imputationCount(problem, settings);
  if (columns.every(({ missingCount }) => missingCount === 0)) {
    const account = 'No value was missing, so no network was trained.';
    return imputationFindings(problem, new Array<Imputation>(m).fill([]), { account }, context);
  }

  const backend = await openTensors(context.backend);
  const refits = single ? 0 : Math.min(settings.refits, m);
  const scored = settings.score ? [{ label, design }, ...(method.variants ?? [])] : [];
  const costs = [1, 0.2, 0.4 * refits, method.describeCost ?? 0.1, 1.3 * scored.length];
  const [training, imputing, refitting, describing, scoring] = stagesOf(
    costs,
    problem.analysis ? IMPUTING_SHARE : 1,
    context,
  );

  const fit = method.fit?.(columns, training) ?? fitNetwork(columns, design, settings, training);
  const imputed = imputeNetwork(fit, { draws: settings.candidates, m: single || refits > 0 ? 0 : m }, imputing);
  const drawn = refits > 0 ? imputeWithRefits(fit, design, { ...settings, m, refits }, refitting) : imputed.multiple;
  const imputations = (single ? [imputed.single] : drawn).map((imputation) => withConstants(columns, imputation));
  const own = await method.describe?.({ problem, fit, imputed, imputations }, describing);

  const guess = (hidden: Column[], progress: Progress): Guess[] =>
    scored.map((variant, index) => {
      const part = (from: number, to: number): FitContext => ({
        random: scoring.random,
        progress: partOf(progress, (index + from) / scored.length, (index + to) / scored.length),
      });
      const stage = 'Training with a tenth of the values hidden';
      const thinner = fitNetwork(hidden, variant.design, { ...settings, stage }, part(0, 0.85));
      const { single: fills } = imputeNetwork(thinner, { draws: settings.candidates }, part(0.85, 1));
      return { label: variant.label, imputations: [withConstants(hidden, fills)] };
    });
  const recovery = settings.score ? await hideAndRecover(columns, guess, scoring) : undefined;

  const { rowOutputs, ...remarks } = joinRemarks(
    own,
    recovery,
    describeTraining(fit.training, backend),
    describeWeights(imputed.effectiveSizes),
    describeLayout(fit.table.layout, columns),
    { warnings: single || refits > 1 ? [] : [NO_REFITS] },
  );
  const how = refits > 0 ? `, refitted to ${countOf(refits, 'bootstrap sample')} of the rows` : '';
  const account = `Missing values were imputed ${single ? 'once' : countOf(m, 'time')} with ${method.phrase}${how}.`;
  const imputer = { ...remarks, account, ...(backend === 'wasm' && { backend }) };
  if (single) {
    const outputs = [...levelProbabilities(columns, imputed), ...rowOutputs];
    return singleImputationFindings(columns, imputations[0], { ...imputer, rowOutputs: outputs });
  }
  const findings = imputationFindings(problem, imputations, imputer, context);
  return { ...findings, rowOutputs: rowOutputs.map((column) => overAllRows(column, problem)) };
}

/** A context for each stage, with its own random stream and a stretch of the progress bar as long as its cost. */
export function stagesOf<Context extends { random: Random; progress: Progress }>(
  costs: readonly number[],
  share: number,
  context: Context,
): Context[] {
  const total = costs.reduce((sum, cost) => sum + cost, 0) / share;
  let before = 0;
  return costs.map((cost) => ({
    ...context,
    random: context.random.fork(),
    progress: partOf(context.progress, before / total, Math.min((before += cost) / total, share)),
  }));
}

/** For each incomplete factor, the probability of the level that was imputed. */
function levelProbabilities(columns: readonly Column[], { single, probabilities }: Imputed): Column[] {
  return columns.flatMap(({ name, levels, values: source, missingCount }) => {
    const [shares, filled] = [probabilities.get(name), single.find((gaps) => gaps.name === name)];
    if (!shares || !filled) return [];
    const values = new Float64Array(source.length).fill(NaN);
    filled.rows.forEach((row, gap) => (values[row] = shares[gap * levels.length + filled.fills[gap]]));
    return [
      {
        name: `.probability_${name}`,
        type: 'continuous',
        values,
        levels: [],
        missingCount: source.length - missingCount,
      },
    ];
  });
}

function overAllRows(column: Column, { rows, rowCount }: ImputationProblem): Column {
  if (!rows) return column;
  const values = new Float64Array(rowCount).fill(NaN);
  rows.forEach((row, index) => (values[row] = column.values[index]));
  return { ...column, values, missingCount: column.missingCount + rowCount - rows.length };
}
