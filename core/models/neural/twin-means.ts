import { quotedList } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import { columnLabel, isFactor, levelCounts, levelLabel, type Column } from '../../table/column';
import { completedColumn } from '../../table/filled-gaps';
import type { TableExhibit } from '../exhibit';
import type { Remarks } from './diagnostics';
import { imputeNetwork, type Imputed } from './impute';
import { fitNetwork, type Fit, type FitContext, type NetworkDesign } from './network';
import { stagesOf, type NeuralSettings } from './analysis';

/** Only means are read from the twin, and they settle long before the loss does. */
const TWIN_STEPS = 1000;
/** Between the two means of a column's imputed values, in SDs of its observed ones. */
const LARGE_SHIFT = 0.5;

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
): Remarks {
  const { columns } = fit.table;
  const [training, imputing] = stagesOf([5, 1], 1, context);
  const steps = Math.min(settings.steps, TWIN_STEPS);
  const twinFit = fitNetwork(columns, twin, { ...settings, steps, stage: 'Training the MAR twin' }, training);
  const ignorable = imputeNetwork(twinFit, { draws: Math.min(settings.candidates, 60) }, imputing);
  const means = columns
    .filter(({ missingCount }) => missingCount > 0)
    .map((column) => {
      const { label, code } = summaryOf(column);
      const { mean, standardDeviation } = observedMoments(column.values.map(code));
      const [mar, mnar] = [completedMean(column, ignorable), completedMean(column, imputed)];
      const shift = ((mnar - mar) * column.values.length) / column.missingCount / standardDeviation;
      return { name: column.name, shift, row: [label, mean, mar, mnar] };
    });
  const shifted = means.filter(({ shift }) => Math.abs(shift) > LARGE_SHIFT).map(({ name }) => name);
  const message =
    `The imputed values of ${quotedList(shifted)} lie over half a standard deviation from those under MAR. That shift ` +
    'rests on the model of the gaps, which the data cannot check: use them only if it is clinically plausible.';
  const table: TableExhibit = {
    kind: 'table',
    title: 'Under MNAR and under MAR',
    caption:
      'The mean of each column: as observed, and completed by the same network without and with a model of the gaps. ' +
      'The data cannot choose between the two.',
    columns: [
      { heading: 'Column', format: 'text' },
      ...['Observed', 'Completed under MAR', 'Completed under MNAR'].map((heading) => ({
        heading,
        format: 'number' as const,
      })),
    ],
    rows: means.map(({ row }) => row),
  };
  return { exhibits: [table], warnings: shifted.length > 0 ? [message] : [] };
}
