import { inColumnOrder, toEstimates } from '../../models/estimates';
import { FAMILIES } from '../../models/family';
import type { Estimate, Findings } from '../../models/findings';
import { outputColumn } from '../../models/row-outputs';
import { rowAccount } from '../../models/selection/words';
import { columnLabel, type Column } from '../../table/column';
import { exhibitsOf } from './exhibits';
import { misfits, type Fit } from './fit';
import type { Options } from './options';
import { accountOf, adjustmentsOf, detailsOf, headlineOf, notesOf, warningsOf } from './words';

export function describeFit(fit: Fit, outcome: Column, options: Options): Findings {
  const { sample, settings, search, kept, refit, quantile } = fit;
  const estimates = refit?.estimates ?? (settings.confirm ? [] : thresholdedEstimates(fit));
  const { title, effect } = FAMILIES.linear;
  return {
    ...(settings.solver !== 'admm-gaussian' && { backend: 'wasm' }),
    ...rowAccount(sample, outcome),
    headline: headlineOf(fit),
    account: accountOf(fit),
    estimates: inColumnOrder(
      estimates,
      kept.map(({ column }) => column),
    ),
    ...(refit && {
      model: { name: title, effect, outcome: columnLabel(outcome) },
      estimatesFrom: { label: 'Refit on complete rows', rowsUsed: refit.rowsUsed },
      fitted: refit.fitted,
    }),
    comparisons: [],
    selected: kept.map(({ column }) => column.name),
    statistics: {
      terms: sample.terms.length,
      selectedBySearch: fit.selected.length,
      threshold: fit.threshold * sample.outcomeScale,
      ...(settings.dictionaries > 0 && { noiseScale: search.noiseScale * sample.outcomeScale }),
      ...(quantile !== undefined && { nullQuantile: quantile }),
      ...(refit && {
        refitRows: refit.rowsUsed,
        rSquared: refit.statistics.rSquared,
        residualSd: refit.statistics.residualSd,
      }),
    },
    exhibits: exhibitsOf(fit),
    details: detailsOf(fit),
    warnings: warningsOf(fit),
    adjustments: adjustmentsOf(fit, options),
    notes: notesOf(fit),
    rowOutputs: [...(refit?.rowOutputs ?? []), ...misfitOutput(fit, outcome.values.length)],
  };
}

/** The paper's estimate: the medians that pass the threshold, in the file's units. */
function thresholdedEstimates({ sample, search, threshold }: Fit): Estimate[] {
  const coefficients = search.medians.map((median, term) => (median * sample.outcomeScale) / sample.terms[term].scale);
  return toEstimates(sample.terms, coefficients).filter((_, term) => Math.abs(search.medians[term]) > threshold);
}

function misfitOutput(fit: Fit, rowsRead: number): Column[] {
  if (!fit.search.corruptible.includes(1)) return [];
  const values = new Float64Array(rowsRead).fill(NaN);
  misfits(fit).forEach((misfit, row) => (values[fit.sample.rows[row]] = misfit));
  return [outputColumn('.misfit', values)];
}
