import { countOf, formatCount, formatPercent, formatSignificant } from '../../common/words';
import { extent, mean } from '../../compute/vector';
import { describeResamples } from '../../models/bootstrap';
import { inColumnOrder, inNameOrder } from '../../models/estimates';
import type { Findings, ModelDescription } from '../../models/findings';
import { describeLostLevels } from '../../models/regression/checks';
import { scoringFindings } from '../../models/regression/scoring';
import { weightColumn } from '../../models/weighting/used-rows';
import { columnLabel } from '../../table/column';
import { wholePatients } from './comparators';
import { shareOutside, testIndex } from './diagnostics';
import { indexExhibits, indexUnits, varianceExhibit } from './exhibits';
import type { Outcome } from './run';
import type { Columns } from './study';
import { describeComparatorWeights } from './weights';

const MOST_OUTSIDE = 0.05;
const SIGNIFICANCE = 0.05;
/** A variance so far below the mean comes from a few small residuals at a sparse time. */
const LEAST_VARIANCE_SHARE = 0.1;
const FEW_PATIENTS = 30;

export function describeOutcome(outcome: Outcome, { predictors }: Columns): Findings {
  const { backend, study, settings, fit, estimates, propensity, resampled } = outcome;
  const { used, sample, incomplete, seen, patients, visit } = study;
  const model: ModelDescription = {
    name: 'Linear regression',
    effect: 'difference',
    outcome: columnLabel(sample.outcome),
  };
  const weighting = incomplete && propensity && describeComparatorWeights(incomplete, seen, propensity);
  const gaps = incomplete && describeGaps(outcome, incomplete.name);
  const scoring = scoringFindings(backend, sample, estimates, predictors);
  const resamples = resampled && describeResamples(resampled);
  const source = resamples ? `a bootstrap of ${resamples.text}` : 'a sandwich estimator';
  const intervals = estimates[0].se === undefined ? undefined : source;

  return {
    rowsUsed: seen.length,
    exclusions: used.exclusions,
    account: accountOf(outcome, intervals),
    model,
    estimates: inColumnOrder(estimates, predictors),
    comparisons: outcome.comparisons.map((one) => ({ ...one, estimates: inColumnOrder(one.estimates, predictors) })),
    statistics: { ...(patients && { patients: patients.length }), ...gaps?.statistics, ...weighting?.statistics },
    exhibits: [
      ...(incomplete ? indexExhibits(outcome, incomplete) : []),
      ...(visit && fit.variances ? [varianceExhibit(outcome, visit, fit.variances)] : []),
      ...(weighting?.exhibits ?? []),
    ],
    details: [
      ...(patients ? [{ label: 'Patients', value: patientWords(outcome) }] : []),
      ...(gaps?.details ?? []),
      {
        label: 'Intervals',
        value: intervals ? `95% normal, from ${intervals}${patients ? ', by patient in every fit' : ''}` : 'None',
      },
      ...(weighting?.details ?? []),
    ],
    warnings: [
      ...(gaps?.warnings ?? []),
      ...varianceWarning(outcome),
      ...wholePatientWarning(outcome),
      ...(resamples?.warnings ?? []),
      ...(weighting?.warnings ?? []),
    ],
    adjustments: [...describeLostLevels(inNameOrder(predictors), sample.predictors), ...(weighting?.adjustments ?? [])],
    notes: incomplete ? [...NOTES, ...(patients ? [VISITS_NOTE] : []), INDEX_NOTES[settings.index]] : [],
    fitted: scoring.fitted,
    rowOutputs: [...scoring.rowOutputs, ...(weighting ? [weightColumn(weighting.weights, used)] : [])],
  };
}

function accountOf({ study: { incomplete, seen, patients }, settings }: Outcome, intervals?: string): string {
  const rows = `${countOf(seen.length, 'row')}${patients ? ` of ${countOf(patients.length, 'patient')}` : ''}`;
  const index = settings.index === 'fitted' ? 'its linear prediction from the other columns' : 'the adjusted outcome';
  return [
    `Linear regression was fitted to ${rows} by estimating equations${patients ? ' with working independence' : ''}.`,
    incomplete &&
      `Where “${columnLabel(incomplete)}” was missing, its mean and variance were taken from a kernel smooth over a ` +
        `single index, ${index}.`,
    settings.variance === 'by-time' && 'Rows were weighted by the inverse of the residual variance at their time.',
    intervals && `Standard errors come from ${intervals}${patients ? ', with patients as the independent units' : ''}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function patientWords({ study }: Outcome): string {
  const all = countOf(study.patients?.length ?? 0, 'patient');
  return study.incomplete ? `${all}, ${formatCount(wholePatients(study).length)} of them with no gap` : all;
}

function describeGaps(outcome: Outcome, name: string): Pick<Findings, 'statistics' | 'details' | 'warnings'> {
  const { rows, settings, fit } = outcome;
  const bandwidth = fit.smooth.bandwidth * indexUnits(outcome).scale;
  const [missingShare, outside] = [1 - mean(rows.seen), shareOutside(fit.smooth.index, rows.seen)];
  const indexPValue = settings.index === 'published' ? testIndex(outcome, fit.smooth.index) : undefined;
  const index = settings.index === 'fitted' ? 'Fitted' : `As published, settled in ${countOf(fit.rounds, 'round')}`;
  return {
    statistics: { missingShare, bandwidth, shareOutside: outside, ...(indexPValue !== undefined && { indexPValue }) },
    details: [
      { label: 'Modelled gaps', value: `"${name}", missing in ${formatPercent(missingShare)} of the rows used` },
      { label: 'Index', value: index },
      { label: 'Bandwidth', value: formatSignificant(bandwidth) },
    ],
    warnings: [
      outside > MOST_OUTSIDE &&
        `Of the rows without "${name}", ${formatPercent(outside)} lie beyond every recorded row on the index. They ` +
          'borrow from the few at the edge, which biases the coefficients. Compare with multiple imputation.',
      (indexPValue ?? 1) < SIGNIFICANCE &&
        `The other predictors say more about "${name}" than the published index holds, so the coefficients are ` +
          'likely to be biased. Use the fitted index (option "index").',
    ].filter((text) => text !== false),
  };
}

function varianceWarning({ fit: { variances } }: Outcome): string[] {
  if (!variances || extent(variances)[0] >= LEAST_VARIANCE_SHARE * mean(variances)) return [];
  return [
    'At some times the estimated variance is under a tenth of its average, so those rows weigh heavily. If few visits ' +
      'fall there, let every row count alike (option "variance").',
  ];
}

function wholePatientWarning({ study, comparisons }: Outcome): string[] {
  const count = wholePatients(study).length;
  if (!study.patients || !comparisons.at(1)?.estimates.length || count >= FEW_PATIENTS) return [];
  return [`“${comparisons[1].label}” rests on only ${countOf(count, 'patient')}, so its intervals may be too narrow.`];
}

const NOTES = [
  'The mean and spread of the incomplete predictor are taken to depend on the outcome and the other predictors through ' +
    'one score, the index. No model for being recorded backs this up, so the fit is not doubly robust.',
  'The main fit uses no inverse weights. The weights shown, and exported as .weight, are those of the inverse-weighted ' +
    'comparisons, from a logistic model for being recorded. Their intervals tend to be too narrow where weights are uneven.',
];

const VISITS_NOTE =
  'A patient’s other visits are taken to say nothing more about a missing value than that visit’s own columns do. ' +
  'Where the value is steady within patients and an earlier result decides who is tested again, that fails.';

const INDEX_NOTES = {
  fitted:
    'The fitted index, and the allowance for it in the intervals, go beyond the paper. With correlated predictors and ' +
    'gaps that depend strongly on the outcome, 95% intervals covered about 90% in simulations.',
  published:
    'The published index is biased where the incomplete predictor is correlated with the others, even under MCAR. The ' +
    'intervals’ allowance for the index goes beyond the paper.',
};
