import { countOf, formatCount } from '../../common/words';
import { range } from '../../compute/vector';
import { columnLabel, isFactor, isNotApplicable, type Column } from '../../table/column';
import type { Exhibit } from '../../models/exhibit';
import { stagesOf, type NeuralRun } from '../../models/neural/analysis';
import type { Remarks } from '../../models/neural/diagnostics';
import type { FitContext } from '../../models/neural/network';
import { overRows } from '../../models/neural/row-pass';
import { outputColumn } from '../../models/row-outputs';
import { informationCurve, REWARD_CHUNK, type InformationCurve } from './information-curve';
import type { ConsistentNetwork } from './network';
import { REWARD_DRAWS, rewardsOf } from './rewards';

const EXPORTED_RANKS = 3;
const NOT_ADVICE = 'This is statistical information, not clinical advice: it knows nothing of cost, risk or need.';

/** Each patient's gaps ranked by what they would tell about the target, and the cohort's information curve. */
export function describeNextMeasurements(
  { fit, problem }: NeuralRun<ConsistentNetwork>,
  { name, patientRow }: { name: string; patientRow: number | null },
  context: FitContext,
): Remarks {
  const { network, table } = fit;
  const { layout, columns, rowCount } = table;
  const target = layout.indexOf(name);
  const [curving, ranking] = stagesOf([1, 1], 1, context);
  const curve = informationCurve(fit, target, curving);

  const candidates = table.incomplete.filter((column) => column !== target);
  const isOpen = (row: number, column: number): boolean =>
    Number.isNaN(columns[column].values[row]) && !isNotApplicable(columns[column], row);
  const rows = range(rowCount).filter((row) => candidates.some((column) => isOpen(row, column)));
  const others = layout.codecs.map((_, column) => Number(column !== target));
  const [rewards] = overRows(
    { rows, chunk: REWARD_CHUNK / (REWARD_DRAWS * candidates.length), stage: 'Ranking next measurements' },
    (units, noise) => {
      const { x, observed } = table.batch(units);
      return [rewardsOf(network, { x, known: observed.mul(others), target, candidates }, noise)];
    },
    ranking,
  );
  const rankingAt = (index: number): { column: number; reward: number }[] =>
    candidates
      .map((column, place) => ({ column, reward: rewards[index * candidates.length + place] }))
      .filter(({ column }) => isOpen(rows[index], column))
      .sort((first, second) => second.reward - first.reward);

  const ranks = Array.from({ length: Math.min(EXPORTED_RANKS, candidates.length) }, () =>
    [0, 1].map(() => new Float64Array(rowCount).fill(NaN)),
  );
  let fullest = { index: -1, gaps: 0 };
  rows.forEach((row, index) => {
    const ranked = rankingAt(index);
    if (ranked.length > fullest.gaps) fullest = { index, gaps: ranked.length };
    ranked
      .slice(0, ranks.length)
      .forEach(({ column, reward }, rank) => ([ranks[rank][0][row], ranks[rank][1][row]] = [column, reward]));
  });
  const numberOf = (row: number): number => (problem.rows?.[row] ?? row) + 1;
  const shown = patientRow === null ? fullest.index : rows.findIndex((row) => numberOf(row) === patientRow);
  const names = columns.map((column) => column.name);

  const patient: Exhibit[] =
    shown < 0
      ? []
      : [
          {
            kind: 'table',
            title: `Next measurements for row ${formatCount(numberOf(rows[shown]))}`,
            caption:
              `This patient's gaps, by how much each would tell about ${columnLabel(columns[target])}, were that ` +
              `unknown. ${NOT_ADVICE}`,
            patientLevel: true,
            columns: [
              { heading: 'Column', format: 'text' },
              { heading: 'Information (nats)', format: 'number' },
            ],
            rows: rankingAt(shown).map(({ column, reward }) => [columnLabel(columns[column]), reward]),
          },
        ];
  return {
    exhibits: [...(curve ? curveExhibits(curve, columns, columns[target]) : []), ...patient],
    warnings: [
      ...(curve ? [] : [`Too few held-out rows have "${name}" to draw an information curve.`]),
      ...(shown < 0 && patientRow !== null
        ? ['The row that was chosen for ranking has no gap to rank, or was left out.']
        : []),
    ],
    notes: [
      `Next measurements are ranked by an approximation, which can fall below zero for a column that tells little. ${NOT_ADVICE}`,
    ],
    rowOutputs: ranks.flatMap(([chosen, information], rank) => [
      outputColumn(`.next_${rank + 1}`, chosen, names),
      outputColumn(`.next_${rank + 1}_information`, information),
    ]),
  };
}

function curveExhibits(curve: InformationCurve, columns: readonly Column[], target: Column): Exhibit[] {
  const points = (errors: number[]): { x: number; y: number }[] => errors.map((y, x) => ({ x, y }));
  return [
    {
      kind: 'plot',
      title: 'Information curve',
      caption:
        `The error in ${columnLabel(target)} for ${countOf(curve.patients, 'held-out patient')}, as their recorded ` +
        `values are revealed one at a time. ${NOT_ADVICE}`,
      countFree: true,
      x: { title: 'Values revealed', format: 'count' },
      y: { title: isFactor(target) ? 'RMSE of the probabilities' : 'RMSE in SDs, on the scale modelled' },
      series: [
        { name: 'Most informative first', mark: 'line and points', points: points(curve.ranked) },
        { name: 'In random order', mark: 'dashed line', points: points(curve.random) },
      ],
    },
    {
      kind: 'ranges',
      title: 'The first measurement',
      caption:
        `What each column alone would tell about ${columnLabel(target)}, when nothing else is known. The network ` +
        'seldom sees so little in training, so this is rough unless more is hidden then.',
      countFree: true,
      x: { title: 'Information (nats)' },
      rows: [...curve.firstRewards]
        .sort((first, second) => second.reward - first.reward)
        .slice(0, 15)
        .map(({ column, reward }) => ({ label: columnLabel(columns[column]), value: reward })),
      rules: [0],
    },
  ];
}
