import { partOf, type Progress } from '../../common/progress';
import { countOf, quotedList } from '../../common/words';
import type { Random } from '../../compute/random';
import { openTensors } from '../../compute/tensors';
import type { Findings } from '../../models/findings';
import { hideAndRecover, type Guess } from '../../models/imputation/hide-and-recover';
import { singleImputationFindings } from '../../models/imputation/single';
import type { Column } from '../../table/column';
import type { RunContext } from '../method';
import { loggedColumns } from './check';
import { distanceCurve, distributionExhibits } from './exhibits';
import { KEPT_OUTPUTS, learnedRecorder, playGame, tiltedRecorder, type Outcome } from './game';
import type { Options } from './options';
import { filledGaps, summarise } from './summary';
import { scaleTable, type ScaledTable } from './table';
import { accountFor, headlineFor, notesFor, warningsFor } from './words';

export const TITLE = 'Recalibrated Wasserstein imputation';

/** For each target. Absent where the recording is learned. */
function deltasOf({ targets }: ScaledTable, { recording, delta, mnarColumns }: Options): number[] | undefined {
  if (recording === 'learned') return undefined;
  return targets.map(({ column }) => ((mnarColumns?.includes(column.name) ?? true) ? delta : 0));
}

function trainGenerator(
  table: ScaledTable,
  options: Options,
  context: { random: Random; progress: Progress },
): Outcome {
  const deltas = deltasOf(table, options);
  const random = context.random.fork();
  const recorder = deltas ? tiltedRecorder(table, deltas, random) : learnedRecorder(table, options.rate, random);
  return playGame(table, recorder, options, context);
}

/** It gives no `imputations`, so that nothing downstream can pool them. */
export async function runWgan(
  features: Column[],
  auxiliary: Column[],
  options: Options,
  context: RunContext,
): Promise<Findings> {
  const { random, threads, progress } = context;
  const backend = await openTensors(context.backend);
  const logged = loggedColumns(features, options);
  const impute = (own: Column[], report: Progress): { table: ScaledTable; outcome: Outcome; guess: Guess } => {
    const table = scaleTable(own, auxiliary, logged);
    const outcome = trainGenerator(table, options, { random, progress: report });
    const imputation = table.targets.map((target, j) => filledGaps(target, outcome.outputs[j], options.fill));
    return { table, outcome, guess: { label: TITLE, imputations: [imputation] } };
  };

  const { table, outcome, guess } = impute(features, partOf(progress, 0, 0.4));
  progress(0.4, 'Sweeping the tilt');
  const deltas = deltasOf(table, options);
  const summaries = table.targets
    .map((target, j) => summarise(target, outcome.outputs[j], outcome.chances[j], deltas?.[j]))
    .sort((first, second) => features.indexOf(first.column) - features.indexOf(second.column));
  const recovery = await hideAndRecover(
    [...features, ...auxiliary],
    (hidden, report) => [
      impute(hidden.slice(0, features.length), (done) => report(done, 'Scoring on hidden values')).guess,
    ],
    { random, threads, progress: partOf(progress, 0.45, 1) },
    (column) => features.includes(column),
  );

  const findings = singleImputationFindings(features, guess.imputations[0], {
    backend,
    headline: headlineFor(summaries, options),
    account: accountFor(options),
    statistics: {
      ...recovery.statistics,
      ...Object.fromEntries(summaries.map(({ column, imputedMean }) => [`meanImputed:${column.name}`, imputedMean])),
    },
    details: [
      { label: 'Training', value: `${countOf(options.steps, 'step')} at a rate of ${options.rate}` },
      {
        label: 'Exported values',
        value:
          options.fill === 'draw'
            ? 'The last output'
            : `The average of the last ${Math.min(KEPT_OUTPUTS, options.steps)} outputs`,
      },
    ],
    warnings: [...warningsFor(summaries, options), ...recovery.warnings],
    adjustments:
      logged.length > 0
        ? [`Being skewed, ${quotedList(logged)} went through a logarithm, so a tilt is per SD of that.`]
        : [],
  });
  return {
    ...findings,
    exhibits: [...distributionExhibits(summaries), ...recovery.exhibits, distanceCurve(outcome.curve)],
    notes: notesFor(options),
  };
}
