import { formatCount, formatPercent, formatSignificant, listOf } from '../../core/common/words';
import { profileDataset } from '../../core/profile/profile';
import type { Profile } from '../../core/profile/types';
import type { TableBlock } from '../../core/report/document';
import { profileBlocks } from '../../core/report/profile-blocks';
import type { Invocation } from './arguments';
import { profileJson } from './json';
import { readingBlocks } from './questions';
import { listedColumns, readInput } from './read';
import { wantedReports, writeReports } from './report';
import { print, printJson, textWidth } from './terminal';
import { blocksAsText } from './text';

const MOST_PATTERNS = 10;

export async function profileCommand(invocation: Invocation): Promise<void> {
  const reports = wantedReports(invocation);
  const { dataset } = await readInput(invocation);
  const profile = profileDataset(dataset, { columns: listedColumns(invocation, 'columns', dataset) });

  if (invocation.flags.has('json')) {
    printJson(profileJson(profile, dataset));
  } else {
    const [figures, ...rest] = profileBlocks(profile);
    const reading = readingBlocks(dataset);
    print(blocksAsText([figures, ...reading, columnTable(profile), ...patternTable(profile), ...rest], textWidth()));
  }
  if (reports.paths.length > 0) await writeReports(reports, { dataset, profile, results: [] });
}

/** Stands in for the chart of missing values per column. */
function columnTable({ columns, rows }: Profile): TableBlock {
  const inapplicable = columns.some(({ notApplicable }) => notApplicable);
  return {
    kind: 'table',
    title: 'Columns',
    columns: [
      { heading: 'Name', align: 'left' },
      { heading: 'Type', align: 'left' },
      { heading: 'Missing', align: 'right' },
      { heading: 'Share', align: 'right' },
      ...(inapplicable ? [{ heading: 'Not applicable', align: 'right' as const }] : []),
      { heading: 'Mean', align: 'right' },
    ],
    rows: columns.map(({ name, type, missing, notApplicable = 0, mean }) => [
      name,
      type,
      formatCount(missing - notApplicable),
      notApplicable < rows ? formatPercent((missing - notApplicable) / (rows - notApplicable), 1) : '',
      ...(inapplicable ? [formatCount(notApplicable)] : []),
      mean === undefined ? '' : formatSignificant(mean, 4),
    ]),
  };
}

/** Stands in for the UpSet plot. */
function patternTable({ columns, patterns, patternCount, missingCells }: Profile): TableBlock[] {
  if (missingCells === 0) return [];
  const rows = patterns.slice(0, MOST_PATTERNS).map((pattern) => {
    const names = pattern.missing.map((position) => columns[position].name);
    return [formatCount(pattern.rows), listOf(names, 'and', 12) || '(none)'];
  });
  const title = rows.length < patternCount ? `The ${rows.length} commonest patterns` : 'Patterns';
  return [
    {
      kind: 'table',
      title,
      columns: [
        { heading: 'Rows', align: 'right' },
        { heading: 'Missing columns', align: 'left' },
      ],
      rows,
    },
  ];
}
