import { formatCount, formatSignificant, listOf } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { sum } from '../../compute/vector';
import type { Column } from '../../table/column';
import { describeResamples } from '../../models/bootstrap';
import { inColumnOrder, toEstimates } from '../../models/estimates';
import type { Comparison, Estimate, Findings } from '../../models/findings';
import { completeCaseComparison } from '../../models/regression/ordinary-fit';
import { scoringFindings } from '../../models/regression/scoring';
import { comparisonOf } from '../../models/weighting/comparators';
import { describeAccount } from './account';
import { adjustmentWarnings } from './adjustment-model';
import { describeStages } from './diagnostics';
import type { Settings } from './estimator';
import { estimatorRanges, meanHeadline } from './exhibits';
import type { Fit, MultistageFit } from './fit';
import type { MultistageInputs } from './options';
import { survivalFindings } from './predict';
import { describeSensitivity } from './sensitivity';
import { survivalRows } from './stage-three';
import { meanTerms, type Study } from './study';
import type { Subjects } from './subjects';
import { ASSUMPTION, NOTES, VARIANT_LABELS } from './words';

export interface Fitted {
  study: Study;
  subjects: Subjects;
  settings: Settings;
  fit: MultistageFit;
}

function estimatesOf({ study, subjects }: Fitted, predictors: Column[], { solution, intervals }: Fit): Estimate[] {
  if (!solution) return [];
  const terms = subjects.design.terms.slice(subjects.family === 'cox' ? 1 : 0, subjects.width);
  const estimates =
    study.target === 'coefficients'
      ? toEstimates(terms, solution.values)
      : meanTerms(study).map((term, position) => ({ ...term, estimate: solution.values[position] }));
  return inColumnOrder<Estimate>(
    estimates.map((estimate, position) => ({ ...estimate, ...intervals?.[position] })),
    predictors,
  );
}

export function describeFit(backend: Backend, fitted: Fitted, { columns, options }: MultistageInputs): Findings {
  const { study, subjects, settings, fit } = fitted;
  const { target, sample, model } = study;
  const { main, others, curve, resampling } = fit;
  const asComparison = (one: Fit): Comparison => {
    const complete = subjects.complete.filter((row) => target !== 'mean' || subjects.arms![row] === 1).length;
    const rows = one.variant === 'completeCases' ? complete : subjects.count;
    return comparisonOf(
      VARIANT_LABELS[one.variant],
      rows,
      () => one.solution && estimatesOf(fitted, columns.predictors, one),
    );
  };
  const own = { ...asComparison(main), rowsUsed: subjects.count };
  const { estimates } = own;
  const isRegression = target === 'coefficients';
  const hasGaps = subjects.patterns.length > 0;
  const comparisons = [
    ...(isRegression && hasGaps
      ? [completeCaseComparison(backend, { ...sample, predictors: columns.predictors })]
      : []),
    ...others.map(asComparison),
  ];
  const predictions = describePredictions(backend, fitted, estimates, options.horizon);
  const stages = describeStages(study, subjects, settings, fit);
  const tilted = curve
    .filter(({ solution }) => solution)
    .map((one) => ({ tilt: one.tilt, estimates: estimatesOf(fitted, columns.predictors, one) }));
  const sensitivity = describeSensitivity(study, tilted, settings.tiltedColumns);
  const resamples = resampling && describeResamples(resampling);
  const { account, details } = describeAccount(fitted, options);
  const unsolved = curve.filter(({ solution }) => !solution).map(({ tilt }) => formatSignificant(tilt, 2));

  return {
    rowsUsed: subjects.count,
    exclusions: [],
    ...(isRegression ? { model } : { headline: meanHeadline(study, own) }),
    account,
    estimates,
    comparisons,
    statistics: {
      completeRows: subjects.complete.length,
      incompletePatterns: subjects.patterns.length,
      ...(sample.family === 'cox' && { events: sum(subjects.y) }),
      ...stages.statistics,
      ...(resampling && { failedResamples: resampling.failures }),
    },
    exhibits: [
      ...(isRegression ? [] : [estimatorRanges(study, [own, ...comparisons])]),
      ...sensitivity.exhibits,
      ...(predictions.exhibits ?? []),
      ...stages.exhibits,
    ],
    details: [
      ...details,
      ...stages.details,
      ...(resamples
        ? [{ label: 'Intervals', value: `95% percentile, from ${resamples.text}${describeFailures(others)}` }]
        : []),
      ...sensitivity.details,
      ...(predictions.details ?? []),
    ],
    warnings: [
      ...(main.variant === options.estimator
        ? []
        : [
            `The fit “${VARIANT_LABELS[options.estimator]}” has no solution here, so regression adjustment is shown instead.`,
          ]),
      ...adjustmentWarnings(study, subjects, estimates, options),
      ...stages.warnings,
      ...(resamples?.warnings ?? []),
      ...(unsolved.length > 0
        ? [`The sensitivity analysis has no solution at a tilt of ${listOf(unsolved, 'or')}.`]
        : []),
      ...(predictions.warnings ?? []),
    ],
    adjustments: stages.adjustments,
    notes: [
      ...(hasGaps ? [ASSUMPTION] : []),
      NOTES[isRegression ? (sample.family === 'cox' ? 'cox' : 'regression') : target],
    ],
    rowOutputs: [...(predictions.rowOutputs ?? []), stages.weights],
    ...(predictions.fitted && { fitted: predictions.fitted }),
  };
}

function describeFailures(fits: readonly Fit[]): string {
  return fits
    .filter(({ failedResamples = 0 }) => failedResamples > 0)
    .map(({ variant, failedResamples = 0, intervals }) => {
      const failed = `“${VARIANT_LABELS[variant]}” failed in ${formatCount(failedResamples)}`;
      return `; ${failed}${intervals ? '' : ', too many to give it intervals'}`;
    })
    .join('');
}

function describePredictions(
  backend: Backend,
  { study: { target, sample }, subjects, fit }: Fitted,
  estimates: Estimate[],
  horizon: number | null,
): Partial<Findings> {
  if (target !== 'coefficients') return {};
  if (sample.family !== 'cox') return scoringFindings(backend, sample, estimates, sample.predictors);
  const { main, estimator, models, effort } = fit;
  const rows = survivalRows(subjects, estimator.rows(models, main.variant, main.tilt, effort));
  const centre = sum(main.solution.values.map((value, k) => value * subjects.design.terms[k + 1].centre));
  return survivalFindings(backend, sample, { rows, ...main.solution.models[0], estimates, centre }, horizon);
}
