import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Refusal } from '../../core/common/refusal';
import type { ReadSettings } from '../../core/table/dataset';
import { decodeText } from '../../core/table/text/encoding';

/** Far above any real dictionary. It travels with the settings, so a data file chosen by mistake must not get in. */
const MOST_BYTES = 20e6;

export async function readDictionaryFile(path: string): Promise<NonNullable<ReadSettings['dictionary']>> {
  const fileName = basename(path);
  const unreadable = (): never => {
    throw new Refusal(`${fileName} could not be read. Check that you may open it, and close it in any other program.`);
  };
  if ((await stat(path).catch(unreadable)).size > MOST_BYTES) {
    throw new Refusal(`${fileName} is too large to be a data dictionary. Choose the one downloaded from REDCap.`);
  }
  return { fileName, text: decodeText(await readFile(path).catch(unreadable)).bytes.toString() };
}
