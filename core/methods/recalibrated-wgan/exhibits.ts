import type { Exhibit, Series } from '../../models/exhibit';
import { panelName } from '../../models/imputation/exhibits';
import { columnLabel } from '../../table/column';
import type { Outcome } from './game';
import { PERCENTILES, SWEEP, type ColumnSummary } from './summary';

type Points = Series['points'];

export function distributionExhibits(summaries: ColumnSummary[]): Exhibit[] {
  const columns = summaries.map(({ column }) => column);
  const series = (name: string, mark: Series['mark'], pointsOf: (summary: ColumnSummary) => Points): Series => ({
    name,
    mark,
    points: summaries.flatMap((one) =>
      pointsOf(one).map((point) => ({ ...point, panel: panelName(one.column, columns) })),
    ),
  });
  const along = (places: number[], values: number[]): Points => values.map((y, k) => ({ x: places[k], y }));
  const inSds = (one: ColumnSummary, values: number[]): number[] =>
    values.map((value) => (value - one.recordedMean) / one.standardDeviation);
  const against = (one: ColumnSummary, x: keyof ColumnSummary['percentiles'], y: typeof x): Points =>
    along(inSds(one, one.percentiles[x]), inSds(one, one.percentiles[y]));

  return [
    {
      kind: 'plot',
      title: 'Mean and median under each tilt',
      caption:
        'Of each whole column, recorded and missing values together, worked out from the recorded ones without the ' +
        'network. At 0 the missing values are like the recorded ones. The data cannot say which tilt is right.',
      leading: true,
      countFree: true,
      x: { title: 'Tilt: log odds of being missing, per SD of the value' },
      y: { title: 'Value' },
      series: [
        series('Mean', 'line', ({ sweep }) =>
          along(
            SWEEP,
            sweep.map(({ mean }) => mean),
          ),
        ),
        series('Median', 'dashed line', ({ sweep }) =>
          along(
            SWEEP,
            sweep.map(({ median }) => median),
          ),
        ),
      ],
      rules: [{ axis: 'x', value: 0 }],
    },
    meansTable(summaries),
    {
      kind: 'plot',
      title: 'Recorded, imputed and combined values',
      caption: "Percentiles of each column in its own units, from the generator's separate outputs.",
      countFree: true,
      x: { title: 'Percentile', domain: [0, 100] },
      y: { title: 'Value' },
      series: [
        series('Recorded', 'line', ({ percentiles }) => along(PERCENTILES, percentiles.recorded)),
        series('Imputed', 'dashed line', ({ percentiles }) => along(PERCENTILES, percentiles.imputed)),
        series('Combined', 'line', ({ percentiles }) => along(PERCENTILES, percentiles.combined)),
      ],
    },
    {
      kind: 'plot',
      title: 'Quantiles, raw and weighted',
      caption:
        'Imputed against recorded percentiles (5 to 95), in SDs from the recorded mean. Weighted points on the line ' +
        'show that training succeeded, not that the assumption is right.',
      countFree: true,
      x: { title: 'Recorded' },
      y: { title: 'Imputed' },
      series: [
        series('Raw', 'points', (one) => against(one, 'recorded', 'imputed')),
        series('Weighted', 'points', (one) => against(one, 'weightedRecorded', 'weightedImputed')),
        series('Equal', 'dashed line', (one) => against(one, 'weightedRecorded', 'weightedRecorded')),
      ],
    },
    {
      kind: 'plot',
      title: 'Chance of being recorded',
      caption: "The model's chance in each tenth of the completed column. It is an assumption, not a finding.",
      x: { title: 'Value, in SDs from the recorded mean' },
      y: { title: 'Chance', format: 'percent', domain: [0, 1] },
      series: [
        series('Chance', 'line and points', (one) =>
          along(
            inSds(
              one,
              one.recording.map(({ value }) => value),
            ),
            one.recording.map(({ chance }) => chance),
          ),
        ),
      ],
    },
  ];
}

function meansTable(summaries: ColumnSummary[]): Exhibit {
  const isStated = summaries[0].target !== undefined;
  const numbers = ['Mean recorded', 'Mean imputed', ...(isStated ? ['Tilt', 'Mean it implies'] : [])];
  return {
    kind: 'table',
    title: 'Recorded and imputed means',
    caption:
      (isStated ? 'The imputed mean should be near the one that the tilt implies for the missing values. ' : '') +
      'A weight is clipped where the chance of being recorded is under 2% or over 98%, which weakens a tilt. An ' +
      'ordinal score counts its levels from 0.',
    columns: [
      { heading: 'Column', format: 'text' },
      ...numbers.map((heading) => ({ heading, format: 'number' as const })),
      { heading: 'Weights clipped', format: 'percent' },
    ],
    rows: summaries.map(({ column, recordedMean, imputedMean, delta, target, clippedShare }) => [
      columnLabel(column),
      recordedMean,
      imputedMean,
      ...(target ? [String(delta).replace('-', '−'), target.missingMean] : []),
      clippedShare,
    ]),
  };
}

export function distanceCurve({ steps, training }: Outcome['curve']): Exhibit {
  return {
    kind: 'plot',
    title: 'Training',
    caption:
      'The recalibrated distance in a batch, summed over columns. It levels off above 0, since a batch is small.',
    countFree: true,
    trace: true,
    x: { title: 'Iteration', format: 'count' },
    y: { title: 'Distance' },
    series: [{ name: 'Training', mark: 'line', points: training.map((y, index) => ({ x: steps[index], y })) }],
  };
}
