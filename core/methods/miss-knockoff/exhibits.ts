import { countOf, formatCount, formatSignificant, listOf } from '../../common/words';
import { sortedQuantile } from '../../compute/order-statistics';
import type { CellFormat, Exhibit, PlotExhibit, RangesExhibit, TableExhibit } from '../../models/exhibit';
import { CHART_ROWS, formatRate, MOST_UNSELECTED_ROWS } from '../../models/selection/words';
import { columnLabel } from '../../table/column';
import { meets } from './aggregate';
import { NEIGHBOUR_CORRELATION, type Run, type Variable } from './run';

const MOST_CURVE_POINTS = 300;

export function exhibitsOf(run: Run): Exhibit[] {
  return [statisticChart(run), variableTable(run), ...standInTable(run), ...fdrChart(run)];
}

const sortedDraws = ({ draws }: Run, { index }: Variable): Float64Array =>
  Float64Array.from(draws, ({ w }) => w[index]).sort();

/** The Benjamini-Hochberg list of the likelihood fit. */
export function listedByLikelihood({ opinion, variables, options }: Run): Variable[] | undefined {
  return opinion && 'adjusted' in opinion
    ? variables.filter(({ index }) => meets(opinion.adjusted[index], options.fdr))
    : undefined;
}

function statisticChart(run: Run): RangesExhibit {
  const { variables, verdict, draws } = run;
  const shown = variables.filter(({ selected }, place) => place < CHART_ROWS || selected);
  const which =
    shown.length < variables.length
      ? `${shown.length} of the ${formatCount(variables.length)} variables`
      : 'Each variable';
  return {
    kind: 'ranges',
    leading: true,
    countFree: true,
    title: 'Each variable against its decoy',
    caption:
      `${which}: the bar is the median W and the line its range over ${countOf(draws.length, 'draw')}. W is above zero where ` +
      ('a variable beats its decoy. ' +
        `${verdict.threshold === undefined ? '' : 'The dotted line is the threshold. '}Any in colour were selected.`),
    x: { title: 'W, the lead over the decoy' },
    ...(verdict.threshold !== undefined && { rules: [verdict.threshold] }),
    rows: shown.map((variable) => {
      const { column, median, selected } = variable;
      const values = sortedDraws(run, variable);
      return {
        label: columnLabel(column),
        value: median,
        box: [Math.min(median, 0), Math.max(median, 0)],
        whiskers: [values[0], values[values.length - 1]],
        muted: !selected,
      };
    }),
  };
}

function variableTable(run: Run): TableExhibit {
  const { variables, verdict, draws, opinion, contest } = run;
  const { threshold, adjusted } = verdict;
  const second = opinion && 'adjusted' in opinion ? opinion.adjusted : undefined;
  const listed = listedByLikelihood(run) ?? [];
  const last = variables.filter(({ selected }) => selected).length + MOST_UNSELECTED_ROWS;
  const shown = variables.filter((variable, place) => place < last || listed.includes(variable));
  const spread = (variable: Variable): number => {
    const values = sortedDraws(run, variable);
    return sortedQuantile(values, 0.75) - sortedQuantile(values, 0.25);
  };
  const passes = ({ index }: Variable): string =>
    `${draws.filter(({ w }) => w[index] >= (threshold ?? Infinity)).length} of ${draws.length}`;
  const fields: [
    heading: string,
    format: CellFormat,
    cell: false | undefined | ((variable: Variable) => string | number),
  ][] = [
    ['Variable', 'text', ({ column }) => columnLabel(column)],
    [
      'Status',
      'text',
      ({ selected, standsInFor }) =>
        !selected ? 'Not selected' : standsInFor.length > 0 ? 'Selected, flagged' : 'Selected',
    ],
    ['Draws passing', 'text', threshold !== undefined && passes],
    ['Median W', 'number', ({ median }) => median],
    ['IQR of W', 'number', draws.length > 1 && spread],
    ['Adjusted p', 'pValue', adjusted && (({ index }) => adjusted[index])],
    ['Missing', 'percent', ({ column }) => column.missingCount / contest.sample.rows.length],
    ['Likelihood p', 'pValue', second && (({ index }) => second[index])],
  ];
  const kept = fields.flatMap(([heading, format, cell]) => (cell ? [{ heading, format, cell }] : []));
  return {
    kind: 'table',
    leading: true,
    title: 'Variables',
    caption:
      'W ranks the variables; it is not an effect size.' +
      (second
        ? ` “Likelihood p” is from a regression by EM, adjusted by Benjamini-Hochberg: its list is those at or under ${run.options.fdr}.`
        : '') +
      (shown.length < variables.length
        ? ` Not listed: ${countOf(variables.length - shown.length, 'weaker variable')}.`
        : ''),
    columns: kept.map(({ heading, format }) => ({ heading, format })),
    rows: shown.map((variable) => kept.map(({ cell }) => cell(variable))),
  };
}

function standInTable({ variables }: Run): TableExhibit[] {
  const flagged = variables.filter(({ standsInFor }) => standsInFor.length > 0);
  if (flagged.length === 0) return [];
  return [
    {
      kind: 'table',
      title: 'Flagged selections',
      caption:
        `Each is correlated beyond ${NEIGHBOUR_CORRELATION} with a selected variable that has gaps, and may have ` +
        'been selected only for what it says about those gaps.',
      columns: ['Variable', 'May stand in for'].map((heading) => ({ heading, format: 'text' })),
      rows: flagged.map(({ column, standsInFor }) => [columnLabel(column), listOf(standsInFor.map(columnLabel))]),
    },
  ];
}

function fdrChart({ verdict: { curve, threshold }, options }: Run): PlotExhibit[] {
  if (curve.length === 0) return [];
  const stride = Math.ceil(curve.length / MOST_CURVE_POINTS);
  const points = curve
    .filter((point, place) => place % stride === 0 || point.threshold === threshold)
    .map((point) => ({ x: point.threshold, y: Math.min(point.fdr, 1) }));
  return [
    {
      kind: 'plot',
      countFree: true,
      title: 'How the threshold was set',
      caption:
        'The share of false selections that the decoys suggest at each threshold. The smallest that meets the target is used.',
      x: { title: 'Threshold for W' },
      y: { title: 'Estimated false discovery rate', format: 'percent' },
      series: [{ name: 'Estimate', mark: 'line', points }],
      rules: [
        { axis: 'y', value: options.fdr, label: `Target ${formatRate(options.fdr)}` },
        ...(threshold === undefined
          ? []
          : [{ axis: 'x' as const, value: threshold, label: `Threshold ${formatSignificant(threshold)}` }]),
      ],
    },
  ];
}
