import { observedMoments } from '../../compute/vector';
import { columnLabel, isFactor, levelLabel, type Column } from '../../table/column';
import { completedColumn } from '../../table/filled-gaps';
import { levelCounts } from '../design-matrix';
import type { TableExhibit } from '../exhibit';
import { imputeNetwork, type Imputed } from './impute';
import { fitNetwork, type Fit, type FitContext, type NetworkDesign } from './network';
import { stagesOf, type NeuralSettings } from './analysis';

/** A column as one number per row, whose mean sums it up: its values, or for a factor 1 at its commonest level. */
export function summaryOf(column: Column): { label: string; level?: number; code: (value: number) => number } {
  if (!isFactor(column)) return { label: columnLabel(column), code: (value) => value };
  const counts = levelCounts(column);
  const level = counts.indexOf(Math.max(...counts));
  return {
    label: `${columnLabel(column)}: share ${levelLabel(column, level)}`,
    level,
    code: (value) => (Number.isNaN(value) ? NaN : Number(value === level)),
  };
}

/** A factor's gaps count by their probabilities, since the likeliest level would overstate the commonest. */
function completedMean(column: Column, { single, probabilities }: Imputed): number {
  const { level } = summaryOf(column);
  if (level === undefined) return observedMoments(completedColumn(column, single).values).mean;
  const shares = probabilities.get(column.name) ?? [];
  let total = levelCounts(column)[level];
  for (let at = level; at < shares.length; at += column.levels.length) total += shares[at];
  return total / column.values.length;
}

/** Fits `twin`, the same network without a model of the gaps, and sets its completed means beside those of an MNAR fit. */
export function twinMeans(
  { fit, imputed }: { fit: Pick<Fit, 'table'>; imputed: Imputed },
  twin: NetworkDesign,
  settings: NeuralSettings,
  context: FitContext,
): TableExhibit {
  const { columns } = fit.table;
  const [training, imputing] = stagesOf([5, 1], 1, context);
  const twinFit = fitNetwork(columns, twin, { ...settings, stage: 'Training the MAR twin' }, training);
  const ignorable = imputeNetwork(twinFit, { draws: Math.min(settings.candidates, 60) }, imputing);
  return {
    kind: 'table',
    title: 'Under MNAR and under MAR',
    caption:
      'The mean of each column: as observed, and completed by the same network without and with a model of the gaps. ' +
      'The data cannot choose between the two.',
    columns: [
      { heading: 'Column', format: 'text' },
      ...['Observed', 'Completed under MAR', 'Completed under MNAR'].map((heading) => ({ heading, format: 'number' as const })),
    ],
    rows: columns
      .filter(({ missingCount }) => missingCount > 0)
      .map((column) => {
        const { label, code } = summaryOf(column);
        return [label, observedMoments(column.values.map(code)).mean, completedMean(column, ignorable), completedMean(column, imputed)];
      }),
  };
}
