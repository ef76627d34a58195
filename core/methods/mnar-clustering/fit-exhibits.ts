import { countOf, formatCount, formatPercent } from '../../common/words';
import { range } from '../../compute/vector';
import type { Exhibit, Series } from '../../models/exhibit';
import { histogram } from '../../models/histogram';
import { adjustedRandIndex, matchLabels } from '../../models/agreement';
import { bestOf, type Candidate } from './candidate';
import { SURE } from './classify';
import type { Clustering } from './fit';
import { MODEL_NAMES, modelLabel } from './models';
import { subgroupName } from './profile-exhibits';

/** How the subgroups were chosen, and how far to trust them. */

/** More lines than this cannot be told apart by colour. */
const MOST_LINES = 5;
const MOST_LISTED = 15;
const MOST_TRACE_POINTS = 200;
const BINS = 20;

function byModel({ candidates }: Clustering): Candidate[][] {
  return MODEL_NAMES.map((name) => candidates.filter(({ model }) => model === name)).filter((own) => own.length > 0);
}

export function choiceExhibits(fit: Clustering): Exhibit[] {
  const { chosen, constant, scope } = fit;
  const groups = byModel(fit);
  const ranked = groups.toSorted((first, second) => bestOf(second).icl - bestOf(first).icl);
  const drawn = groups.filter((own) => own[0].model === 'MCAR' || ranked.indexOf(own) < MOST_LINES - 1);
  const plot: Exhibit = {
    kind: 'plot',
    title: 'Choosing the number of subgroups',
    caption:
      'ICL rewards fit, simplicity and clear separation; higher is better.' +
      (drawn.length < groups.length ? ' The best models are drawn, with the one that ignores the gaps.' : ''),
    x: { title: 'Number of subgroups', format: 'count' },
    y: { title: 'ICL' },
    series: drawn.map((own) => ({
      name: modelLabel(own[0].model),
      mark: 'line and points',
      points: own.map(({ mixture, icl }) => ({ x: mixture.length, y: icl + constant })),
    })),
    rules: [{ axis: 'x', value: chosen.mixture.length, label: 'Chosen' }],
  };
  const table: Exhibit = {
    kind: 'table',
    title: 'Models of the gaps',
    caption:
      'The best fit of each. ICL compares assumed models: it cannot prove that values are missing not at random.',
    columns: [
      { heading: 'Model', format: 'text' },
      { heading: 'Subgroups', format: 'count' },
      { heading: 'Parameters', format: 'count' },
      { heading: 'Log likelihood', format: 'number' },
      { heading: 'ICL', format: 'number' },
    ],
    rows: ranked
      .map(bestOf)
      .map((best) => [
        `${best === chosen ? 'Chosen: ' : ''}${modelLabel(best.model)}`,
        best.mixture.length,
        best.parameters,
        ...[best.logLikelihood, best.icl].map((value) => formatCriterion(value + constant)),
      ]),
  };
  return [...(scope.clusterCounts.length > 1 ? [plot] : []), ...(groups.length > 1 ? [table] : [])];
}

export function formatCriterion(value: number): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: 1, maximumFractionDigits: 1 }).replace('-', '−');
}

export function certaintyExhibits({ certainty, labels, memberships }: Clustering): Exhibit[] {
  if (memberships.length === 1) return [];
  const bars = histogram('Patients', certainty, [0, 1], BINS);
  const plot: Exhibit = {
    kind: 'plot',
    title: 'How surely patients are placed',
    caption: 'The probability of each patient’s likeliest subgroup, if the model is right.',
    x: { title: 'Probability of the likeliest subgroup', format: 'percent' },
    y: { title: 'Patients', format: 'count' },
    series: [{ ...bars, points: bars.points.slice(Math.floor(BINS / memberships.length)) }],
    rules: [{ axis: 'x', value: SURE, label: 'Uncertain below' }],
  };
  const doubtful = [...range(labels.length)].filter((row) => certainty[row] < SURE);
  if (doubtful.length === 0) return [plot];
  const listed = doubtful.sort((first, second) => certainty[first] - certainty[second]).slice(0, MOST_LISTED);
  const table: Exhibit = {
    kind: 'table',
    title: 'The least certain patients',
    caption:
      `${formatCount(listed.length)} of the ${countOf(doubtful.length, 'row')} placed with a probability under ` +
      `${formatPercent(SURE)}. The exported rows flag them all.`,
    patientLevel: true,
    columns: [
      { heading: 'Row', format: 'count' },
      ...memberships.map((_, k) => ({ heading: subgroupName(k), format: 'percent' as const })),
    ],
    rows: listed.map((row) => [row + 1, ...memberships.map((own) => own[row])]),
  };
  return [plot, table];
}

export function agreementTable({ againstIgnoring: table }: Clustering): Exhibit[] {
  if (!table) return [];
  const matches = matchLabels(table);
  return [
    {
      kind: 'table',
      title: 'If the gaps were ignored',
      caption:
        'Patients by their subgroup here and their group (lettered) in a fit that ignores the gaps. The adjusted Rand ' +
        `index is ${adjustedRandIndex(table).toFixed(2)}, where 1 is the same grouping and 0 is chance.`,
      columns: [
        { heading: 'Subgroup', format: 'text' },
        ...matches.map((_, k) => ({ heading: `Group ${String.fromCharCode(65 + k)}`, format: 'count' as const })),
      ],
      rows: table.map((counts, k) => [subgroupName(k), ...matches.map((match) => counts[match])]),
    },
  ];
}

export function tracePlot({ chosen, constant }: Clustering): Exhibit[] {
  const { algorithm, trace, proportions } = chosen.course;
  const line = (name: string, values: number[]): Series => {
    const stride = Math.ceil(values.length / MOST_TRACE_POINTS);
    const points = values.map((y, index) => ({ x: index + 1, y }));
    return { name, mark: 'line', points: points.filter((_, index) => index % stride === 0) };
  };
  const shared = {
    kind: 'plot',
    title: 'Convergence',
    trace: true,
    x: { title: 'Iteration', format: 'count' },
  } as const;
  if (chosen.mixture.length === 1 && algorithm !== 'exact') return [];
  if (algorithm !== 'sem') {
    const values = trace.map((value) => value + constant);
    const caption = 'The log likelihood of the best start. It should level off.';
    return [{ ...shared, caption, y: { title: 'Log likelihood' }, series: [line('Log likelihood', values)] }];
  }
  const shares = chosen.mixture.map((_, k) => proportions.map((draw) => draw[k]));
  return [
    {
      ...shared,
      caption:
        'The share of each subgroup along the stochastic EM chain. The half that is averaged should show no drift.',
      y: { title: 'Share of patients', format: 'percent' },
      series: shares.map((values, k) => line(subgroupName(k), values)),
      rules: [{ axis: 'x', value: proportions.length / 2, label: 'Averaged from here' }],
    },
  ];
}
