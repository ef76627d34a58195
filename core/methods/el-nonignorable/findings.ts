import { countOf, formatCount, formatSignificant } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { sum } from '../../compute/vector';
import { describeResamples } from '../../models/bootstrap';
import { inColumnOrder, inNameOrder } from '../../models/estimates';
import type { Findings } from '../../models/findings';
import { completeCaseComparison } from '../../models/regression/ordinary-fit';
import { scoringFindings } from '../../models/regression/scoring';
import { weightColumn } from '../../models/weighting/used-rows';
import { describeWeights } from '../../models/weighting/weight-findings';
import { columnLabel } from '../../table/column';
import type { Alternatives } from './alternatives';
import { curveExhibits } from './curve-exhibits';
import { alternativeExhibits, distributionPlot } from './exhibits';
import type { Fit } from './fit';
import { ESTIMATORS } from './options';
import { readContacts, type Inputs, type Study } from './study';
import { warningsOf } from './warnings';
import {
  accountOf,
  figure,
  headlineOf,
  INTERVAL_NAMES,
  labelOf,
  nameRange,
  nameRatio,
  nameRatioAndInterval,
  type Told,
} from './words';

export function describeFit(
  backend: Backend,
  inputs: Inputs,
  study: Study,
  fit: Fit,
  alternatives?: Alternatives,
): Findings {
  const { outcome, predictors } = inputs.columns;
  const { rows, kernel, source, scaling } = study;
  const order = inColumnOrder(study.terms, predictors).map((term) => study.terms.indexOf(term));
  const told: Told = { study, fit, outcome: columnLabel(outcome), order };
  const sample = { family: 'linear' as const, outcome, predictors: inNameOrder(predictors) };
  const rowsUsed = rows.x.rows;
  const hasGaps = rows.seen.includes(0);

  const weighting = describeWeights({
    recorded: `"${outcome.name}" recorded`,
    seen: rows.seen,
    weights: fit.tilt.weights,
    probabilities: fit.tilt.weights.map((weight) => (weight > 0 ? 1 / weight : 0)),
    positivity: { least: 0.05, among: 'seen' },
  });
  // A non-responder's chance depends on the outcome that it lacks, so there is no plot of overlap.
  const weightPlots = weighting.exhibits
    .slice(0, 1)
    .map((plot) => ({ ...plot, title: `Weights at an odds ratio of ${nameRatio(fit.gamma)}` }));
  const completeCases = completeCaseComparison(backend, sample);
  const scoring = scoringFindings(backend, sample, fit.estimates, predictors);

  return {
    rowsUsed,
    exclusions: [],
    ...(hasGaps && { headline: headlineOf(told), estimatesFrom: { label: labelOf(told), rowsUsed } }),
    account: accountOf(told),
    model: { name: 'Linear regression', effect: 'difference', outcome: told.outcome },
    estimates: order.map((term) => fit.estimates[term]),
    comparisons: [{ ...completeCases, estimates: inColumnOrder(completeCases.estimates, predictors) }],
    statistics: {
      ...(source !== 'range' && { oddsRatio: Math.exp(fit.gamma), logOddsRatioPerUnit: fit.gamma / scaling.scale }),
      ...(fit.gammaSe > 0 && { logOddsRatioSe: fit.gammaSe }),
      ...(source === 'recontacted' && { recontacted: sum(rows.recontacted) }),
      observedSd: scaling.scale,
      ...(kernel?.axes.length && { bandwidth: kernel.bandwidth }),
      ...weighting.statistics,
    },
    exhibits: [
      ...curveExhibits(told),
      ...(hasGaps ? [distributionPlot(told)] : []),
      ...weightPlots,
      ...(alternatives ? alternativeExhibits(told, alternatives) : []),
    ],
    details: [...(hasGaps ? assumptionDetails(told) : []), ...fitDetails(told), ...weighting.details],
    warnings: [...weighting.warnings, ...warningsOf(told, alternatives)],
    adjustments: adjustmentsOf(inputs, told),
    notes: [source === 'recontacted' ? RECONTACTED_NOTE : ASSUMPTION_NOTE, ...NOTES],
    fitted: scoring.fitted,
    rowOutputs: [weightColumn(fit.tilt.weights), ...scoring.rowOutputs],
  };
}

function assumptionDetails({ study: { source, rows, scaling }, fit }: Told): Findings['details'] {
  const label = 'Odds ratio of being missing';
  const perSd = `per ${figure(scaling.scale)} units (one SD)`;
  if (source === 'range') return [{ label, value: `Not stated; tried ${nameRange(fit)} ${perSd}` }];
  const nonResponders = countOf(rows.x.rows - sum(rows.seen), 'non-responder');
  const origin = {
    mar: 'assumed (MAR)',
    assumed: 'assumed',
    outside: 'taken from elsewhere',
    recontacted: `estimated by recontacting ${formatCount(sum(rows.recontacted))} of ${nonResponders}`,
  }[source];
  return [
    { label, value: `${nameRatioAndInterval(fit)} ${perSd}, ${origin}` },
    { label: 'Its logarithm per unit (gamma)', value: figure(fit.gamma / scaling.scale) },
    {
      label: 'Implied mean of the non-responders',
      value: `${figure(fit.missingMean)}, against ${figure(scaling.centre)} in responders`,
    },
  ];
}

function fitDetails({ study: { kernel, estimator, source }, fit }: Told): Findings['details'] {
  const smoothing = kernel?.axes.length
    ? `Kernel smoothing, bandwidth ${formatSignificant(kernel.bandwidth)} SD`
    : 'Within each combination of categories';
  const remark =
    source === 'range' && fit.curve.length > 0
      ? ', joined over the range of odds ratios'
      : fit.intervals === 'likelihood'
        ? '; p-values are from Wald tests'
        : '';
  return [
    { label: 'Model for being missing', value: kernel ? smoothing : 'Logistic, main effects' },
    { label: 'Estimator', value: ESTIMATORS[estimator] },
    { label: 'Intervals', value: `95% ${INTERVAL_NAMES[fit.intervals]}${remark}` },
    ...(fit.resampled ? [{ label: 'Bootstrap', value: describeResamples(fit.resampled).text }] : []),
  ];
}

function adjustmentsOf(inputs: Inputs, { study: { kernel, source }, fit }: Told): string[] {
  const {
    columns: { recontacted: flag },
    options,
  } = inputs;
  return [
    source === 'range' &&
      fit.curve.length > 0 &&
      'With no odds ratio stated, the estimates, weights and predictions are those at 1 (MAR), and the limits are ' +
        `the outermost of the intervals ${nameRange(fit)}. State one (option "oddsRatio") for standard errors and p-values.`,
    flag !== undefined &&
      `Rows where "${flag.name}" is "${readContacts(inputs).marker ?? ''}" were taken as recontacted` +
        `${flag.missingCount > 0 ? ', and its empty cells as not' : ''}. Their outcomes serve only to estimate the odds ratio.`,
    !kernel &&
      options.missingnessModel === 'auto' &&
      'With a numeric predictor, the odds of being missing follow a logistic model, since smoothing is biased.',
  ].filter((text) => text !== false);
}

const ASSUMPTION_NOTE =
  'The odds ratio of being missing is an assumption. These data cannot estimate or test it, and whether a tipping ' +
  'point is plausible is a clinical judgement. Recontacting a random sample of non-responders would estimate it.';

const RECONTACTED_NOTE =
  'The odds ratio is right only if the recontacted patients are a random sample of the non-responders, and their ' +
  'outcomes are those that would have been recorded at first.';

const NOTES = [
  'The log odds of being missing are taken to be straight in the outcome, with one slope for all patients. A slope ' +
    'that differs between groups, such as the arms of a trial, can move their difference much further. The ' +
    'sensitivity analysis of multiple imputation can shift one arm.',
  'The intercept, the intervals for single coefficients, the limits over a range of odds ratios, the bootstrap and ' +
    'the fitting of the logistic model go beyond the paper.',
];
