import { formatCount } from '../../common/words';
import { sigmoid } from '../../compute/distributions';
import { evaluate } from '../../compute/tensors-replay';
import { observedMoments } from '../../compute/vector';
import type { Exhibit, PlotExhibit, TableExhibit } from '../../models/exhibit';
import { panelName } from '../../models/imputation/exhibits';
import type { Fit, Network } from '../../models/neural/network';
import { Units } from '../../models/neural/units';
import { columnLabel, isFactor, type Column } from '../../table/column';
import type { Imputation } from '../../table/filled-gaps';
import type { Tried } from './designs';
import type { Imiwae } from './imiwae';
import type { Nimiwae } from './nimiwae';
import { completedMean } from './sweep';

const MOST_POINTS = 1500;
/** Per SD: an odds ratio within about 1.3 of none. */
export const SLIGHT_SLOPE = 0.25;

export function meansTable(
  columns: readonly Column[],
  fills: { label: string; imputations: Imputation[] }[],
): TableExhibit[] {
  const numbers = columns.filter((column) => column.missingCount > 0 && !isFactor(column));
  if (numbers.length === 0) return [];
  const table: TableExhibit = {
    kind: 'table',
    title: 'Column means',
    caption: 'The mean of the observed values of each number, and of the column once its gaps are filled.',
    columns: [
      { heading: 'Column', format: 'text' },
      { heading: 'Observed only', format: 'number' },
      ...fills.map(({ label }) => ({ heading: label, format: 'number' as const })),
    ],
    rows: numbers.map((column) => [
      columnLabel(column),
      observedMoments(column.values).mean,
      ...fills.map(({ imputations }) => completedMean(column, imputations)),
    ]),
  };
  return [table];
}

/** `columns` are the positions of the self-masked numbers. */
export function recordingExhibits({ network: { recording }, table }: Fit<Nimiwae>, columns: number[]): Exhibit[] {
  const scores = Array.from({ length: 21 }, (_, index) => (index - 10) / 4);
  const points = columns.flatMap((column) => {
    const intercept = recording.intercepts.values[recording.columns.indexOf(column)];
    const panel = panelName(table.columns[column], table.columns);
    return scores.map((x) => ({ x, y: sigmoid(intercept + recording.ownSlope(column) * x), panel }));
  });
  const inWords = (slope: number): string =>
    Math.abs(slope) < SLIGHT_SLOPE
      ? 'Little dependence'
      : `High values are recorded ${slope < 0 ? 'less' : 'more'} often`;
  return [
    {
      kind: 'table',
      title: 'How recording depends on the value',
      caption:
        'The log odds of being recorded, per SD of the observed values (of their logarithm, where that was modelled).',
      columns: [
        { heading: 'Column', format: 'text' },
        { heading: 'Slope', format: 'number' },
        { heading: 'Reading', format: 'text' },
      ],
      rows: columns.map((column) => [
        columnLabel(table.columns[column]),
        recording.ownSlope(column),
        inWords(recording.ownSlope(column)),
      ]),
    },
    {
      kind: 'plot',
      title: 'Probability of being recorded',
      caption: "The fitted model's probability against a column's own value, with other numbers at their means.",
      countFree: true,
      x: { title: 'Value, in SDs from the observed mean' },
      y: { title: 'Recorded', format: 'percent', domain: [0, 1] },
      series: [{ name: 'Fitted', mark: 'line', points }],
    },
  ];
}

export function searchTable(tried: Tried<Network>[]): TableExhibit {
  return {
    kind: 'table',
    title: 'Networks tried',
    caption: 'The bound on the log-likelihood per held-out row; higher is better. The first was kept.',
    columns: [
      { heading: 'Latent size', format: 'text' },
      { heading: 'Steps', format: 'text' },
      { heading: 'Bound', format: 'number' },
    ],
    rows: tried.map(({ latent, fit }) => [String(latent), formatCount(fit.training.steps), fit.training.best]),
  };
}

/** The two latent means that vary most between patients. */
export function latentMap({ network, table }: Fit<Imiwae | Nimiwae>): PlotExhibit[] {
  const count = Math.min(table.rowCount, MOST_POINTS);
  const rows = Int32Array.from({ length: count }, (_, index) => Math.floor((index * table.rowCount) / count));
  const [means] = evaluate(() => {
    const { x, observed } = table.batch(new Units(rows));
    return [network.encoder.apply(x, observed).mean.transpose()];
  });
  const [across, up] = Array.from({ length: means.length / count }, (_, axis) =>
    means.subarray(axis * count, (axis + 1) * count),
  ).sort((a, b) => observedMoments(b).standardDeviation - observedMoments(a).standardDeviation);
  if (!up) return [];
  const points = Array.from(rows, (row, index) => ({
    point: { x: across[index], y: up[index] },
    hasGap: table.columns.some(({ values }) => Number.isNaN(values[row])),
  }));
  const map: PlotExhibit = {
    kind: 'plot',
    title: 'Patients as the network sees them',
    caption: `The two latent means that vary most, for ${formatCount(count)} rows. The axes have no clinical meaning.`,
    patientLevel: true,
    x: { title: 'First latent mean' },
    y: { title: 'Second latent mean' },
    series: [true, false]
      .map((withGap) => ({
        name: withGap ? 'With a gap' : 'Complete',
        mark: 'points' as const,
        points: points.filter(({ hasGap }) => hasGap === withGap).map(({ point }) => point),
      }))
      .filter((series) => series.points.length > 0),
  };
  return [map];
}
