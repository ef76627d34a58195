import type { Exhibit } from '../models/exhibit';
import { plotCharts } from './charts/plot';
import type { Block } from './document';
import { formatCell } from './numbers';

export function exhibitBlocks(exhibit: Exhibit): Block[] {
  if (exhibit.kind === 'plot') return plotCharts(exhibit);
  const { title, caption, columns, rows } = exhibit;
  return [
    {
      kind: 'table',
      title,
      caption,
      columns: columns.map(({ heading, format }) => ({ heading, align: format === 'text' ? 'left' : 'right' })),
      rows: rows.map((row) => columns.map(({ format }, index) => formatCell(row[index] ?? null, format))),
    },
  ];
}
