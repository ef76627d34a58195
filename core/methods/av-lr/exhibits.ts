import { normalQuantile } from '../../compute/distributions';
import { sortedQuantile } from '../../compute/order-statistics';
import type { Term } from '../../models/design-matrix';
import { inColumnOrder, waldInference } from '../../models/estimates';
import type { Exhibit, PlotExhibit } from '../../models/exhibit';
import { panelName } from '../../models/imputation/exhibits';
import type { Study } from '../../models/joint-model/study';
import type { SweepPoint } from './fit';
import type { Model } from './model';
import { incompleteNumbers } from './study';

const PROBABILITIES = [0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975];

/** An own-value slope, per SD of the observed values. */
export interface OwnSlope {
  column: string;
  term: Term;
  slope: number;
  /** Absent where it was stated. */
  se?: number;
  /** In the column's units. */
  gapMean: number;
}

export function ownSlopes(
  model: Model,
  values: Float64Array,
  errors: Float64Array,
  gapMeans: Float64Array,
): OwnSlope[] {
  const { terms, known } = model.layout;
  return model.equations.slice(1).map(({ recorded = 0 }, index) => {
    const term = terms[recorded];
    return {
      column: term.column!,
      term,
      slope: values[terms.length + index],
      ...(model.held.length === 0 && { se: errors[terms.length + index] }),
      gapMean: term.centre + term.scale * gapMeans[recorded - known],
    };
  });
}

function inWords({ slope, se }: OwnSlope): string {
  if (slope === 0) return 'Assumed not to depend on the value';
  if (se !== undefined && waldInference(slope, se).pValue > 0.05) return 'No clear dependence on the value';
  return `High values are ${se === undefined ? 'assumed ' : ''}recorded ${slope < 0 ? 'less' : 'more'} often`;
}

export function recordingTable(slopes: OwnSlope[], { chosen }: Study): Exhibit {
  const signed = (value: number): string => value.toFixed(2).replace('-', '−');
  return {
    kind: 'table',
    title: 'How recording depends on the value',
    caption:
      'The slope is the change in the log odds of being recorded per SD of the value. It and the mean of the missing ' +
      'values follow from the assumed model, and are no evidence that the values are missing not at random.',
    columns: [
      { heading: 'Column', format: 'text' },
      { heading: 'In this model', format: 'text' },
      { heading: 'Slope (95% CI)', format: 'number' },
      { heading: 'Mean recorded', format: 'number' },
      { heading: 'Mean missing', format: 'number' },
    ],
    rows: inColumnOrder(slopes, chosen).map((one) => {
      const limits = one.se === undefined ? undefined : waldInference(one.slope, one.se);
      const interval = limits ? `${signed(limits.lower)} to ${signed(limits.upper)}` : 'stated';
      return [one.term.label, inWords(one), `${signed(one.slope)} (${interval})`, one.term.centre, one.gapMean];
    }),
  };
}

export function sweepPlot(sweep: SweepPoint[], terms: readonly Term[], { chosen }: Study): PlotExhibit {
  const placed = inColumnOrder(
    terms.map((term, position) => ({ ...term, position })),
    chosen,
  ).slice(1);
  const points = placed.flatMap(({ name, label, level, scale, position }) =>
    sweep.map(({ slope, coefficients }) => ({
      panel: terms.filter((term) => term.label === label).length > 1 ? name : label,
      x: slope,
      y: Math.exp(coefficients[position] * (level === undefined ? scale : 1)),
    })),
  );
  return {
    kind: 'plot',
    title: 'Odds ratios under stated slopes',
    caption:
      'Each odds ratio (per SD for a number), refitted with the own-value slope of every MNAR column held at one value. ' +
      'Left of 0, high values are recorded less often. A flat line means that the result hardly depends on that.',
    countFree: true,
    x: { title: 'Log odds of being recorded, per SD of the value' },
    y: { title: 'Odds ratio', format: 'ratio' },
    series: [{ name: 'Refit', mark: 'line and points', points }],
    rules: [{ axis: 'y', value: 1 }],
  };
}

export function normalQuantilePlots(study: Study, terms: readonly Term[]): PlotExhibit[] {
  const columns = incompleteNumbers(study);
  if (columns.length === 0) return [];
  const points = study.chosen
    .flatMap(({ name }) => columns.filter((column) => column.name === name))
    .flatMap((column) => {
      const { centre, scale } = terms.find((term) => term.column === column.name)!;
      const sorted = column.values.filter((value) => !Number.isNaN(value)).sort();
      const panel = panelName(column, columns);
      return PROBABILITIES.map((p) => ({
        panel,
        x: normalQuantile(p),
        y: (sortedQuantile(sorted, p) - centre) / scale,
      }));
    });
  return [
    {
      kind: 'plot',
      title: 'Are the predictors with gaps normal?',
      caption:
        'Percentiles (2.5 to 97.5) of the recorded values against those of a normal distribution. A bend may come from ' +
        'selective recording or from a skewed column; an MNAR fit takes it for the former.',
      countFree: true,
      x: { title: 'Normal quantile' },
      y: { title: 'Recorded, in SDs from the mean' },
      series: [
        { name: 'Recorded', mark: 'points', points },
        { name: 'Normal', mark: 'dashed line', points: [-2, 2].map((value) => ({ x: value, y: value })) },
      ],
    },
  ];
}
