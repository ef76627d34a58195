import type { Backend } from '../../compute/backend';
import { sum } from '../../compute/vector';
import { inColumnOrder, inNameOrder, toEstimates } from '../../models/estimates';
import type { Estimate, Findings } from '../../models/findings';
import { describeLostLevels } from '../../models/regression/checks';
import { comparisonOf } from '../../models/weighting/comparators';
import { weightColumn } from '../../models/weighting/used-rows';
import { describeWeights } from '../../models/weighting/weight-findings';
import { columnLabel, type Column } from '../../table/column';
import { bandwidthTable, curvePlot, gapScatter, inOwnUnits } from './exhibits';
import type { PartiallyLinearFit } from './fit';
import { ESTIMATORS, type Options } from './options';
import { predictionFindings } from './predict';
import { degreesOfFreedom, OTHER_METHOD, type Sample } from './sample';
import type { SingleFit } from './single-fit';
import { describeInWords } from './words';

const POSITIVITY = {
  least: 0.01,
  among: 'all',
  remedy: `Do not rely on it or on its intervals: use “Single-index estimating equations” or ${OTHER_METHOD}.`,
} as const;

/** `predictors` are the file's, in the analyst's order. */
export function describeFit(
  backend: Backend,
  fit: PartiallyLinearFit,
  sample: Sample,
  predictors: Column[],
  options: Options,
): Findings {
  const { data, own, weights, probabilities, resampled } = fit;
  const { outcome, curve, seen, recorded, used, patients } = sample;
  const estimatesOf = ({ coefficients, standardErrors }: SingleFit): Estimate[] =>
    toEstimates(data.terms, inOwnUnits(data, coefficients), inOwnUnits(data, standardErrors), degreesOfFreedom(sample));
  const slopes = estimatesOf({ ...own, standardErrors: (resampled ?? own).standardErrors });
  const weighting = describeWeights({ recorded, seen, weights, probabilities, positivity: POSITIVITY });
  const words = describeInWords(fit, sample, options);
  const { fitted, rowOutputs } = predictionFindings(backend, sample, fit, slopes, predictors);
  const hasGaps = seen.includes(0);

  return {
    ...words,
    rowsUsed: seen.length,
    exclusions: used.exclusions,
    model: {
      name: 'Partially linear regression',
      effect: 'difference',
      outcome: columnLabel(outcome),
      curve: curve.name,
    },
    estimates: inColumnOrder(slopes, predictors),
    comparisons: fit.comparators.map(({ label, rowsUsed, fit: other }) =>
      comparisonOf(label, rowsUsed, () => other && inColumnOrder(estimatesOf(other), predictors)),
    ),
    statistics: {
      ...weighting.statistics,
      completeRows: sum(seen),
      ...(patients && { patients: patients.length }),
      bandwidth: data.bandwidth * data.curveSpread,
      widenedWindows: own.widened,
    },
    exhibits: [
      curvePlot(fit, sample, hasGaps ? ESTIMATORS[options.estimator] : 'Fitted curve'),
      ...(fit.otherBandwidths.length > 0 ? [bandwidthTable(fit, predictors)] : []),
      ...(hasGaps ? [gapScatter(data, sample)] : []),
      ...weighting.exhibits,
    ],
    details: [...words.details, ...weighting.details],
    warnings: [...weighting.warnings, ...words.warnings],
    adjustments: [...words.adjustments, ...describeLostLevels(inNameOrder(predictors), sample.predictors)],
    fitted,
    rowOutputs: [weightColumn(weights, used), ...rowOutputs],
  };
}
