import { countOf, formatCount, quotedList } from '../../common/words';
import { sortedQuantile } from '../../compute/order-statistics';
import { inColumnOrder, toEstimates } from '../../models/estimates';
import type { Findings } from '../../models/findings';
import type { JointFit } from '../../models/joint-model/fit';
import type { Study } from '../../models/joint-model/study';
import { lossPlot } from '../../models/neural/diagnostics';
import type { RunContext } from '../method';
import { ownSlopes, recordingTable, sweepPlot } from './exhibits';
import { errorsOf, inspectDraws, sweepSlopes, type NetworkFit } from './fit';
import { reported } from './inference';
import type { Recording } from './model';
import type { Options } from './options';
import { DRAWS } from './sampled';
import { incompleteNumbers } from './study';
import * as words from './words';

type Found = Omit<Findings, 'rowOutputs'>;

interface Fitted {
  study: Study;
  exact: JointFit;
  network: NetworkFit;
  recording: Recording;
  /** What the exact fit would report by itself. */
  ignorable: Found;
}

/** The network's answer beside the exact ignorable one. The last exhibit is the training curve. */
export async function networkFindings(
  { study, exact, network, recording, ignorable }: Fitted,
  options: Options,
  context: RunContext,
): Promise<Found> {
  const { model, parameters, training } = network;
  const { terms } = model.layout;
  const isMnar = recording.columns.length > 0;
  const values = reported(model, parameters);
  const errors = await errorsOf(network, options, {
    ...context,
    progress: (done, stage) => context.progress(done / 2, stage),
  });
  const { effective, gapMeans } = inspectDraws(network);
  const slopes = ownSlopes(model, values, errors.standardErrors, gapMeans);
  const onSweep = (done: number): void => context.progress((1 + done) / 2, 'Sweeping the slope');
  const sweep = isMnar && options.sweep ? sweepSlopes(context.backend, exact, network, recording, onSweep) : [];

  const twin = ignorable.estimates;
  // The twin's terms say which entered as logarithms.
  const estimates = inColumnOrder(toEstimates(terms, values, errors.standardErrors), study.chosen).map(
    (one, index) => ({
      ...one,
      term: twin[index].term,
    }),
  );
  const unmodelled = incompleteNumbers(study).filter(({ name }) => !recording.columns.includes(name));
  const leftOut = words.leftIgnorable(isMnar && !options.mnarColumns ? unmodelled : []);
  const effectiveDraws = sortedQuantile(effective, 0.5);
  return {
    ...ignorable,
    backend: network.backend,
    account: words.networkAccount(ignorable.rowsUsed, recording, options.refine, errors),
    estimates,
    comparisons: [
      ...ignorable.comparisons,
      { label: isMnar ? words.TWIN : 'Exact EM', rowsUsed: ignorable.rowsUsed, estimates: twin },
    ],
    statistics: {
      trainingSteps: training.steps,
      effectiveDraws,
      ...Object.fromEntries(
        slopes.flatMap(({ column, slope, gapMean }) => [
          [`slope:${column}`, slope],
          [`meanMissing:${column}`, gapMean],
        ]),
      ),
    },
    exhibits: [
      ...(isMnar ? [recordingTable(slopes, study)] : []),
      ...(sweep.length > 1 ? [sweepPlot(sweep, terms, study)] : []),
      { ...lossPlot(training), caption: words.LOSS_CAPTION, x: { title: 'Iteration', format: 'count' } },
    ],
    details: [
      ignorable.details[0],
      ...(isMnar
        ? [
            { label: 'Missing not at random', value: quotedList(recording.columns) },
            { label: 'Recording', value: `Depends on ${words.describeRecording(recording)}` },
          ]
        : []),
      {
        label: 'Algorithm',
        value:
          `${countOf(training.steps, 'step')} of training with ${countOf(options.draws, 'draw')} per row, for ` +
          `${countOf(model.parameterCount, 'parameter')}`,
      },
      {
        label: 'Effective draws',
        value: `Median ${formatCount(Math.round(effectiveDraws))} of ${DRAWS} per row with gaps`,
      },
    ],
    warnings: [
      ...(isMnar ? [words.CANNOT_CHOOSE, ...words.disagreement(estimates, twin)] : []),
      ...leftOut.warnings,
      ...ignorable.warnings,
      ...(network.converged ? [] : [words.NOT_CONVERGED]),
      ...(options.refine ? [] : [words.UNREFINED]),
      ...words.fitWarnings(slopes, effective, errors),
    ],
    adjustments: [
      ...ignorable.adjustments,
      ...leftOut.adjustments,
      ...(training.recoveries > 0 ? ['The loss overflowed in training, so the learning rate was lowered.'] : []),
    ],
    notes: isMnar ? [...words.MNAR_NOTES, ...(recording.byOutcome ? [] : [words.WITHOUT_OUTCOME])] : ignorable.notes,
  };
}
