import { ignoreProgress } from '../common/progress';
import { Refusal } from '../common/refusal';
import type { LayoutSettings, ReadSettings } from './dataset';
import { readBytes } from './file-bytes';
import { workbookContainer } from './file-kind';
import { readStatisticsFile } from './formats/statistics-file';
import { cellText, type Grid } from './raw-table';
import { findTextStart } from './text/delimited';
import { openText } from './text/text-file';
import { previewWorkbook } from './workbook';

export interface FilePreview {
  format: string;
  sheets: string[];
  sheet?: string;
  /** What was chosen or detected. Empty for a statistics file, which has no layout to choose. */
  layout: LayoutSettings;
  /** The first rows as the file has them, titles and empty ones included: `rows[0]` is row 1. */
  rows: string[][];
}

const ROWS_SHOWN = 30;

/** The top of a file, for choosing its layout. It is refused only if its bytes hold no cells to show. */
export async function previewFile(path: string, settings: ReadSettings = {}): Promise<FilePreview> {
  return previewBytes(await readBytes(path), settings);
}

export async function previewBytes(bytes: Buffer, settings: ReadSettings): Promise<FilePreview> {
  const container = workbookContainer(bytes);
  if (container) return previewWorkbook(bytes, container, settings, ROWS_SHOWN);
  const grid = readStatisticsFile(bytes, ignoreProgress, settings);
  return grid ? previewGrid(grid) : previewText(bytes, settings.layout ?? {});
}

function previewGrid({ format, sheets, sheet, columns }: Grid): FilePreview {
  const count = Math.min(ROWS_SHOWN - 1, columns[0]?.numbers.length ?? 0);
  const rows = Array.from({ length: count }, (_, row) => columns.map((column) => cellText(column, row)));
  return { format, sheets, sheet, layout: {}, rows: [columns.map(({ name }) => name), ...rows] };
}

function previewText(bytes: Buffer, chosen: LayoutSettings): FilePreview {
  const text = openText(bytes, chosen);
  const layout = { ...chosen, encoding: text.encoding, delimiter: text.delimiter.character };
  try {
    ({ headerRow: layout.headerRow, firstRow: layout.firstRow } = findTextStart(text, chosen));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  const rows = text.head.slice(0, Math.max(ROWS_SHOWN, (layout.firstRow ?? 0) + 5));
  return { format: text.delimiter.format, sheets: [], layout, rows };
}
