import { basename } from 'node:path';
import { readAutosave } from '../../core/study/autosave';
import { openStudy } from '../../core/study/file';
import type { ReadSettings } from '../../core/table/dataset';
import { previewBytes, previewFile } from '../../core/table/preview';
import type { Preview } from '../bridge';
import { readDictionaryFile } from './dictionary-file';
import type { Origin } from './open-table';

/** What an engine can do with no data open. The spare one does it, where it cannot hold up or harm the open study. */
export const FILE_WORK = {
  async preview({ origin, settings }: { origin: Origin; settings: ReadSettings }): Promise<Preview> {
    if ('path' in origin) return { ...(await previewFile(origin.path, settings)), fileName: basename(origin.path) };
    const { bytes, fileName } = origin.source;
    return { ...(await previewBytes(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), settings)), fileName };
  },
  readDictionaryFile,
  openStudy,
  readAutosave,
};
