import { writeFile } from 'node:fs/promises';
import { ignoreProgress, type Progress } from '../../common/progress';
import { csvPieces } from './csv';
import type { RowTable } from './row-table';

export type RowFormat = 'csv' | 'xlsx';

export interface RowFile {
  /** No file may be there yet. After a failure, part of one may be. */
  path: string;
  format: RowFormat;
}

export async function writeRows(
  table: RowTable,
  { path, format }: RowFile,
  progress: Progress = ignoreProgress,
  signal?: AbortSignal,
): Promise<void> {
  const pieces = format === 'csv' ? csvPieces : (await import('./xlsx')).xlsxPieces;
  await writeFile(path, pieces(table, progress), { flag: 'wx', flush: true, signal });
}
