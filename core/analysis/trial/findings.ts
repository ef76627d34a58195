import { countOf, formatCount, formatPercent, listOf } from '../../common/words';
import { MECHANISMS, type Mechanism } from '../../methods/vocabulary';
import type { Exhibit } from '../../models/exhibit';
import type { Findings } from '../../models/findings';
import type { Contender, Design } from './design';
import { STRENGTH } from './hiding';
import type { LineUp } from './line-up';
import { figureOf, rankScorecards, type Figure, type Measure } from './ranking';

/** Figures from the replicates that a method survived flatter it, so past this share of failures it is not ranked. */
const MOST_FAILURES = 0.1;

export interface Contest {
  design: Design;
  mechanism: Mechanism;
  replicates: number;
  /** The plan's own method comes first, and any yardstick last. */
  contenders: Contender[];
  /** Methods that answer the question but were not tried. */
  leftOut: LineUp['leftOut'];
}

export function describeContest({ design, mechanism, replicates, contenders, leftOut }: Contest): Findings {
  const eligible = contenders.filter(({ id, failures }) => id && failures.length <= MOST_FAILURES * replicates);
  const standings = rankScorecards(
    eligible.map(({ card }) => card),
    design.measures,
  );
  const ranked = eligible.map((contender, position) => ({ ...contender, ...standings[position], position }));
  const ordered = [
    ...ranked.sort((first, second) => first.rank - second.rank),
    ...contenders.filter((contender) => !eligible.includes(contender)),
  ];
  const best = ranked.filter(({ rank }) => rank === ranked[0].rank);
  const isTie = best.every(({ position }) =>
    best.every((other) => other.position === position || other.tiedWith.includes(position)),
  );
  const { replicateRows, tableRows } = design;
  const setting = `With values hidden under ${MECHANISMS[mechanism].name} in ${countOf(replicates, 'replicate')}`;

  return {
    rowsUsed: tableRows,
    exclusions: design.exclusions,
    headline: `${setting}, ${verdict(best, ranked.length, isTie, design.criteria)}.${secondaryRemark(best, design)}`,
    account:
      `Methods were compared on ${countOf(replicates, 'replicate')} of ${countOf(replicateRows, 'row')}, built from ` +
      `the study's own table. ${design.account} Values were hidden with the table's own patterns of gaps, ` +
      `${hidingWords(mechanism, design.drivers)}.`,
    estimates: [],
    comparisons: [],
    statistics: { replicates, replicateRows, ...statisticsOf(ordered, design.measures) },
    exhibits: [
      ...charts(ordered, design.measures),
      rankingTable(ordered, design),
      ...(design.exhibits?.(ordered, contenders[0]) ?? []),
      timeTable(ordered, replicates),
      ...(leftOut.length > 0 ? [leftOutTable(leftOut)] : []),
    ],
    details: [
      { label: 'Values hidden under', value: MECHANISMS[mechanism].name },
      { label: 'Replicates', value: `${formatCount(replicates)}, of ${countOf(replicateRows, 'row')} each` },
    ],
    warnings: [
      'A trial cannot show why your values are missing, or that a result on the real data is right: the mechanism ' +
        'here was made up. Choose the method of a paper before seeing which gives the answer you hoped for.',
      ...design.limits,
      ...contenders.filter(({ failures }) => failures.length > 0).map((one) => describeFailures(one, replicates)),
    ],
    adjustments: [
      ...design.adjustments,
      ...(replicateRows < tableRows
        ? [
            `Each replicate had ${formatCount(replicateRows)} of the ${countOf(tableRows, 'row')}, to save time. ` +
              'With all of them, the same bias would cost more coverage, and a method that lacked rows might not fail.',
          ]
        : []),
    ],
    notes: [
      'One method ranks above another only if it is better on one ranking measure and worse on none, beyond Monte ' +
        'Carlo error (paired, at 5% after allowing for the number of comparisons). More replicates can break a tie.',
      'The chosen method kept its options. The others ran at their defaults, even where they assume another mechanism.',
    ],
    rowOutputs: [],
  };
}

function verdict(best: Contender[], rankedCount: number, isTie: boolean, criteria: string): string {
  const names = listOf(best.map(({ title }) => title));
  if (rankedCount === 0) return 'every method failed too often to be ranked';
  if (rankedCount === 1) return `${names} was the only method that could be ranked`;
  if (best.length === 1) return `${names} did best on ${criteria}`;
  if (!isTie) return `${names} shared first place on ${criteria}: none was better without also being worse`;
  return `${names} tied${best.length < rankedCount ? ' for first' : ''} on ${criteria}, within Monte Carlo error`;
}

function secondaryRemark(best: Contender[], { secondary }: Design): string {
  if (!secondary) return '';
  const standings = rankScorecards(
    best.map(({ card }) => card),
    [{ ...secondary, loss: (value) => value }],
  );
  const ahead = best.filter((_, position) => standings[position].rank === 1).map(({ title }) => title);
  if (ahead.length === best.length) return '';
  return ` Of these, ${listOf(ahead)} had the smallest ${secondary.heading.toLowerCase()}.`;
}

function hidingWords(mechanism: Mechanism, drivers: string): string {
  if (mechanism === 'mcar') return 'dealt to patients at random';
  const where = mechanism === 'mar' ? `a joint score of ${drivers} was high` : 'the hidden values themselves were high';
  return `more often where ${where} (odds of a lone gap ${Math.exp(STRENGTH).toFixed(0)} times as high per SD)`;
}

function describeFailures({ id, title, failures }: Contender, replicates: number): string {
  const times = (reason: string): number => failures.filter((other) => other === reason).length;
  const usual = failures.reduce((first, second) => (times(second) > times(first) ? second : first));
  const consequence = id && failures.length > MOST_FAILURES * replicates ? ', so it is not ranked' : '';
  const rest = failures.length < replicates ? ' Its figures are from the others.' : '';
  return `${title} failed on ${failures.length} of ${countOf(replicates, 'replicate')}${consequence}.${rest} For example: ${usual}`;
}

/** Named as `mice.bias` and `mice.biasError`. Never a time, which would differ in a replay. */
function statisticsOf(contenders: Contender[], measures: Measure[]): Record<string, number> {
  const statistics: Record<string, number> = {};
  for (const { id = 'yardstick', rank, card, failures } of contenders) {
    if (rank) statistics[`${id}.rank`] = rank;
    statistics[`${id}.failures`] = failures.length;
    for (const measure of measures) {
      const figure = figureOf(card, measure);
      if (!figure) continue;
      statistics[`${id}.${measure.id}`] = figure.value;
      statistics[`${id}.${measure.id}Error`] = figure.error;
    }
  }
  return statistics;
}

function charts(contenders: Contender[], measures: Measure[]): Exhibit[] {
  return measures.slice(0, 1).flatMap((measure): Exhibit[] => {
    const largest = measure.format === 'percent' ? 1 : Infinity;
    const rows = contenders.flatMap(({ title, card, rank }) => {
      const figure = figureOf(card, measure);
      if (!figure) return [];
      const { value, error } = figure;
      const whiskers: [number, number] = [Math.max(value - 2 * error, 0), Math.min(value + 2 * error, largest)];
      return [{ label: title, value, whiskers, muted: !rank }];
    });
    if (rows.length === 0) return [];
    const caption = 'Lines reach two Monte Carlo errors either side. Grey rows are not ranked.';
    const x = {
      title: measure.unit ? `${measure.heading} (${measure.unit})` : measure.heading,
      format: measure.format,
    };
    return [{ kind: 'ranges', title: `${measure.heading}, by method`, caption, leading: true, x, rows, rules: [0] }];
  });
}

function rankingTable(contenders: Contender[], { measures, legend }: Design): Exhibit {
  const place = (rank: number): string =>
    contenders.filter((other) => other.rank === rank).length > 1 ? `${rank}=` : String(rank);
  return {
    kind: 'table',
    title: 'The ranking',
    caption: `${legend} Each figure has its Monte Carlo error after ±, and = marks a shared place.`,
    leading: true,
    columns: [
      { heading: 'Method', format: 'text' },
      { heading: 'Rank', format: 'number' },
      ...measures.map(({ heading, format }) => ({ heading, format })),
      { heading: 'Failed', format: 'count' },
    ],
    rows: contenders.map(({ title, rank, card, failures }) => [
      title,
      rank ? place(rank) : null,
      ...measures.map((measure) => withError(figureOf(card, measure), measure)),
      failures.length,
    ]),
  };
}

function withError(figure: Figure | undefined, { format }: Measure): string | null {
  if (!figure) return null;
  const { value, error } = figure;
  if (format === 'percent') return `${formatPercent(value, 1)} ± ${(100 * error).toFixed(1)}`;
  const decimals = error > 0 && error < 0.01 ? 3 : 2;
  return `${value.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
}

function timeTable(contenders: Contender[], replicates: number): Exhibit {
  return {
    kind: 'table',
    title: 'Time',
    caption: 'On this computer. The only figures that differ when the trial is run again with the same seed.',
    columns: [
      { heading: 'Method', format: 'text' },
      { heading: 'Seconds per replicate', format: 'number' },
    ],
    rows: contenders.filter(({ id }) => id).map(({ title, seconds }) => [title, (seconds / replicates).toFixed(3)]),
  };
}

function leftOutTable(leftOut: Contest['leftOut']): Exhibit {
  return {
    kind: 'table',
    title: 'Not tried',
    caption: 'Methods for this question that do not suit these columns, or would take too long.',
    columns: [
      { heading: 'Method', format: 'text' },
      { heading: 'Why', format: 'text' },
    ],
    rows: leftOut.map(({ title, reason }) => [title, reason]),
  };
}
