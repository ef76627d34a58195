import type { Exhibit } from '../models/exhibit';
import { fitsBlocks } from './charts/fits';
import { heatMaps } from './charts/heat-map';
import { plotCharts } from './charts/plot';
import { rangeCharts } from './charts/ranges';
import type { Block } from './document';
import { formatCell } from './numbers';

export function exhibitBlocks(exhibit: Exhibit): Block[] {
  if (exhibit.kind === 'fits') return fitsBlocks(exhibit);
  if (exhibit.kind === 'plot') return plotCharts(exhibit);
  if (exhibit.kind === 'heat map') return heatMaps(exhibit);
  if (exhibit.kind === 'ranges') return rangeCharts(exhibit);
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
