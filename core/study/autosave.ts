import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { HEARTBEAT, isOwnerAlive } from './owner';
import { explainDamage, MANIFEST_NAME, partsOfStudy, studyOfParts } from './parts';
import type { Study } from './study';

/**
 * Unsaved work, as a study's parts in a folder that only the user can read. The data and each result are written once;
 * a change rewrites only the manifest, last and in one step, so a kill at any moment leaves a whole study.
 */

/** The study's own file, as it was when last read or written. */
export interface StudyFile {
  path: string;
  stamp: string;
}

/** Work that a window left behind. */
export interface Recoverable {
  id: string;
  name: string;
  /** In milliseconds since 1970. */
  changedAt: number;
}

const LABEL_NAME = 'autosave.json';
const LABEL_SHAPE = z.object({ name: z.string(), file: z.object({ path: z.string(), stamp: z.string() }).optional() });
type Label = z.infer<typeof LABEL_SHAPE>;

/** A folder is named after its process. */
const FOLDER_NAME = /^(\d+)-[\da-f-]{36}$/;

export class Autosave {
  readonly folder: string;

  constructor(
    private readonly root: string,
    onHeartbeat: (isPresent: boolean) => void = () => undefined,
  ) {
    this.folder = join(root, `${process.pid}-${randomUUID()}`);
    const touch = (): Promise<boolean> =>
      utimes(this.folder, new Date(), new Date()).then(
        () => true,
        () => false,
      );
    setInterval(() => void touch().then(onHeartbeat), HEARTBEAT).unref();
  }

  /** One call at a time. */
  async write(study: Study, label: Label): Promise<void> {
    const { manifest, parts } = await partsOfStudy(study);
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    const present = await readdir(this.folder);
    for (const { name, chunks } of parts) if (!present.includes(name)) await this.put(name, chunks);
    await this.put(LABEL_NAME, [Buffer.from(JSON.stringify(label))]);
    await this.put(MANIFEST_NAME, [manifest]);
    const wanted = [LABEL_NAME, MANIFEST_NAME, ...parts.map(({ name }) => name)];
    for (const name of present) if (!wanted.includes(name)) await rm(join(this.folder, name), { force: true });
  }

  clear(): Promise<void> {
    return removeFolder(this.folder);
  }

  /** The latest first. A folder that a kill left without a manifest holds nothing to recover, and is removed. */
  async recoverable(): Promise<Recoverable[]> {
    const found: Recoverable[] = [];
    for (const id of await readdir(this.root).catch(() => [])) {
      const folder = await this.abandoned(id);
      if (!folder) continue;
      const manifest = await stat(join(folder, MANIFEST_NAME)).catch(() => undefined);
      if (manifest) found.push({ id, name: (await readLabel(folder)).name, changedAt: manifest.mtimeMs });
      else await removeFolder(folder).catch(() => undefined);
    }
    return found.sort((first, second) => second.changedAt - first.changedAt);
  }

  /** The folder with this id, unless an open window is using it. */
  async abandoned(id: string): Promise<string | undefined> {
    const [folder, owner] = [join(this.root, id), Number(FOLDER_NAME.exec(id)?.[1])];
    const entry = owner && folder !== this.folder ? await stat(folder).catch(() => undefined) : undefined;
    if (!entry) return undefined;
    const isInUse = owner !== process.pid && isOwnerAlive(owner, Date.now() - entry.mtimeMs);
    return isInUse ? undefined : folder;
  }

  /** Makes a recovered folder this window's own. */
  async adopt(folder: string): Promise<void> {
    await this.clear();
    await rename(folder, this.folder);
  }

  private async put(name: string, chunks: readonly Uint8Array[]): Promise<void> {
    const draft = join(this.folder, 'partial');
    try {
      await writeFile(draft, chunks, { mode: 0o600, flush: true });
      await rename(draft, join(this.folder, name));
    } finally {
      await rm(draft, { force: true });
    }
  }
}

/** The manifest goes first, so that a kill on the way leaves nothing that looks recoverable. */
export async function removeFolder(folder: string): Promise<void> {
  await rm(join(folder, MANIFEST_NAME), { force: true });
  await rm(folder, { recursive: true, force: true, maxRetries: 3 });
}

async function readLabel(folder: string): Promise<Label> {
  try {
    return LABEL_SHAPE.parse(JSON.parse(await readFile(join(folder, LABEL_NAME), 'utf8')));
  } catch {
    return { name: 'a study' };
  }
}

export async function readAutosave(folder: string): Promise<{ study: Study; file?: StudyFile }> {
  const { name, file } = await readLabel(folder);
  const title = `The unsaved work on ${name}`;
  const remedy = `It is kept in ${folder}.`;
  const study = await studyOfParts((part) => readFileSync(join(folder, part)), title).catch((error: unknown) =>
    explainDamage(error, title, remedy),
  );
  return { study, file };
}
