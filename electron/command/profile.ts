import { formatCount, formatPercent, formatSignificant } from '../../core/common/words';
import { profileDataset } from '../../core/profile/profile';
import type { Profile } from '../../core/profile/types';
import { notices, type TableBlock } from '../../core/report/document';
import { profileBlocks } from '../../core/report/profile-blocks';
import type { Invocation } from './arguments';
import { profileJson } from './json';
import { listedColumns, readInput } from './read';
import { reportPaths, writeReports } from './report';
import { print, printJson, textWidth } from './terminal';
import { blocksAsText } from './text';

export async function profileCommand(invocation: Invocation): Promise<void> {
  const reports = reportPaths(invocation);
  const dataset = await readInput(invocation);
  const profile = profileDataset(dataset, { columns: listedColumns(invocation, 'columns', dataset) });

  if (invocation.flags.has('json')) {
    printJson(profileJson(profile, dataset));
  } else {
    const [figures, ...rest] = profileBlocks(profile);
    const reading = notices('warning', 'On reading the file', dataset.warnings);
    print(blocksAsText([figures, ...reading, columnTable(profile), ...rest], textWidth()));
  }
  if (reports.length > 0) await writeReports(reports, { dataset, profile, results: [] });
}

/** Stands in for the chart of missing values per column. */
function columnTable({ columns, rows }: Profile): TableBlock {
  return {
    kind: 'table',
    title: 'Columns',
    columns: [
      { heading: 'Name', align: 'left' },
      { heading: 'Type', align: 'left' },
      { heading: 'Missing', align: 'right' },
      { heading: 'Share', align: 'right' },
      { heading: 'Mean', align: 'right' },
    ],
    rows: columns.map(({ name, type, missing, mean }) => [
      name,
      type,
      formatCount(missing),
      formatPercent(missing / rows, 1),
      mean === undefined ? '' : formatSignificant(mean, 4),
    ]),
  };
}
