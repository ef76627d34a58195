import { countOf, formatCount, formatSignificant, listOf, quotedList } from '../../common/words';
import { plainBackend } from '../../compute/plain-backend';
import { sum } from '../../compute/vector';
import { inColumnOrder, inNameOrder, originalCoefficients, toEstimates } from '../../models/estimates';
import type { Estimate, Findings } from '../../models/findings';
import { describeLostLevels } from '../../models/regression/checks';
import { completeCaseComparison } from '../../models/regression/ordinary-fit';
import type { RegressionSample } from '../../models/regression/sample';
import { columnLabel, type Column } from '../../table/column';
import type { Question } from '../vocabulary';
import { OWN_UNITS } from './coefficients';
import { FEWEST_DONORS } from './donors';
import { imputationExhibits, lassoExhibits, median, type Selection } from './exhibits';
import type { PrimeFit } from './fit';
import type { Options } from './options';
import { predictionFindings } from './predict';

interface Inputs {
  columns: { outcome: Column; predictors: Column[] };
  options: Options;
  question: Question;
}

const FEW_EFFECTIVE_DONORS = 3;
const STABLE_FREQUENCY = 0.9;

export function describeFit(fit: PrimeFit, sample: RegressionSample, { columns, options, question }: Inputs): Findings {
  const { outcome, predictors } = columns;
  const { terms, lasso, bandwidth, resampled } = fit;
  const rowsUsed = sample.outcome.values.length;
  const selections = lasso ? selectionsOf(fit, sample.predictors) : [];
  const selected = selections.filter(({ isSelected }) => isSelected).map(({ column }) => column.name);
  const shown = (estimates: Estimate[]): Estimate[] =>
    inColumnOrder(estimates, predictors).filter(
      ({ column }) => question !== 'selection' || column === undefined || selected.includes(column),
    );
  const coefficients = originalCoefficients(terms, OWN_UNITS, fit.coefficients);
  const completeCases = completeCaseComparison(plainBackend, sample);
  const samples = `${formatCount(resampled?.replicates.length ?? 0)} bootstrap samples that repeated the imputation`;
  const intervals = resampled ? samples : 'least squares, as if the imputed values were known';

  return {
    rowsUsed,
    exclusions: outcome.missingCount > 0 ? [{ reason: 'outcome missing', rows: outcome.missingCount }] : [],
    ...(lasso && { headline: selectionHeadline(selections, outcome), selected }),
    account:
      'Each missing predictor was replaced by a kernel-weighted mean of similar rows, compared along random ' +
      `directions (bandwidth ${formatSignificant(bandwidth, 2)}). ` +
      (lasso
        ? `A lasso was fitted to all ${countOf(rowsUsed, 'row')} with an outcome (SPRIME), with a penalty ` +
          (`${options.penalty === null ? 'chosen by 10-fold cross-validation' : 'set in advance'}. Selection ` +
            `frequencies come from ${samples}.`)
        : `Linear regression was fitted to all ${countOf(rowsUsed, 'row')} with an outcome (PRIME). Standard ` +
          `errors come from ${intervals}.`),
    model: { name: 'Linear regression', effect: 'difference', outcome: columnLabel(outcome) },
    estimates: shown(toEstimates(terms, coefficients, fit.standardErrors, rowsUsed - terms.length)),
    ...(lasso && { estimatesFrom: { label: 'SPRIME, shrunken', rowsUsed } }),
    comparisons: [{ ...completeCases, estimates: shown(completeCases.estimates) }],
    statistics: {
      bandwidth,
      imputedCells: sum(fit.records.map(({ counts }) => counts.length)),
      fallbackCells: sum(fit.records.map(({ relaxed, unmatched }) => relaxed + unmatched)),
      ...(lasso && { penalty: lasso.penalty }),
    },
    exhibits: [...lassoExhibits(fit, selections), ...imputationExhibits(fit, sample.predictors)],
    details: [
      { label: 'Bandwidth', value: formatSignificant(bandwidth) },
      { label: 'Directions', value: `${formatCount(options.directions)}, ${options.distribution}` },
      lasso
        ? { label: 'Penalty', value: formatSignificant(lasso.penalty) }
        : { label: 'Intervals', value: `95% t, from ${intervals}` },
    ],
    warnings: warningsOf(fit, sample.predictors, options),
    adjustments: [...describeLostLevels(inNameOrder(predictors), sample.predictors), ...adjustmentsOf(fit, options)],
    notes: [...NOTES, ...(lasso ? [LASSO_NOTE] : [])],
    ...predictionFindings(fit, sample.predictors, outcome, inNameOrder(predictors)),
  };
}

/** A factor is selected if any of its levels is. */
function selectionsOf({ pool, coefficients, resampled }: PrimeFit, used: Column[]): Selection[] {
  const replicates = resampled?.replicates ?? [];
  const selections = used.map((column, j) => {
    const isIn = (slopes: Float64Array): boolean => pool.positions[j].some((position) => slopes[position] !== 0);
    return { column, isSelected: isIn(coefficients), frequency: replicates.filter(isIn).length / replicates.length };
  });
  return selections.sort((first, second) => second.frequency - first.frequency);
}

function selectionHeadline(selections: Selection[], outcome: Column): string {
  const chosen = selections.filter(({ isSelected }) => isSelected);
  const stable = chosen.filter(({ frequency }) => frequency >= STABLE_FREQUENCY);
  const opening =
    `Of ${countOf(selections.length, 'predictor')}, SPRIME selected ${chosen.length || 'none'} as going with ` +
    `“${columnLabel(outcome)}”.`;
  if (chosen.length === 0) return `${opening} That does not show that none matters.`;
  const names = listOf(stable.map(({ column }) => `“${columnLabel(column)}”`)) || 'none';
  return `${opening} Selected in at least 90% of bootstrap samples: ${names}.`;
}

function warningsOf({ records, resampled, lasso }: PrimeFit, used: Column[], options: Options): string[] {
  const thin = used.filter(
    (_, j) => records[j].effective.length > 0 && median(records[j].effective) < FEW_EFFECTIVE_DONORS,
  );
  return [
    thin.length > 0 &&
      `A typical gap in ${quotedList(thin.map(({ name }) => name))} rests on under ${FEW_EFFECTIVE_DONORS} effective ` +
        'donors. Such noisy fills pull coefficients towards zero. Tune the bandwidth, or use fewer predictors.',
    !resampled &&
      `${options.intervals === 'bootstrap' ? 'Too many bootstrap samples could not be fitted, as happens with rare levels or few rows. ' : ''}` +
        'The intervals are those of least squares, which treat the imputed values as known and may be too narrow.',
    lasso?.path.some(({ penalty, converged }) => penalty >= lasso.penalty && !converged) === true &&
      'The lasso did not converge. Remove predictors that are nearly copies of others.',
  ].filter((text) => text !== false);
}

function adjustmentsOf({ records, pool, bandwidth, tuning, resampled }: PrimeFit, options: Options): string[] {
  const relaxed = sum(records.map((record) => record.relaxed));
  const unmatched = sum(records.map((record) => record.unmatched));
  const failures = resampled?.failures ?? 0;
  return [
    (tuning !== undefined || options.bandwidth === null) &&
      `The bandwidth, ${formatSignificant(bandwidth)}, ` +
        `${tuning ? 'predicted hidden values best of the five tried' : 'was set from the number of rows'}.`,
    relaxed > 0 &&
      `For ${countOf(relaxed, 'gap')} with under ${FEWEST_DONORS} donors, the least correlated columns were left out of the match.`,
    unmatched > 0 && `The column's mean filled ${countOf(unmatched, 'gap')} that could be matched on no column.`,
    records.some(({ counts }) => counts.includes(pool.mostDonors)) &&
      `Where a gap had over ${formatCount(pool.mostDonors)} donors, a random sample of that many was used.`,
    failures > 0 && `${countOf(failures, 'bootstrap sample')} could not be fitted and went unused.`,
  ].filter((text) => text !== false);
}

const NOTES = [
  'The intervals leave out the bias of smoothing, which matters more in a long table. In simulations, 95% intervals ' +
    'covered 96% at 200 rows and 92% at 2,000.',
  'This method is valid only under MCAR. The outcome plays no part in imputing, so gaps that depend on it bias the coefficients.',
  'Contrary to the paper, random directions do not escape high dimension: with many predictors few donors are close, ' +
    'and the bandwidth matters.',
  'The bandwidth, the intercept, the rule for too few donors, the bootstrap and the choice of penalty go beyond the paper.',
  'The imputed values are conditional means, fit for this regression only, so they are not exported. The fitted model ' +
    "imputes new patients from the same donors, and so holds these patients' predictors.",
];

const LASSO_NOTE =
  'The lasso shrinks coefficients and gives no intervals. Cross-validation aims at prediction, so it usually selects ' +
  'some columns that do not matter: false discoveries are not controlled.';
