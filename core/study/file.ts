import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, realpath, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Refusal } from '../common/refusal';
import { saveThrough } from '../common/save-file';
import { readBytes } from '../table/file-bytes';
import { MOST_BYTES } from '../table/limits';
import { Archive } from '../table/workbook/archive';
import { sha256Of } from './checksum';
import { Damage, explainDamage, MANIFEST_NAME, partsOfStudy, studyOfParts } from './parts';
import type { Study } from './study';
import { zipPieces } from './zip';

const MOST_UNPACKED_BYTES = 4e9;
const TOO_LARGE = 'The study is too large to save in one file. Remove some results, first those with many imputations.';

/** A study, and the SHA-256 of its file, by which a later change to the file is noticed. */
export interface OpenedStudy {
  study: Study;
  stamp: string;
}

export async function readStudy(path: string): Promise<Study> {
  return (await openStudy(path)).study;
}

/** Only reads. A study opens whole or not at all. */
export async function openStudy(path: string): Promise<OpenedStudy> {
  const [name, bytes] = [basename(path), await readBytes(path)];
  if (bytes.length > 0 && bytes.toString('latin1', 0, 2) !== 'PK') {
    throw new Refusal(`${name} is not a Lacuna study, or its start is damaged. The file has not been changed.`);
  }
  try {
    const archive = openArchive(bytes);
    return { study: await studyOfParts((part) => archive.unpack(part), name), stamp: await sha256Of([bytes]) };
  } catch (error) {
    return explainDamage(error, name, 'The file has not been changed. Open a backup, or copy it again.');
  }
}

function openArchive(bytes: Buffer): Archive {
  try {
    const archive = new Archive(bytes, MOST_UNPACKED_BYTES);
    archive.checkSize();
    return archive;
  } catch (error) {
    throw error instanceof Refusal ? new Damage('it is cut short, or partly overwritten') : error;
  }
}

/** Replaces the file in one step, or leaves it as it was. Resolves to the new file's stamp. */
export async function writeStudy(path: string, study: Study): Promise<string> {
  const { manifest, parts } = await partsOfStudy(study);
  const sizes = [manifest.length, ...parts.map(({ bytes }) => bytes)];
  if (sizes.some((size) => size > MOST_BYTES) || sizes.reduce((sum, size) => sum + size) > MOST_UNPACKED_BYTES) {
    throw new Refusal(TOO_LARGE);
  }
  // An earlier file keeps its permissions, and a link to it stays a link.
  const target = await realpath(path).catch(() => path);
  const mode = (await stat(target).catch(() => undefined))?.mode;
  if (mode !== undefined && (mode & 0o222) === 0) {
    throw new Refusal(`${basename(path)} is read-only. Save the study under another name.`);
  }

  const hash = createHash('sha256');
  await saveThrough(target, async (draft) => {
    const file = await open(draft, 'wx', mode);
    try {
      // Some network drives have no permissions to set.
      if (mode !== undefined) await file.chmod(mode).catch(() => undefined);
      let size = 0;
      for await (const piece of zipPieces([{ name: MANIFEST_NAME, chunks: [manifest] }, ...parts])) {
        if ((size += piece.length) > MOST_BYTES) throw new Refusal(TOO_LARGE);
        hash.update(piece);
        await file.appendFile(piece);
      }
      await file.sync();
    } finally {
      await file.close();
    }
  });
  return hash.digest('hex');
}

/** The stamp of the file as it is now; undefined where there is none to read. */
export async function stampOf(path: string): Promise<string | undefined> {
  const hash = createHash('sha256');
  try {
    for await (const piece of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(piece);
  } catch {
    return undefined;
  }
  return hash.digest('hex');
}
