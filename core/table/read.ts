import { basename } from 'node:path';
import { ignoreProgress, partOf, type Progress } from '../common/progress';
import { Refusal } from '../common/refusal';
import { buildDataset } from './build-dataset';
import type { Dataset, ReadSettings } from './dataset';
import { readBytes } from './file-bytes';
import { startHash } from './file-hash';
import { workbookContainer } from './file-kind';
import { readStatisticsFile } from './formats/statistics-file';
import { checkLayout } from './layout';
import type { Grid, RawTable } from './raw-table';
import { applyDictionary } from './redcap/dictionary';
import { readDelimited } from './text/delimited';
import { readWorkbook } from './workbook';

export { buildDataset, type RawTable };

export async function readDataset(
  path: string,
  settings: ReadSettings = {},
  progress: Progress = ignoreProgress,
): Promise<Dataset> {
  const raw = await readSheet(path, settings, partOf(progress, 0, 0.9));
  progress(0.9, 'Finding column types');
  return buildDataset(raw, settings);
}

/** The untyped cells of a text file or of one sheet. Of the settings, only `sheet`, `layout` and `dictionary` matter here. */
export async function readSheet(
  path: string,
  settings: ReadSettings = {},
  progress: Progress = ignoreProgress,
): Promise<RawTable> {
  progress(0, 'Opening the file');
  const hashOf = await startHash(path);
  return sheetOfBytes(basename(path), await readBytes(path), hashOf, settings, progress);
}

/** As `readSheet`, for a file that is already in memory. */
export async function sheetOfBytes(
  fileName: string,
  bytes: Buffer,
  hashOf: (bytes: Buffer) => Promise<string>,
  settings: ReadSettings,
  progress: Progress,
): Promise<RawTable> {
  const grid = await readGrid(bytes, settings, partOf(progress, 0.15, 1));
  const { format, sheet, sheets } = grid;
  const layout = grid.layout && { ...settings.layout, ...grid.layout };
  const file = { fileName, sha256: await hashOf(bytes), byteCount: bytes.length };
  const source = { ...file, format, sheet, sheets, ...(layout && { layout }) };
  return applyDictionary({ source, ...checkLayout({ ...grid, layout }) }, settings.dictionary);
}

async function readGrid(bytes: Buffer, settings: ReadSettings, progress: Progress): Promise<Grid> {
  const container = workbookContainer(bytes);
  if (container) return readWorkbook(bytes, container, settings, progress);
  const stored = readStatisticsFile(bytes, progress, settings);
  if (stored) return stored;
  if (settings.sheet !== undefined) {
    throw new Refusal(
      `This file is no workbook, so it has no sheet "${settings.sheet}". Open it without choosing a sheet.`,
    );
  }
  return readDelimited(bytes, settings.layout ?? {}, progress);
}
