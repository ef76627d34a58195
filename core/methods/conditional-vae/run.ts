import type { Progress } from '../../common/progress';
import { countOf } from '../../common/words';
import { openTensors } from '../../compute/tensors';
import type { Findings } from '../../models/findings';
import { imputationFindings } from '../../models/imputation/findings';
import { hideAndRecover, type Guess } from '../../models/imputation/hide-and-recover';
import { singleImputationFindings } from '../../models/imputation/single';
import { imputationCount, stagesOf, type NeuralContext, type NeuralSettings } from '../../models/neural/analysis';
import { describeLayout, describeTraining, describeWeights, joinRemarks } from '../../models/neural/diagnostics';
import { Layout } from '../../models/neural/layout';
import { NO_REFITS, shareAmongRefits } from '../../models/neural/multiple';
import type { FitContext } from '../../models/neural/network';
import { fillWithMeans } from '../../models/recovery';
import { outputColumn } from '../../models/row-outputs';
import { isFactor, type Column } from '../../table/column';
import { completedColumn, imputationOf, type Imputation } from '../../table/filled-gaps';
import { describeModel, MODEL_NAMES } from './findings';
import { fitModel, refitModel, type Fit } from './fit';
import { bestGuesses, drawImputations, type Guesses } from './impute';
import { encodeTables, type Architecture } from './model';
import { fittedModel, predictMeasurements, type Predictor } from './predict';
import { copyAcrossVisits, type Study } from './study';
import { trajectoryPlots } from './trajectories';

type Settings = NeuralSettings & Architecture;

/** `features` span all rows of the file, and `study.columns` those that have a time. */
export async function runStudy(
  study: Study,
  features: Column[],
  settings: Settings,
  context: NeuralContext,
): Promise<Findings> {
  const { columns, rows } = study;
  const problem = { columns, rows, rowCount: features[0].values.length };
  const [isSingle, m] = [settings.tables === 'single', imputationCount(problem, settings)];
  const refits = isSingle ? 0 : Math.min(settings.refits, m);
  const backend = await openTensors(context.backend);
  const tables = encodeTables(columns, study);
  const comparesMeans = tables.x.incomplete.length > 0;
  const costs = [1, 0.15, isSingle ? 0 : 0.3 + 0.25 * refits, settings.score ? (comparesMeans ? 2.5 : 1.3) : 0];
  const [training, guessing, drawing, scoring] = stagesOf(costs, 1, context);

  const fit = fitModel(tables, settings, settings, training);
  const guesses = bestGuesses(fit.model, columns, settings.candidates, guessing);
  const imputations = isSingle ? [] : imputeMany(fit, columns, { ...settings, m, refits }, drawing);
  const guess = (hidden: Column[], progress: Progress): Guess[] =>
    guessHidden(hidden, study, settings, comparesMeans, { random: scoring.random, progress });
  const { rowOutputs, ...remarks } = joinRemarks(
    { adjustments: study.adjustments, exhibits: trajectoryPlots(tables, guesses, guessing.random) },
    settings.score ? await hideAndRecover(columns, guess, scoring) : undefined,
    describeModel(fit.model, guesses, columns),
    describeTraining(fit.training, backend),
    describeWeights(guesses.measurements.effectiveSizes),
    describeLayout(new Layout([...tables.y.layout.codecs, ...tables.x.layout.codecs]), columns),
    { warnings: isSingle || refits > 1 ? [] : [NO_REFITS] },
  );
  const resampled =
    refits > 0
      ? `, refitted to ${countOf(refits, 'bootstrap sample')} of the ${study.patients ? 'patients' : 'rows'}`
      : '';
  const account = `Missing values were imputed ${isSingle ? 'once' : countOf(m, 'time')} with a ${MODEL_NAMES[study.prior]}${resampled}.`;
  const imputer = { ...remarks, account, ...(backend === 'wasm' && { backend }) };
  const findings = isSingle
    ? singleImputationFindings(columns, guesses.imputation, {
        ...imputer,
        rowOutputs: [...rowOutputs, ...levelProbabilities(columns, guesses)],
      })
    : imputationFindings(problem, imputations, imputer, context);
  const fitted = settings.readsMeasurements ? undefined : fittedModel(fit.model);
  const predictions = fitted ? predictMeasurements(fitted.parameters as Predictor, [...tables.x.columns]) : [];
  const outputs = [...findings.rowOutputs, ...predictions];
  return {
    ...findings,
    ...(fitted && { fitted }),
    rowOutputs: outputs,
    ...(rows && {
      exclusions: [{ reason: 'time of visit missing', rows: problem.rowCount - rows.length }],
      rowOutputs: outputs.map((column) => overAllRows(column, rows, features)),
    }),
  };
}

function imputeMany(
  fit: Fit,
  columns: Column[],
  settings: Settings & { m: number },
  { random, progress }: FitContext,
): Imputation[] {
  if (settings.refits === 0) return drawImputations(fit.model, columns, settings, { random, progress });
  return shareAmongRefits(settings, progress, ({ stage, progress: own, share }) => {
    const [refitting, drawing] = stagesOf([1, 1], 1, { random, progress: own });
    const { model } = refitModel(fit, { ...settings, stage }, refitting);
    return drawImputations(model, columns, { m: share, candidates: settings.candidates }, drawing);
  });
}

/** The model's guesses at the hidden cells; then, as in the paper's comparison, its guesses with mean-filled covariates. */
function guessHidden(
  hidden: Column[],
  study: Study,
  settings: Settings,
  comparesMeans: boolean,
  context: FitContext,
): Guess[] {
  const contexts = stagesOf(comparesMeans ? [1, 0.15, 1, 0.15] : [1, 0.15], 1, context);
  const guess = (columns: Column[], stage: string, [training, guessing]: FitContext[]): Imputation[] => {
    const { model } = fitModel(encodeTables(columns, study), settings, { ...settings, stage }, training);
    const { imputation } = bestGuesses(model, columns, settings.candidates, guessing);
    return [
      imputationOf(
        hidden,
        columns.map((column) => completedColumn(column, imputation)),
      ),
    ];
  };
  const own = {
    label: 'Autoencoder',
    imputations: guess(hidden, 'Training with a tenth of the values hidden', contexts),
  };
  if (!comparesMeans) return [own];
  const meanFilled = hidden.map((column) => {
    if (!study.covariates.includes(column.name)) return column;
    return fillWithMeans([
      study.baseline.includes(column.name) ? copyAcrossVisits(column, study.patients!) : column,
    ])[0];
  });
  const imputations = guess(meanFilled, 'Training with mean-filled covariates', contexts.slice(2));
  return [own, { label: 'With mean-filled covariates', imputations }];
}

/** For each incomplete factor, the probability of the imputed level. A level that was copied or is the only one has 1. */
function levelProbabilities(columns: Column[], { covariates, measurements }: Guesses): Column[] {
  return columns
    .filter((column) => isFactor(column) && column.missingCount > 0)
    .map(({ name, values, levels }) => {
      const chances = values.map((value) => (Number.isNaN(value) ? 1 : NaN));
      for (const { single, probabilities } of [covariates, measurements]) {
        const gaps = single.find((filled) => filled.name === name);
        gaps?.rows.forEach(
          (row, gap) => (chances[row] = probabilities.get(name)![gap * levels.length + gaps.fills[gap]]),
        );
      }
      return outputColumn(`.probability_${name}`, chances);
    });
}

/** A row that was set aside keeps what the file has. */
function overAllRows(column: Column, rows: Int32Array, features: Column[]): Column {
  const source = features.find(({ name }) => name === column.name);
  const values = source?.values.slice() ?? new Float64Array(features[0].values.length).fill(NaN);
  rows.forEach((row, place) => (values[row] = column.values[place]));
  return { ...(source ?? column), values, missingCount: outputColumn(column.name, values).missingCount };
}
