import { countOf, formatCount, formatPercent, listOf } from '../../common/words';
import type { Exhibit, PlotExhibit, RangesExhibit, TableExhibit } from '../../models/exhibit';
import type { CorrelatedGroup } from '../../models/selection/correlations';
import type { Candidate, Sample } from '../../models/selection/sample';
import { CHART_ROWS, MOST_UNSELECTED_ROWS } from '../../models/selection/words';
import { columnLabel } from '../../table/column';
import { HIGH_CORRELATION } from './check';
import { BURN_IN, type SlopeFit } from './fit';
import type { Options } from './options';
import type { HeldOut } from './predict';

export interface Run {
  sample: Sample;
  options: Options;
  fit: SlopeFit;
  heldOut?: HeldOut;
  groups: CorrelatedGroup<Candidate>[];
}

const MOST_TRACES = 6;

/** Positions of the terms: those selected first, by their size, and then the others by their probability. */
export function rankTerms({ selected, inclusion, coefficients }: SlopeFit): number[] {
  const size = (j: number): number => Math.abs(coefficients[j]);
  return [...inclusion.keys()].sort(
    (j, k) => Number(selected[k]) - Number(selected[j]) || size(k) - size(j) || inclusion[k] - inclusion[j],
  );
}

/** SLOBE keeps any non-zero coefficient, even one that its own prior takes for noise. */
export const isDoubtful = ({ selected, inclusion }: SlopeFit, term: number): boolean =>
  selected[term] && inclusion[term] < 0.5;

export function exhibitsOf(run: Run): Exhibit[] {
  const order = rankTerms(run.fit);
  return [
    inclusionChart(run, order),
    termTable(run, order),
    ...groupTable(run),
    ...errorTable(run),
    ...traces(run, order),
  ];
}

function inclusionChart({ sample, fit, options }: Run, order: number[]): RangesExhibit {
  const shown = order.filter((j, place) => place < CHART_ROWS || fit.selected[j]);
  const drawn = options.variant === 'abslope';
  return {
    kind: 'ranges',
    leading: true,
    countFree: true,
    title: 'Inclusion probabilities',
    caption:
      'How likely the model finds it that each term ' +
      `matters${shown.length < order.length ? `, for ${shown.length} of ${formatCount(order.length)}` : ''}. ` +
      `Those in colour were selected: ${drawn ? 'their probability is over a half' : 'their coefficient is not zero'}.`,
    x: { title: 'Inclusion probability', format: 'percent', domain: [0, 1] },
    ...(drawn && { rules: [0.5] }),
    rows: shown.map((j) => ({
      label: sample.terms[j].label,
      value: fit.inclusion[j],
      box: [0, fit.inclusion[j]],
      muted: !fit.selected[j],
    })),
  };
}

function termTable({ sample, fit, heldOut }: Run, order: number[]): TableExhibit {
  const shown = order.slice(0, fit.selected.filter(Boolean).length + MOST_UNSELECTED_ROWS);
  const missing = sample.candidates.flatMap(({ column, positions }) =>
    positions.map(() => column.missingCount / sample.rows.length),
  );
  return {
    kind: 'table',
    leading: true,
    title: 'Variables',
    caption:
      `A coefficient is the change in ${columnLabel(sample.outcome)} per unit, or against the reference level. ` +
      'The method gives no intervals.' +
      (heldOut ? ' “Folds” is the share of the cross-validation fits that selected the term.' : '') +
      (shown.length < order.length ? ` Not listed: ${countOf(order.length - shown.length, 'weaker term')}.` : ''),
    columns: [
      { heading: 'Variable', format: 'text' },
      { heading: 'Status', format: 'text' },
      { heading: 'Inclusion probability', format: 'text' },
      ...(heldOut ? [{ heading: 'Folds', format: 'text' as const }] : []),
      { heading: 'Coefficient', format: 'number' },
      { heading: 'Per SD', format: 'number' },
      { heading: 'Missing', format: 'percent' },
    ],
    rows: shown.map((j) => {
      const b = fit.coefficients[j] * sample.outcomeScale;
      const sizes = fit.selected[j]
        ? [b / (fit.scales[j] * sample.terms[j].scale), b / Math.sqrt(sample.rows.length - 1)]
        : [null, null];
      const folds = heldOut ? [formatPercent(Number(heldOut.selectedShare[j].toFixed(6)))] : [];
      return [
        sample.terms[j].label,
        !fit.selected[j] ? 'Not selected' : isDoubtful(fit, j) ? 'Selected, doubtful' : 'Selected',
        formatPercent(Math.min(fit.inclusion[j], 0.999)),
        ...folds,
        ...sizes,
        missing[j],
      ];
    }),
  };
}

function groupTable({ groups, fit }: Run): TableExhibit[] {
  if (groups.length === 0) return [];
  const labels = (members: Candidate[]): string =>
    listOf(
      members.map(({ column }) => columnLabel(column)),
      'and',
      12,
    );
  return [
    {
      kind: 'table',
      title: 'Correlated groups',
      caption: `Variables joined by correlations beyond ${HIGH_CORRELATION}. One that is selected may stand in for another.`,
      columns: [
        { heading: 'Variables', format: 'text' },
        { heading: 'Largest correlation', format: 'number' },
        { heading: 'Selected', format: 'text' },
      ],
      rows: groups.map(({ members, largest }) => [
        labels(members),
        largest,
        labels(members.filter(({ positions }) => positions.some((j) => fit.selected[j]))) || 'None',
      ]),
    },
  ];
}

function errorTable({ heldOut, sample, options }: Run): TableExhibit[] {
  if (!heldOut) return [];
  return [
    {
      kind: 'table',
      title: 'Error in predicting held-out rows',
      caption:
        `In units of ${columnLabel(sample.outcome)}, by ${options.folds}-fold cross-validation of the whole ` +
        'selection. Gaps in a held-out row are filled without its outcome.',
      columns: [
        { heading: 'Prediction', format: 'text' },
        { heading: 'Root mean squared error', format: 'number' },
      ],
      rows: [
        ['The selected variables', Math.sqrt(heldOut.error) * sample.outcomeScale],
        ['The mean alone', Math.sqrt(heldOut.baseline) * sample.outcomeScale],
      ],
    },
  ];
}

function traces({ sample, fit, options }: Run, order: number[]): PlotExhibit[] {
  const shown = order.filter((j) => fit.selected[j]).slice(0, MOST_TRACES - 1);
  const points = fit.trace.flatMap(({ slopes, sigma }, x) => [
    { x, y: sigma * sample.outcomeScale, panel: 'Noise SD' },
    ...shown.map((j) => ({
      x,
      y: (slopes[j] * sample.outcomeScale) / sample.terms[j].scale,
      panel: sample.terms[j].label,
    })),
  ]);
  return [
    {
      kind: 'plot',
      countFree: true,
      title: 'How the fit settled',
      caption:
        'The noise SD and the coefficients of the strongest terms, from the starting lasso on. Each should level off.',
      trace: true,
      x: { title: 'Iteration' },
      y: { title: 'Estimate' },
      series: [{ name: 'Estimate', mark: 'line', points }],
      ...(options.variant === 'abslope' && { rules: [{ axis: 'x', value: BURN_IN }] }),
    },
  ];
}
