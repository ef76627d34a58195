import { medianInPlace } from '../../compute/order-statistics';
import type { Exhibit } from '../../models/exhibit';
import { columnLabel, type Column } from '../../table/column';
import type { PrimeFit } from './fit';

const MOST_PANELS = 9;
const MOST_NAMED_PATHS = 6;
const MOST_FREQUENCIES = 40;

export const median = (values: number[]): number => medianInPlace(Float64Array.from(values));

/** The positions of the largest standardised slopes. */
function largestTerms({ coefficients }: PrimeFit, count: number): number[] {
  const positions = [...coefficients.keys()].filter((position) => position > 0 && coefficients[position] !== 0);
  return positions.sort((a, b) => Math.abs(coefficients[b]) - Math.abs(coefficients[a])).slice(0, count);
}

/** `used` are the predictors in the fit's order. */
export function imputationExhibits(fit: PrimeFit, used: Column[]): Exhibit[] {
  if (used.every(({ missingCount }) => missingCount === 0)) return [];
  const table: Exhibit = {
    kind: 'table',
    title: 'Donors',
    caption:
      'Medians over the gaps of each column. Effective donors is how many equally weighted ones would be as precise. ' +
      'With too few donors, a gap is matched on fewer of its columns, or at last given the mean.',
    columns: [
      { heading: 'Column', format: 'text' },
      { heading: 'Imputed', format: 'count' },
      { heading: 'Donors', format: 'count' },
      { heading: 'Effective donors', format: 'number' },
      { heading: 'Fewer columns', format: 'count' },
      { heading: 'Given the mean', format: 'count' },
    ],
    rows: fit.records.flatMap(({ counts, effective, relaxed, unmatched }, j) =>
      counts.length === 0
        ? []
        : [
            [
              columnLabel(used[j]),
              counts.length,
              Math.round(median(counts)),
              median(effective).toFixed(1),
              relaxed,
              unmatched,
            ],
          ],
    ),
  };
  return [table, ...bandwidthPlot(fit), ...tuningTable(fit)];
}

function bandwidthPlot(fit: PrimeFit): Exhibit[] {
  const shown = largestTerms(fit, MOST_PANELS);
  if (shown.length === 0) return [];
  const points = shown.flatMap((position) => {
    const { label, scale } = fit.terms[position];
    return fit.byBandwidth.map(({ bandwidth, coefficients }) => ({
      panel: label,
      x: bandwidth,
      y: coefficients[position] / scale,
    }));
  });
  return [
    {
      kind: 'plot',
      countFree: true,
      title: 'Coefficients against the bandwidth',
      caption:
        `${shown.length < fit.terms.length - 1 ? 'The strongest terms' : 'Each term'}, from half to twice the bandwidth ` +
        'used. A change that is large beside the estimate shows that it rests on this choice.',
      x: { title: 'Bandwidth' },
      y: { title: 'Coefficient' },
      series: [{ name: 'Coefficient', mark: 'line and points', points }],
      rules: [{ axis: 'x', value: fit.bandwidth }],
    },
  ];
}

function tuningTable({ tuning, bandwidth: chosen }: PrimeFit): Exhibit[] {
  if (!tuning) return [];
  return [
    {
      kind: 'table',
      title: 'Choice of the bandwidth',
      caption: 'The root mean squared error, in SDs, in predicting observed values that were hidden one at a time.',
      columns: [
        { heading: 'Bandwidth', format: 'number' },
        { heading: 'Error', format: 'number' },
        { heading: 'Chosen', format: 'text' },
      ],
      rows: tuning.map(({ bandwidth, error }) => [bandwidth, error, bandwidth === chosen ? 'Yes' : '']),
    },
  ];
}

export interface Selection {
  column: Column;
  isSelected: boolean;
  frequency: number;
}

/** `selections` are in falling order of frequency. */
export function lassoExhibits(fit: PrimeFit, selections: Selection[]): Exhibit[] {
  if (!fit.lasso) return [];
  const { path, errors, standardErrors, penalty } = fit.lasso;
  const x = { title: 'Penalty', format: 'ratio' } as const;
  const rules = penalty > 0 ? [{ axis: 'x' as const, value: penalty, label: 'Used' }] : [];
  const entered = [...path[0].coefficients.keys()].map((slope) => slope + 1);
  const strongest = largestTerms(fit, MOST_NAMED_PATHS);
  const paths = [
    ...strongest,
    ...entered.filter((position) => !strongest.includes(position)).slice(0, MOST_FREQUENCIES),
  ];
  return [
    {
      kind: 'ranges',
      leading: true,
      countFree: true,
      title: 'Selection frequencies',
      caption:
        'The share of bootstrap samples that selected each column, at the same penalty. Grey columns were not ' +
        `selected. These are not p-values.${selections.length > MOST_FREQUENCIES ? ` The first ${MOST_FREQUENCIES} are shown.` : ''}`,
      x: { title: 'Selected in', format: 'percent', domain: [0, 1] },
      rows: selections.slice(0, MOST_FREQUENCIES).map(({ column, isSelected, frequency }) => ({
        label: columnLabel(column),
        value: frequency,
        muted: !isSelected,
      })),
    },
    {
      kind: 'plot',
      countFree: true,
      title: 'Lasso path',
      caption: 'Each coefficient, per SD of its term, shrinks to zero as the penalty grows.',
      x,
      y: { title: 'Coefficient per SD' },
      series: paths.map((position) => ({
        name: strongest.includes(position) ? fit.terms[position].label : 'Other terms',
        mark: strongest.includes(position) ? 'line' : 'dashed line',
        points: path.map((step) => ({ x: step.penalty, y: step.coefficients[position - 1] })),
      })),
      rules,
    },
    {
      kind: 'plot',
      countFree: true,
      title: 'Cross-validation',
      caption: 'The error in predicting held-out rows, with one standard error either side.',
      x,
      y: { title: 'Mean squared error' },
      series: [
        {
          name: 'Held-out error',
          mark: 'line',
          points: path.map((step, k) => ({
            x: step.penalty,
            y: errors[k],
            lower: errors[k] - standardErrors[k],
            upper: errors[k] + standardErrors[k],
          })),
        },
      ],
      rules,
    },
  ];
}
