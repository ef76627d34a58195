import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { ignoreProgress, partOf, type Progress } from '../common/progress';
import { Refusal } from '../common/refusal';
import { buildDataset } from './build-dataset';
import type { Dataset, ReadSettings } from './dataset';
import { readDelimited } from './delimited';
import { OPEN_A_TABLE, textBytes, workbookContainer } from './file-kind';
import { checkLayout } from './layout';
import { markDoubtfulPoints } from './notation';
import type { Grid, RawTable } from './raw-table';
import { readWorkbook } from './workbook';

export { buildDataset, type RawTable };

/** Positions in a file are held in 32-bit integers. */
const MOST_BYTES = 2e9;

export async function readDataset(
  path: string,
  settings: ReadSettings = {},
  progress: Progress = ignoreProgress,
): Promise<Dataset> {
  const raw = await readSheet(path, settings, partOf(progress, 0, 0.9));
  progress(0.9, 'Finding column types');
  return buildDataset(raw, settings);
}

/** The untyped cells of a text file or of one sheet. Of the settings, only `sheet` matters here. */
export async function readSheet(
  path: string,
  settings: ReadSettings = {},
  progress: Progress = ignoreProgress,
): Promise<RawTable> {
  progress(0, 'Opening the file');
  const bytes = await readBytes(path);
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const { format, sheet, sheets, ...grid } = await readGrid(bytes, settings, partOf(progress, 0.1, 1));
  const { rowCount, columns, warnings } = checkLayout(grid.columns);
  return {
    source: { fileName: basename(path), sha256, byteCount: bytes.length, format, sheet, sheets },
    rowCount,
    columns: markDoubtfulPoints(columns, grid.delimiter === ';'),
    warnings: [...grid.warnings, ...warnings],
  };
}

async function readGrid(bytes: Buffer, { sheet }: ReadSettings, progress: Progress): Promise<Grid> {
  const container = workbookContainer(bytes);
  if (container) return readWorkbook(bytes, container, sheet, progress);
  const text = textBytes(bytes);
  if (sheet !== undefined) {
    throw new Refusal(`This is a text file, so it has no sheet "${sheet}". Open it without choosing a sheet.`);
  }
  return readDelimited(text, progress);
}

async function readBytes(path: string): Promise<Buffer> {
  try {
    const entry = await stat(path);
    if (entry.isDirectory()) throw new Refusal(`"${path}" is a folder. Choose a CSV, TSV or Excel file inside it.`);
    if (!entry.isFile()) throw new Refusal(`"${path}" is not an ordinary file. ${OPEN_A_TABLE}`);
    if (entry.size > MOST_BYTES) throw new Refusal(`"${path}" is larger than 2 GB. Export fewer rows or columns.`);
    return await readFile(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    if (code === 'ENOENT' || code === 'ENOTDIR') {
      throw new Refusal(`There is no file at "${path}". Check its name, and that it has not been moved.`);
    }
    throw new Refusal(
      `"${path}" could not be read (${code}). Check that you may open it, and close it in any other program.`,
    );
  }
}
