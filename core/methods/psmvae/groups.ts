import { countOf, formatSignificant } from '../../common/words';
import { observedMoments, range } from '../../compute/vector';
import { columnLabel, takeRows, type Column } from '../../table/column';
import { adjustedRandIndex, crossTable } from '../../models/agreement';
import type { Exhibit } from '../../models/exhibit';
import type { Remarks } from '../../models/neural/diagnostics';
import type { Fit, FitContext } from '../../models/neural/network';
import { overRows } from '../../models/neural/row-pass';
import { summaryOf } from '../../models/neural/twin-means';
import { outputColumn } from '../../models/row-outputs';
import type { PatternSetNetwork } from './network';

export interface Membership {
  /** For each group, largest first, every row's probability. */
  probabilities: Float64Array[];
  /** Each row's likeliest group. */
  groups: Float64Array;
}

const DRAWS_PER_GROUP = 20;
const SMALL_GROUP = 0.01;
const FEWEST_FOR_MEAN = 5;
const GOOD_AGREEMENT = 0.7;

/** A row's membership of a group is the summed weight of that group's candidates. */
export function membershipOf(
  { network, table }: Pick<Fit<PatternSetNetwork>, 'network' | 'table'>,
  context: FitContext,
  draws = DRAWS_PER_GROUP,
): Membership {
  const k = network.architecture.groups;
  const rows = range(table.rowCount);
  const [shares] = overRows(
    { rows, chunk: 10_000 / (draws * k), stage: 'Placing patients in groups' },
    (units, noise) => {
      const weights = network
        .propose(table.batch(units), draws * k, noise)
        .logWeights.transpose()
        .softmax();
      return [weights.reshape([units.size, draws, k]).sum(1)];
    },
    context,
  );
  const likeliest = rows.map((row) => {
    const own = shares.subarray(row * k, (row + 1) * k);
    return own.indexOf(Math.max(...own));
  });
  const sizes = Array.from(range(k), (group) => likeliest.filter((other) => other === group).length);
  const order = [...range(k)].sort((first, second) => sizes[second] - sizes[first]);
  return {
    probabilities: order.map((group) => Float64Array.from(rows, (row) => Math.min(shares[row * k + group], 1))),
    groups: Float64Array.from(likeliest, (group) => order.indexOf(group)),
  };
}

/** `restarts` are the memberships of further fits from other starting weights. */
export function describeGroups(
  columns: readonly Column[],
  { probabilities, groups }: Membership,
  restarts: Membership[],
): Remarks {
  const k = probabilities.length;
  const all = probabilities.map((_, group) => ({
    name: `Group ${group + 1}`,
    rows: range(groups.length).filter((row) => groups[row] === group),
  }));
  const shown = all.filter(({ rows }) => rows.length >= SMALL_GROUP * groups.length);
  const agreements = restarts.map((other) => adjustedRandIndex(crossTable(groups, other.groups, k)));
  const agreement = restarts.length > 0 ? Math.min(...agreements) : undefined;
  const index = formatSignificant(agreement ?? 1, 2);
  return {
    statistics: { groupsShown: shown.length, ...(agreement !== undefined && { restartAgreement: agreement }) },
    exhibits: groupExhibits(columns, shown, probabilities),
    details:
      agreement === undefined
        ? []
        : [
            {
              label: 'Agreement between restarts',
              value: `${index} (lowest adjusted Rand index of ${restarts.length}; 1 is the same groups)`,
            },
          ],
    warnings: [
      ...(shown.length === 1
        ? ['Nearly all patients fell into one group, so the network found no distinct ways of being recorded.']
        : []),
      ...(agreement !== undefined && agreement < GOOD_AGREEMENT
        ? [
            `Training again from other starting weights gave different groups (adjusted Rand index ${index}), so ` +
              'do not read meaning into them.',
          ]
        : []),
    ],
    adjustments:
      shown.length < k
        ? [`Not shown, for holding under 1% of the patients: ${countOf(k - shown.length, 'group')} of ${k}.`]
        : [],
    rowOutputs: [
      outputColumn(
        '.group',
        groups,
        all.map((_, group) => String(group + 1)),
      ),
      ...probabilities.map((values, group) => outputColumn(`.group_probability_${group + 1}`, values)),
    ],
  };
}

function groupExhibits(
  columns: readonly Column[],
  shown: { name: string; rows: Int32Array }[],
  probabilities: Float64Array[],
): Exhibit[] {
  const count = probabilities[0].length;
  return [
    {
      kind: 'table',
      title: 'Groups',
      caption:
        'Each patient is counted in their likeliest group. Groups share a way of being recorded; they are not clinical subtypes.',
      columns: [
        { heading: 'Group', format: 'text' },
        { heading: 'Patients', format: 'count' },
        { heading: 'Share', format: 'percent' },
        { heading: 'Mean probability of membership', format: 'number' },
      ],
      rows: shown.map(({ name, rows }, group) => [
        name,
        rows.length,
        rows.length / count,
        rows.reduce((total, row) => total + probabilities[group][row], 0) / rows.length,
      ]),
    },
    {
      kind: 'heat map',
      title: 'Gaps by group',
      caption: 'The share of each group that lacks each column.',
      shading: 'missing',
      columns: shown.map(({ name }) => name),
      rows: columns
        .filter(({ missingCount }) => missingCount > 0)
        .map((column) => ({
          label: columnLabel(column),
          cells: shown.map(({ rows }) => ({ value: takeRows(column, rows).missingCount / rows.length })),
        })),
    },
    {
      kind: 'table',
      title: 'Observed means by group',
      caption: `Of the recorded values, in each column's own units. Blank where fewer than ${FEWEST_FOR_MEAN} were recorded.`,
      columns: [
        { heading: 'Column', format: 'text' },
        ...shown.map(({ name }) => ({ heading: name, format: 'number' as const })),
      ],
      rows: columns.map((column) => {
        const { label, code } = summaryOf(column);
        const moments = shown.map(({ rows }) => observedMoments(takeRows(column, rows).values.map(code)));
        return [label, ...moments.map(({ count: recorded, mean }) => (recorded < FEWEST_FOR_MEAN ? null : mean))];
      }),
    },
  ];
}
