import { partOf } from '../../common/progress';
import { countOf, formatCount } from '../../common/words';
import { sum } from '../../compute/vector';
import type { Findings } from '../../models/findings';
import { traceExhibit } from '../../models/joint-model/exhibits';
import { jointFindings } from '../../models/joint-model/findings';
import type { Study } from '../../models/joint-model/study';
import { assignFolds, heldOutRisks, NO_VALIDATION } from '../../models/risk/cross-validation';
import { performanceExhibits } from '../../models/risk/exhibits';
import { assessRisks } from '../../models/risk/performance';
import { modelInput } from '../../models/row-outputs';
import type { RunContext } from '../method';
import type { Mechanism } from '../vocabulary';
import { usesNetwork } from './check';
import { normalQuantilePlots } from './exhibits';
import { networkFindings } from './findings';
import { EXACT, fitModels, heldOutNetworkRisks } from './fit';
import type { Options } from './options';
import { scorePatients, type Fitted } from './risk';
import { recordingOf, withOutcomeOnly } from './study';
import { BEYOND_THE_PAPER, RIDGE_USED, SEPARATED } from './words';

export async function runAvLr(
  whole: Study,
  options: Options,
  mechanism: Mechanism,
  context: RunContext,
): Promise<Findings> {
  const { backend, random, progress } = context;
  const { folds, costRatio } = options;
  const part = (from: number, to: number): RunContext => ({ ...context, progress: partOf(progress, from, to) });
  const study = withOutcomeOnly(whole);
  const y = study.outcome.values;
  // Drawn first, so that the folds are the same under any assumption.
  const foldOf = folds > 0 ? assignFolds(y, folds, random) : undefined;
  const recording = usesNetwork(study, options, mechanism) ? recordingOf(study, options, mechanism) : undefined;
  const { exact, network } = await fitModels(study, recording, options, part(0, 0.5));
  const { layout } = exact.model;

  const ignorable = jointFindings(backend, study, EXACT, exact);
  const found =
    network && recording
      ? await networkFindings({ study, exact, network, recording, ignorable }, options, part(0.5, 0.75))
      : { ...ignorable, exhibits: [traceExhibit(exact, study)] };

  const threshold = 1 / (1 + costRatio);
  const onFold = (done: number): void => progress(0.75 + 0.2 * done, 'Cross-validating');
  const exactRisks = foldOf && heldOutRisks(exact, foldOf, folds, () => onFold(0));
  const risks = network ? foldOf && heldOutNetworkRisks(network, foldOf, folds, onFold) : exactRisks;
  const performance = risks && assessRisks(risks, y, threshold);
  const twin =
    recording?.columns.length && performance && exactRisks ? assessRisks(exactRisks, y, threshold) : undefined;

  progress(0.95, "Working out each patient's risk");
  const parameters: Fitted = {
    exact: { ...exact.predictor, logged: study.logged, threshold },
    ...(network && { variational: { model: network.model, parameters: network.parameters, encoder: network.encoder } }),
  };
  const withoutOutcome = study.chosen[0].values.length - y.length;
  return {
    ...found,
    exclusions: withoutOutcome > 0 ? [{ reason: 'outcome missing', rows: withoutOutcome }] : [],
    account: found.account + (performance ? ` Predictions were assessed by ${folds}-fold cross-validation.` : ''),
    statistics: {
      ...found.statistics,
      rowsWithoutOutcome: withoutOutcome,
      events: sum(y),
      ...(performance && { auc: performance.auc, brier: performance.brier }),
      ...(twin && { aucUnderMar: twin.auc, brierUnderMar: twin.brier }),
    },
    exhibits: [
      ...found.exhibits.slice(0, -1),
      ...normalQuantilePlots(study, layout.terms),
      ...(performance ? performanceExhibits(performance, folds, costRatio) : []),
      ...found.exhibits.slice(-1),
    ],
    details: [
      { label: 'Events', value: formatCount(sum(y)) },
      ...found.details,
      ...(twin && performance
        ? [
            {
              label: `Held out (${countOf(folds, 'fold')})`,
              value:
                `AUC ${performance.auc.toFixed(3)} and Brier score ${performance.brier.toFixed(3)}; under MAR ` +
                `${twin.auc.toFixed(3)} and ${twin.brier.toFixed(3)}. Better prediction is no evidence of MNAR`,
            },
          ]
        : []),
    ],
    warnings: [...found.warnings, ...(layout.ridge ? [SEPARATED] : []), ...(foldOf && !risks ? [NO_VALIDATION] : [])],
    adjustments: [...found.adjustments, ...(layout.ridge ? [RIDGE_USED] : [])],
    notes: [...found.notes, BEYOND_THE_PAPER],
    rowOutputs: scorePatients(parameters, study.inputs, context),
    fitted: { inputs: study.inputs.map(modelInput), parameters },
  };
}
