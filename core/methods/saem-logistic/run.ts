import { partOf } from '../../common/progress';
import { formatCount } from '../../common/words';
import type { Findings } from '../../models/findings';
import { traceExhibit } from '../../models/joint-model/exhibits';
import { jointFindings } from '../../models/joint-model/findings';
import { fitJointModel } from '../../models/joint-model/fit';
import { logisticOutcome } from '../../models/joint-model/logistic-outcome';
import type { Study } from '../../models/joint-model/study';
import { assignFolds, heldOutRisks, NO_VALIDATION } from '../../models/risk/cross-validation';
import { performanceExhibits, riskRangeExhibits } from '../../models/risk/exhibits';
import { assessRisks } from '../../models/risk/performance';
import { scoreRisks, type RiskModel } from '../../models/risk/score';
import { modelInput } from '../../models/row-outputs';
import type { RunContext } from '../method';
import type { Options } from './options';
import { unusualRows } from './unusual-rows';

export function runLogistic(study: Study, options: Options, context: RunContext): Findings {
  const { backend, random, progress } = context;
  const { folds, costRatio } = options;
  const y = study.outcome.values;
  // Drawn first, so that the folds are the same for either algorithm.
  const foldOf = folds > 0 ? assignFolds(y, folds, random) : undefined;
  const settings = { ...options, outcome: logisticOutcome };
  const fit = fitJointModel(study, settings, { backend, random, progress: partOf(progress, 0, 0.75) });

  const threshold = 1 / (1 + costRatio);
  const heldOut = foldOf && heldOutRisks(fit, foldOf, folds, (done) => progress(0.75 + 0.2 * done, 'Cross-validating'));
  const performance = heldOut && assessRisks(heldOut, y, threshold);

  progress(0.95, "Working out each patient's risk");
  const parameters: RiskModel = { ...fit.predictor, logged: study.logged, threshold };
  const rowOutputs = scoreRisks(parameters, study.inputs, context);
  const risks = rowOutputs[0].values;
  let [events, outcomeLogLikelihood] = [0, 0];
  study.rows.forEach((row, index) => {
    if (y[index] === 1) events++;
    if (!Number.isNaN(y[index])) {
      outcomeLogLikelihood += Math.log(Math.max(y[index] === 1 ? risks[row] : 1 - risks[row], Number.MIN_VALUE));
    }
  });

  const joint = jointFindings(backend, study, settings, fit);
  return {
    ...joint,
    account: joint.account + (performance ? ` Predictions were assessed by ${folds}-fold cross-validation.` : ''),
    statistics: {
      ...joint.statistics,
      events,
      outcomeLogLikelihood,
      ...(performance && { auc: performance.auc, brier: performance.brier }),
    },
    exhibits: [
      ...joint.exhibits,
      ...(performance ? performanceExhibits(performance, folds, costRatio) : []),
      ...riskRangeExhibits(rowOutputs),
      unusualRows(fit, study),
      traceExhibit(fit, study),
    ],
    details: [{ label: 'Events', value: formatCount(events) }, ...joint.details],
    warnings: [...joint.warnings, ...(foldOf && !heldOut ? [NO_VALIDATION] : [])],
    notes: [...joint.notes, BEYOND_THE_PAPER],
    rowOutputs,
    fitted: { inputs: study.inputs.map(modelInput), parameters },
  };
}

const BEYOND_THE_PAPER =
  "Exact EM, standard errors that allow for the predictors' model, and this way of modelling categories go beyond the " +
  'published method.';
