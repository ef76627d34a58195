import { ignoreProgress, type Progress } from '../common/progress';
import type { ReadSettings } from '../table/dataset';
import { sheetOfBytes, type RawTable } from '../table/read';
import { sha256Of } from './checksum';
import type { SourceFile } from './study';

/** The cells of the data file that a study holds. */
export async function readSource(
  { fileName, bytes, credit }: SourceFile,
  settings: ReadSettings,
  progress: Progress = ignoreProgress,
): Promise<RawTable> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const raw = await sheetOfBytes(fileName, buffer, (content) => sha256Of([content]), settings, progress);
  return credit === undefined ? raw : { ...raw, source: { ...raw.source, credit } };
}
