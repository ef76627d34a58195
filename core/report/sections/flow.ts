import { formatCount } from '../../common/words';
import { flowChart, type FlowStage } from '../charts/flow';
import { sourceBlocks } from '../data-blocks';
import { rowsInFit } from '../fits';
import { ABSENT } from '../numbers';
import { capitalise } from '../phrases';
import { HIDDEN, type Threshold } from '../small-counts/threshold';
import { fullName, type Analysis, type Context } from './context';
import { addressing, cleared, type Draft } from './draft';

/** Beyond this, the filters share a box; the table of steps has each. */
const MOST_FILTERS_DRAWN = 4;

export function flowBlocks(context: Context): Draft[] {
  const table = context.fits.length > 1 || context.fits.some(({ stale }) => stale) ? [rowTable(context)] : [];
  return [
    ...addressing('flow', cleared([diagram(context), ...table])),
    ...addressing('codes', sourceBlocks(context.dataset)),
  ];
}

function rowsText(count: number, threshold: Threshold): string {
  return threshold.count(count) === '1' ? '1 row' : `${threshold.count(count)} rows`;
}

/** The difference of two counts would give back either one that is hidden. */
function difference(before: number, after: number, threshold: Threshold): string {
  const isExposing =
    !threshold.isSmall(before - after) && before > after && [before, after].some((count) => threshold.hides(count));
  return isExposing ? HIDDEN : threshold.count(before - after);
}

/** The reasons add up to a known total, so if one count is hidden, none is given. */
function reasonsOf({ result: { exclusions, rowsRead, rowsUsed } }: Analysis, { threshold, screen }: Context): string[] {
  const reasons = exclusions.filter(({ rows }) => rows > 0);
  const counted = ![rowsRead, rowsUsed, ...reasons.map(({ rows }) => rows)].some((count) => threshold.hides(count));
  return reasons.map(
    ({ reason, rows }) => `${capitalise(screen.text(reason))}${counted ? ` (${formatCount(rows)})` : ''}`,
  );
}

function diagram(context: Context): Draft {
  const { dataset, lead, profile, threshold } = context;
  const { preparation = [], rowCount } = dataset;
  const rowsRead = preparation[0]?.rowsBefore ?? rowCount;
  const filters = preparation.flatMap((step, position) =>
    step.rowsAfter < step.rowsBefore ? [{ ...step, reason: `By step ${position + 1} of the preparation` }] : [],
  );
  const drawn =
    filters.length > MOST_FILTERS_DRAWN
      ? [{ rowsBefore: rowsRead, rowsAfter: rowCount, reason: 'By the steps of the preparation' }]
      : filters;
  const stages: FlowStage[] = [
    { lines: [`${rowsText(rowsRead, threshold)} read`, dataset.source.fileName] },
    ...drawn.map(({ rowsBefore, rowsAfter, reason }) => ({
      leftOut: [`${difference(rowsBefore, rowsAfter, threshold)} excluded`, reason],
      lines: [`${rowsText(rowsAfter, threshold)} kept`],
    })),
  ];
  const completeStage = (rows: number, complete: number): FlowStage => ({
    leftOut:
      rows > complete
        ? [
            `${difference(rows, complete, threshold)} with at least one gap`,
            ...(lead ? ['Used in the analysis, but lost to a complete-case fit'] : []),
          ]
        : undefined,
    lines: [`${rowsText(complete, threshold)} complete`],
  });

  if (!lead) stages.push(completeStage(rowCount, profile.completeRows));
  else if (!lead.stale) {
    const { rowsRead: available, rowsUsed } = lead.result;
    const inFit = rowsInFit(lead.result);
    stages.push({
      leftOut:
        rowsUsed < available
          ? [`${difference(available, rowsUsed, threshold)} left out`, ...reasonsOf(lead, context)]
          : undefined,
      lines: [
        `${rowsText(rowsUsed, threshold)} used`,
        fullName(lead),
        ...(inFit < rowsUsed ? [`The estimates rest on ${rowsText(inFit, threshold)}`] : []),
      ],
    });
    if (lead.cost && lead.cost.complete < rowsUsed) stages.push(completeStage(rowsUsed, lead.cost.complete));
  }
  const caption =
    lead && !lead.stale
      ? `From the file to ${lead.name}. A complete row has every variable that it uses.`
      : 'A complete row has every value that applies to it.';
  return flowChart('Rows read and used', caption, stages);
}

function rowTable(context: Context): Draft {
  const { fits, threshold } = context;
  return {
    kind: 'table',
    title: 'Rows in each analysis',
    columns: [
      { heading: 'Result', align: 'left' },
      { heading: 'Reason for leaving out', align: 'left' },
      ...['Available', 'Left out', 'Used', 'Complete'].map((heading) => ({ heading, align: 'right' as const })),
    ],
    rows: fits.map((analysis) => {
      const { rowsRead, rowsUsed } = analysis.result;
      return [
        `${analysis.number}. ${analysis.title}`,
        reasonsOf(analysis, context).join('; ') || ABSENT,
        threshold.count(rowsRead),
        difference(rowsRead, rowsUsed, threshold),
        threshold.count(rowsUsed),
        analysis.cost ? threshold.count(analysis.cost.complete) : ABSENT,
      ];
    }),
  };
}
