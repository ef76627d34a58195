import { countOf, formatCount, formatSignificant, listOf } from '../../common/words';
import { sortedQuantile } from '../../compute/order-statistics';
import type { CellFormat, Exhibit, PlotExhibit, RangesExhibit, TableExhibit } from '../../models/exhibit';
import { histogram } from '../../models/histogram';
import { CHART_ROWS, formatRate, MOST_UNSELECTED_ROWS } from '../../models/selection/words';
import { columnLabel } from '../../table/column';
import type { Doubt } from './confirm';
import { misfits, type Fit } from './fit';
import { adjustedPValue, type Ranked } from './selection';

const MOST_PATIENTS = 10;
const BINS = 20;

const DOUBTS: Record<Doubt, string> = {
  'not significant': 'Selected only',
  'too few rows': 'Selected, too few rows',
  redundant: 'Selected, redundant',
};

export function exhibitsOf(fit: Fit): Exhibit[] {
  return [coefficientChart(fit), variableTable(fit), ...nullChart(fit), ...misfitTable(fit)];
}

function coefficientChart({ sample, search, ranked, kept, threshold, settings }: Fit): RangesExhibit {
  const shown = ranked.filter((variable, place) => place < CHART_ROWS || kept.includes(variable));
  const hasSpread = search.coefficients.length > 1;
  const which =
    shown.length < ranked.length ? `${shown.length} of the ${formatCount(ranked.length)} variables` : 'Each variable';
  const spread = hasSpread ? `: median, quartiles and range over ${search.coefficients.length} searches` : '';
  return {
    kind: 'ranges',
    leading: true,
    title: 'Strength of each variable in the search',
    caption:
      `${which}, strongest first${spread}. Those beyond the dotted lines were selected` +
      `${settings.confirm ? ', and those in colour were then confirmed' : ''}. A factor is shown by its strongest level.`,
    x: { title: `Change in ${columnLabel(sample.outcome)} per SD of the variable` },
    rules: [-threshold * sample.outcomeScale, threshold * sample.outcomeScale],
    rows: shown.map((variable) => {
      const values = Float64Array.from(
        search.coefficients,
        (beta) => beta[variable.strongest] * sample.outcomeScale,
      ).sort();
      const at = (probability: number): number => sortedQuantile(values, probability);
      return {
        label: sample.terms[variable.strongest].label,
        value: at(0.5),
        ...(hasSpread && { box: [at(0.25), at(0.75)], whiskers: [at(0), at(1)] }),
        muted: !kept.includes(variable),
      };
    }),
  };
}

function statusOf(variable: Ranked, { doubts, settings }: Fit): string {
  if (!variable.isSelected) return 'Not selected';
  const doubt = doubts.get(variable);
  return doubt ? DOUBTS[doubt] : settings.confirm ? 'Confirmed' : 'Selected';
}

function variableTable(fit: Fit): TableExhibit {
  const { sample, search, ranked, selected, kept, doubts, quantile, settings } = fit;
  const hasScores = settings.dictionaries > 0;
  const agreement = ({ strongest, median }: Ranked): number | null =>
    median === 0
      ? null
      : search.coefficients.filter((beta) => beta[strongest] * median > 0).length / settings.dictionaries;
  const fields: [heading: string, format: CellFormat, cell: false | ((variable: Ranked) => string | number | null)][] =
    [
      ['Variable', 'text', ({ strongest }) => sample.terms[strongest].label],
      ['Status', 'text', (variable) => statusOf(variable, fit)],
      ['Direction', 'text', ({ median }) => (median === 0 ? null : median > 0 ? 'Higher' : 'Lower')],
      ['Missing', 'percent', ({ column }) => column.missingCount / sample.rows.length],
      ['Score', 'number', hasScores && (({ median }) => median / search.noiseScale)],
      ['Per SD', 'number', !hasScores && (({ median }) => median * sample.outcomeScale)],
      ['Adjusted p', 'pValue', quantile !== undefined && (({ median }) => adjustedPValue(search, median))],
      ['Same sign', 'percent', hasScores && agreement],
    ];
  const present = fields.flatMap(([heading, format, cell]) => (cell ? [{ heading, format, cell }] : []));
  const shown = [
    ...kept,
    ...ranked.slice(0, selected.length + MOST_UNSELECTED_ROWS).filter((variable) => !kept.includes(variable)),
  ];
  const has = (doubt: Doubt): boolean => [...doubts.values()].includes(doubt);
  const caption = [
    'Direction is that of the outcome as the variable rises, or against the reference level.',
    has('not significant') && '“Selected only” failed the confirmation, and may stand in for a correlated variable.',
    has('too few rows') && '“Too few rows” were complete to test it.',
    has('redundant') && '“Redundant” can be worked out from other selected variables.',
    hasScores && 'The score is the coefficient over the noise level; “same sign” is the share of searches that agree.',
    quantile !== undefined &&
      `The adjusted p allows for all the variables, and cannot fall below 1 in ${settings.nullDraws + 1}.`,
    shown.length < ranked.length && `Not listed: ${countOf(ranked.length - shown.length, 'weaker variable')}.`,
  ];
  return {
    kind: 'table',
    leading: true,
    title: 'Variables',
    caption: caption.filter(Boolean).join(' '),
    columns: present.map(({ heading, format }) => ({ heading, format })),
    rows: shown.map((variable) => present.map(({ cell }) => cell(variable))),
  };
}

function nullChart({ search, quantile, settings }: Fit): PlotExhibit[] {
  if (quantile === undefined) return [];
  const scores = search.nullScores.filter(Number.isFinite);
  return [
    {
      kind: 'plot',
      title: 'How the threshold was set',
      caption:
        `The largest score of any variable, for each of ${settings.nullDraws} outcomes of pure noise. ` +
        `Noise passes the dotted line at most ${formatRate(settings.alpha)} of the time.`,
      x: { title: 'Largest score, ignoring its sign' },
      y: { title: 'Noise outcomes', format: 'count' },
      series: [histogram('Noise outcomes', scores, [0, Math.max(...scores) || 1], BINS)],
      rules: [{ axis: 'x', value: quantile, label: `Threshold ${formatSignificant(quantile)}` }],
    },
  ];
}

function misfitTable(fit: Fit): TableExhibit[] {
  const sizes = misfits(fit);
  const worst = [...sizes.keys()]
    .filter((row) => sizes[row] !== 0)
    .sort((first, second) => Math.abs(sizes[second]) - Math.abs(sizes[first]))
    .slice(0, MOST_PATIENTS);
  if (worst.length === 0) return [];
  const lacking = (row: number): string[] =>
    fit.selected.filter(({ column }) => Number.isNaN(column.values[row])).map(({ column }) => columnLabel(column));
  return [
    {
      kind: 'table',
      patientLevel: true,
      title: fit.settings.outliers ? 'Patients who fit worst' : 'Patients with gaps who fit worst',
      caption:
        'The part of the outcome that the search set aside, in its own units. A large value suggests that a missing ' +
        'value was far from the mean, or that the outcome is unusual or mistyped.',
      columns: [
        { heading: 'Data row', format: 'count' },
        { heading: 'Set aside', format: 'number' },
        { heading: 'Selected variables missing', format: 'text' },
      ],
      rows: worst.map((row) => [fit.sample.rows[row] + 1, sizes[row], listOf(lacking(row), 'and', 4) || 'None']),
    },
  ];
}
